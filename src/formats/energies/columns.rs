//! Finds a worksheet's header, and reads numbers in the units that it states.

use crate::Result;
use crate::formats::csv::{DELIMITERS, decimal, records, trimmed};
use crate::formats::text::fault;
use crate::wording::quoted;

/// The header must be among this many lines at the top.
const PREAMBLE: usize = 200;

/// Units as written in lower case without spaces, each in eV or THz. The first is ours.
type Units = &'static [(&'static str, f64)];
const ENERGY_UNITS: Units = &[("ev", 1.0), ("mev", 1e-3), ("kj/mol", 1.0 / 96.485_332_123_310_02)];
const FREQUENCY_UNITS: Units = &[("thz", 1.0), ("ghz", 1e-3), ("hz", 1e-12), ("1/s", 1e-12), ("1/ps", 1.0)];

/// The header row of a worksheet.
pub(super) struct Header {
    pub line: usize,
    pub delimiter: char,
    /// In lower case, with single spaces.
    names: Vec<String>,
}

/// A column of energies or of factors.
pub(super) struct NumberColumn {
    index: usize,
    units: Units,
    scale: f64,
}

/// Lower case, with single spaces between words.
pub(super) fn normalised(cell: &str) -> String {
    trimmed(cell).to_ascii_lowercase().replace('_', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Header {
    /// The first row with a `kind` and an energy, under any delimiter.
    pub fn find(text: &str) -> Option<Self> {
        let mut offset = 0;
        for (line, row) in (1..=PREAMBLE).zip(text.split_inclusive('\n')) {
            // A name may be wrapped over lines within its quotation marks.
            let candidate: String = text[offset..].chars().take(4000).collect();
            offset += row.len();
            for delimiter in DELIMITERS.into_iter().filter(|&delimiter| row.contains(delimiter)) {
                let (_, cells) = records(&candidate, delimiter).next()?;
                let header =
                    Self { line, delimiter, names: cells.iter().map(|cell| normalised(cell)).collect() };
                if header.column(&["kind"]).is_some()
                    && header.starting(&["energy", "barrier"]).next().is_some()
                {
                    return Some(header);
                }
            }
        }
        None
    }

    /// The column with one of these names, whatever follows it in brackets.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.names.iter().position(|name| names.contains(&name.split(['(', '[']).next().unwrap_or("").trim()))
    }

    fn starting<'a>(&'a self, words: &'a [&str]) -> impl Iterator<Item = (usize, &'a String)> {
        self.names.iter().enumerate().filter(|(_, name)| words.iter().any(|word| name.starts_with(word)))
    }

    pub fn energies(&self) -> Result<Vec<NumberColumn>> {
        self.numbers(&["energy", "barrier"], ENERGY_UNITS, "eV, meV or kJ/mol")
    }

    pub fn factors(&self) -> Result<Vec<NumberColumn>> {
        self.numbers(&["prefactor", "frequency"], FREQUENCY_UNITS, "THz, GHz or Hz")
    }

    /// The columns named by these words and a unit. Any other word is refused, as it may change the meaning.
    fn numbers(&self, words: &[&str], units: Units, advice: &str) -> Result<Vec<NumberColumn>> {
        let column = |(index, name): (usize, &String)| {
            let parts = name.split([' ', '(', ')', '[', ']', ',']).map(|part| part.trim_start_matches('/'));
            let unit: String =
                parts.filter(|part| !words.contains(part) && !["or", "in"].contains(part)).collect();
            let scale = if unit.is_empty() { Some(1.0) } else { scale_of(units, &unit) };
            let message = format!(
                "The column {} is not understood. State its unit as {advice}, or name it otherwise.",
                quoted(name)
            );
            Ok(NumberColumn { index, units, scale: scale.ok_or_else(|| fault(self.line, message))? })
        };
        self.starting(words).map(column).collect()
    }
}

fn scale_of(units: Units, name: &str) -> Option<f64> {
    units.iter().find(|unit| unit.0 == name).map(|unit| unit.1)
}

/// The one number that a row has in these columns, in eV or THz. A pure number takes no unit from the header.
pub(super) fn number_in(
    columns: &[NumberColumn],
    cells: &[String],
    pure: bool,
    line: usize,
) -> Result<Option<f64>> {
    let mut found = None;
    for column in columns {
        let Some(text) = cells.get(column.index).map(|cell| trimmed(cell)).filter(|text| !text.is_empty())
        else {
            continue;
        };
        let lower = text.to_ascii_lowercase();
        let with_unit = column.units.iter().find_map(|(unit, scale)| {
            let digits = lower.strip_suffix(unit)?.trim_end();
            decimal(digits).map(|_| (digits, *scale))
        });
        let (digits, scale) = with_unit.unwrap_or((&lower, if pure { 1.0 } else { column.scale }));
        let number = decimal(digits).ok_or_else(|| {
            fault(line, format!("{} is not a number. Give one, or leave the cell empty.", quoted(&text)))
        })?;
        if scale <= 1e-3
            && number.abs() >= 1.0
            && digits.split_once(',').is_some_and(|(_, tail)| tail.len() == 3)
        {
            return Err(fault(
                line,
                format!("The comma in {} may mark thousands or decimals. Write it without.", quoted(&text)),
            ));
        }
        let number = if scale == 1.0 { number } else { crate::editing::entries::tidy(number * scale) };
        if found.replace(number).is_some_and(|other| other != number) {
            return Err(fault(line, "Two columns give the row different values. Keep one."));
        }
    }
    Ok(found)
}
