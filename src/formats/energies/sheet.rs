//! The text of a worksheet to its rows.

use super::columns::NumberColumns;
use super::header::{Header, normalised};
use super::headings::Field;
use super::slips::{refuse_total_energies, reminder_of_sign};
use super::units::Quantity;
use super::worksheet_out::{FORMATION, MARK, POSITION_HEADINGS, VERSION};
use super::{InFile, Row};
use crate::document::kinds::KINDS;
use crate::document::lists::Numbers;
use crate::document::{ClassKind, Position};
use crate::formats::csv::{decimal, records, trimmed};
use crate::formats::text::{fault, number};
use crate::limits::WORKSHEET_ROWS;
use crate::wording::{listed, quoted};
use crate::{Code, Error, Result, Warning};

/// What a worksheet says.
#[derive(Default)]
pub(super) struct Sheet {
    pub rows: Vec<Row>,
    /// The distance that each row states.
    pub distances: Vec<Option<f64>>,
    /// With its line.
    pub formation: Option<(Numbers, usize)>,
    /// The species that it was made for, if its remarks survive.
    pub host: Option<String>,
}

pub(super) fn parse(text: &str, warnings: &mut Vec<Warning>) -> Result<Sheet> {
    let header = Header::find(text).ok_or_else(|| {
        fault(1, "No header row with \"kind\" and \"energy\" was found. Start from an exported worksheet, and keep its header.")
    })?;
    check_version(text, header.line)?;
    let (kind, distance) = (header.column(Field::Kind), header.column(Field::Distance));
    let places = [Field::Solute, Field::Vacancy, Field::Destination].map(|field| header.column(field));
    let table = rows_under(&header, text)?;
    let names_class = |cells: &&[String]| {
        let name = kind.and_then(|at| cells.get(at)).map(|cell| normalised(cell)).unwrap_or_default();
        name == FORMATION || KINDS.iter().any(|row| row.name == name)
    };
    let of_classes: Vec<&[String]> = table.iter().map(|(_, cells)| &cells[..]).filter(names_class).collect();
    let energies = NumberColumns::choose(&header, Quantity::Energy, &of_classes, warnings)?;
    let factors = NumberColumns::choose(&header, Quantity::Frequency, &of_classes, warnings)?;

    let (mut sheet, mut skipped) = (Sheet::default(), Vec::new());
    sheet.host = text
        .lines()
        .take(header.line - 1)
        .find_map(|row| Some(row.split_once("sites of ")?.1.split_once(", jumps up to")?.0.to_owned()));
    for (line, cells) in table {
        let cell = |column: Option<usize>| {
            column.and_then(|at| cells.get(at)).map(|cell| trimmed(cell)).unwrap_or_default()
        };
        let name = normalised(&cell(kind));
        let known = KINDS.iter().find(|row| row.name == name).map(|row| row.kind);
        let has_geometry = places.iter().any(|&column| !cell(column).is_empty());
        if cell(Some(0)).starts_with('#') || name == "kind" {
            continue;
        }
        // Notes and sums below the table are not rows, but a number in one may have been meant.
        if known.is_none() && name != FORMATION && !has_geometry {
            if energies.number_in(&cells, false, line).is_ok_and(|energy| energy.is_some()) {
                skipped.push(line.to_string());
            }
            continue;
        }
        let pure = !known.is_some_and(ClassKind::is_jump);
        let numbers =
            Numbers::new(energies.number_in(&cells, false, line)?, factors.number_in(&cells, pure, line)?);
        let positions =
            places.iter().map(|&column| position(&cell(column), line)).collect::<Result<Vec<_>>>()?;
        match known {
            Some(kind) => {
                sheet.rows.push(Row {
                    kind,
                    positions: of_kind(kind, positions, line)?,
                    numbers,
                    place: InFile::Line(line),
                });
                sheet.distances.push(decimal(&cell(distance)));
            }
            None if name == FORMATION => {
                if sheet.formation.replace((numbers, line)).is_some_and(|(earlier, _)| earlier != numbers) {
                    return Err(fault(line, "The sheet gives the vacancy's formation twice. Keep one row."));
                }
            }
            None => {
                let names: Vec<_> = KINDS.iter().map(|row| row.name.to_owned()).collect();
                return Err(fault(
                    line,
                    format!("{} is not a kind of row. Choose from {}.", quoted(&name), listed(&names)),
                ));
            }
        }
    }
    if sheet.rows.is_empty() && sheet.formation.is_none() {
        return Err(fault(header.line, "The sheet has no rows under its header. Check that it is complete."));
    }
    if !skipped.is_empty() {
        let message =
            format!("These lines have an energy but no known kind, and were skipped: {}.", listed(&skipped));
        warnings.push(Warning::new("", message));
    }
    refuse_total_energies(&sheet.rows)?;
    warnings.extend(reminder_of_sign(&sheet.rows, header.mentions("binding")));
    Ok(sheet)
}

/// Each row's line, and its cells as far as the header goes.
fn rows_under(header: &Header, text: &str) -> Result<Vec<(usize, Vec<String>)>> {
    let body = text.splitn(header.line, '\n').last().unwrap_or("");
    let mut rows = Vec::new();
    for (line_in_body, mut cells) in records(body, header.delimiter).skip(1) {
        let line = line_in_body + header.line - 1;
        if line - header.line > WORKSHEET_ROWS {
            let message = format!(
                "The sheet has more rows than the limit of {WORKSHEET_ROWS}. Keep one for each class."
            );
            return Err(Error::too_large("", message).at_line(line));
        }
        cells.truncate(header.width());
        cells.shrink_to_fit();
        rows.push((line, cells));
    }
    Ok(rows)
}

fn check_version(text: &str, header_line: usize) -> Result<()> {
    let stated = (1..header_line).zip(text.lines()).find_map(|(line, row)| {
        let digits =
            row.split_once(MARK)?.1.split_once("version ")?.1.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((line, digits.parse::<u32>().ok()?))
    });
    match stated {
        Some((line, version)) if version > VERSION => {
            let message = format!(
                "The worksheet is of version {version}, and this release reads up to {VERSION}. Update latticewalk."
            );
            Err(Error::new(Code::Unsupported, "", message).at_line(line))
        }
        _ => Ok(()),
    }
}

/// Reads `[1/3 2/3 0.25]`, also with decimal commas, or with a comma and a space between coordinates.
fn position(cell: &str, line: usize) -> Result<Option<Position>> {
    let inner = cell.trim_matches(['[', ']', '(', ')']).trim();
    let separator = |c: char| c.is_whitespace() || c == ';' || (c == ',' && !inner.contains([' ', ';']));
    let words = inner.split(separator).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
    let coordinates = words.map(|word| decimal(word).or_else(|| number(word))).collect::<Option<Position>>();
    let coordinates = coordinates.ok_or_else(|| {
        let advice = "Write one like [1/3 2/3 0.25], or look for a stray comma earlier in the row";
        fault(line, format!("{} is not a position. {advice}.", quoted(cell)))
    })?;
    Ok(Some(coordinates).filter(|coordinates| !coordinates.is_empty()))
}

/// The positions of a row, if it fills the columns that its kind uses and no others.
fn of_kind(kind: ClassKind, positions: Vec<Option<Position>>, line: usize) -> Result<Vec<Position>> {
    let used = kind.row().positions.map(|field| field.is_some());
    if !positions.iter().map(Option::is_some).eq(used) {
        let headings = POSITION_HEADINGS.iter().zip(used).filter(|(_, is_used)| *is_used);
        let names = headings.map(|(heading, _)| quoted(heading)).collect::<Vec<_>>().join(" and ");
        return Err(fault(
            line,
            format!("A row of this kind has positions under {names}, and no others. Restore them."),
        ));
    }
    Ok(positions.into_iter().flatten().collect())
}
