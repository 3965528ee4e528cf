//! An .xlsx workbook, as the text of the sheet that holds a worksheet. Line numbers are those of its rows.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};
use zip::ZipArchive;

use super::header::Header;
use crate::formats::csv::{COLUMNS, number_text};
use crate::formats::gzip::check_unpacked_size;
use crate::limits::{FILE_BYTES, WORKSHEET_ROWS};
use crate::wording::quoted;
use crate::{Error, Result, Warning};

/// The part by which a workbook is told from any other zip.
pub(crate) const MAIN_PART: &str = "xl/workbook.xml";
/// No cell that is read needs more characters, and a shared text could otherwise be repeated past any limit.
const LONGEST_CELL: usize = 200;
/// More than anyone keeps in one workbook.
const MOST_SHEETS: usize = 200;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Whether the bytes are a zip archive that names a part of a workbook.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
        && bytes.windows(MAIN_PART.len()).any(|window| window == MAIN_PART.as_bytes())
}

/// The first sheet with a worksheet's header, or else the first of all, and a warning if there is a second.
pub(crate) fn text(bytes: &[u8]) -> Result<(String, Option<Warning>)> {
    check_parts(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_worksheet = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
    let sheets = workbook.sheets_metadata().iter().filter(is_worksheet).take(MOST_SHEETS);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut found, mut size): (Option<(&str, String)>, _) = (None, 0);
    for name in &names {
        let text = sheet_text(&mut workbook, name)?;
        size += text.len();
        check_unpacked_size(size)?;
        match (Header::find(&text), found) {
            (Some(_), Some((first, text))) => {
                let message = format!(
                    "Several sheets of the workbook hold energies; the first, {}, was read.",
                    quoted(first)
                );
                return Ok((text, Some(Warning::new("", message))));
            }
            (header, earlier) => found = earlier.or(header.map(|_| (name.as_str(), text))),
        }
    }
    Ok((found.map(|(_, text)| text).unwrap_or_default(), None))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    let message = format!(
        "The workbook cannot be read: {}. Save it again, or save the sheet as CSV.",
        quoted(&cause.to_string())
    );
    Error::invalid("", message)
}

/// Unpacks every part into nothing, since the sizes that an archive states need not be true.
fn check_parts(bytes: &[u8]) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut size = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take((FILE_BYTES + 1 - size) as u64);
        size += std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)? as usize;
        check_unpacked_size(size)?;
    }
    Ok(())
}

/// With tabs between its cells.
fn sheet_text(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut row, mut column) = (String::new(), 0, 0);
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let content = match (&cell.value, &cell.formula) {
            // A program that writes formulas does not work them out, and an empty cell would be interpolated.
            (DataRef::Empty, Some(_)) => "a formula that was never calculated".to_owned(),
            (DataRef::Empty, None) => continue,
            (value, _) => cell_text(value),
        };
        let (cell_row, cell_column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        if cell_column >= COLUMNS {
            continue;
        }
        if (cell_row, cell_column) < (row, column) {
            return Err(damaged("its cells are out of order"));
        }
        if cell_row > row {
            // Far enough for the sheet's reader to refuse it.
            text += &"\n".repeat((cell_row - row).min(2 * WORKSHEET_ROWS));
            (row, column) = (cell_row, 0);
        }
        text += &"\t".repeat(cell_column - column);
        text += &content;
        column = cell_column;
        check_unpacked_size(text.len())?;
    }
    Ok(text)
}

fn cell_text(value: &DataRef) -> String {
    let on_one_line = |text: &str| {
        text.chars().take(LONGEST_CELL).map(|c| if c.is_control() || c == '"' { ' ' } else { c }).collect()
    };
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number_text(*number),
        DataRef::String(text) => on_one_line(text),
        DataRef::SharedString(text) => on_one_line(text),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        // What a spreadsheet makes of 1.07 in some countries. Its count of days is not that number.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".to_owned(),
        DataRef::Empty => String::new(),
    }
}
