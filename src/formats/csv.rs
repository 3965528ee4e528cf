//! Delimited text, as spreadsheets read and write it.

use super::text::{fault, plain_punctuation};
use crate::limits::WORKSHEET_ROWS;
use crate::wording::quoted;
use crate::{Error, Result};

pub(super) const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];
/// Cells past this many in a row are not read.
pub(super) const COLUMNS: usize = 256;

/// A cell to write.
pub(crate) enum CsvCell {
    Text(String),
    Number(f64),
    Empty,
}

impl From<&str> for CsvCell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Option<f64>> for CsvCell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::Number)
    }
}

/// Comma-separated text, with the byte-order mark by which Excel knows UTF-8.
pub(super) struct Writer(String);

impl Writer {
    pub fn new() -> Self {
        Self("\u{feff}".into())
    }

    /// Without the mark, for a program.
    pub fn unmarked() -> Self {
        Self(String::new())
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = CsvCell>) {
        let written = cells.into_iter().map(|cell| match cell {
            CsvCell::Text(text) => text_field(&text),
            CsvCell::Number(number) => number_text(number),
            CsvCell::Empty => String::new(),
        });
        self.0 += &written.collect::<Vec<_>>().join(",");
        self.0 += "\r\n";
    }

    /// A line that starts with `#`, which programs can skip.
    pub fn remark(&mut self, key: &str, text: &str) {
        self.row(["#", key, text].map(CsvCell::from));
    }

    pub fn finish(self) -> String {
        self.0
    }
}

/// The shortest text that reads back as the same number.
pub(super) fn number_text(number: f64) -> String {
    if number == 0.0 || (1e-4..1e9).contains(&number.abs()) {
        (number + 0.0).to_string()
    } else {
        format!("{number:e}")
    }
}

/// Text on one line, with an apostrophe before anything that could start a formula. A spreadsheet that splits
/// at semicolons starts a cell there too.
fn text_field(text: &str) -> String {
    let one_line = text.replace(|c: char| c.is_control() || "\u{2028}\u{2029}".contains(c), " ");
    let defused = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        format!(
            "{}{part}",
            if start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { "'" } else { "" }
        )
    };
    let safe = one_line.split(';').map(defused).collect::<Vec<_>>().join(";");
    if safe.contains([',', ';', '"']) { format!("\"{}\"", safe.replace('"', "\"\"")) } else { safe }
}

/// The rows of delimited text, each with its line number.
pub(super) fn records(text: &str, delimiter: char) -> impl Iterator<Item = (usize, Vec<String>)> {
    let mut characters = text.chars().peekable();
    let mut line = 1;
    std::iter::from_fn(move || {
        characters.peek()?;
        let (start, mut cells, mut cell, mut in_quotes) = (line, Vec::new(), String::new(), false);
        let mut blank = true;
        while let Some(character) = characters.next() {
            line += usize::from(character == '\n');
            match character {
                '"' if in_quotes && characters.next_if_eq(&'"').is_some() => cell.push('"'),
                '"' if in_quotes || blank => in_quotes = !in_quotes,
                '\n' if !in_quotes => break,
                _ if character == delimiter && !in_quotes => {
                    cells.push(std::mem::take(&mut cell));
                    cells.truncate(COLUMNS);
                    blank = true;
                    continue;
                }
                _ => cell.push(character),
            }
            blank &= character == ' ';
        }
        cells.push(cell);
        Some((start, cells))
    })
}

/// A cell without the spaces around it, or the apostrophe that marks it as text.
pub(super) fn trimmed(cell: &str) -> String {
    plain_punctuation(cell).trim().trim_start_matches('\'').trim_start().to_owned()
}

/// A finite number with a decimal point or comma.
pub(super) fn decimal(text: &str) -> Option<f64> {
    text.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite())
}

/// Reads a block of bare numbers, as copied from a spreadsheet. An empty cell is `None`.
///
/// ```
/// let cells = latticewalk::formats::parse_cells("1,074\t4,8\n−0,1\t\n")?;
/// assert_eq!(cells, [[Some(1.074), Some(4.8)], [Some(-0.1), None]]);
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// `invalid`, with the line, for a cell that is not a number.
pub fn parse_cells(text: &str) -> Result<Vec<Vec<Option<f64>>>> {
    let text = plain_punctuation(text).replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    if text.lines().nth(WORKSHEET_ROWS).is_some() {
        return Err(Error::too_large(
            "",
            format!("There are more rows than the limit of {WORKSHEET_ROWS}. Paste fewer."),
        ));
    }
    // A comma separates cells only where it cannot be a decimal sign.
    let separates = |delimiter: &char| {
        text.contains(*delimiter) && (*delimiter != ',' || text.contains('.') || text.contains(", "))
    };
    let delimiter = DELIMITERS.into_iter().find(separates);
    let row = |(line, cells): (usize, Vec<String>)| {
        let mut cells: Vec<_> = cells.iter().map(|cell| trimmed(cell)).collect();
        if delimiter.is_none() && !cells[0].is_empty() {
            cells = cells[0].split_whitespace().take(COLUMNS).map(str::to_owned).collect();
        }
        let refuse =
            |cell: &str| fault(line, format!("{} is not a number. Paste numbers alone.", quoted(cell)));
        let number =
            |cell: &String| (!cell.is_empty()).then(|| decimal(cell).ok_or_else(|| refuse(cell))).transpose();
        cells.iter().map(number).collect()
    };
    records(&text, delimiter.unwrap_or('\t')).map(row).collect()
}
