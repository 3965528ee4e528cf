//! Finds a worksheet's header.

use super::headings::{Field, Meaning, field, meaning};
use super::units::Quantity;
use crate::formats::csv::{DELIMITERS, records, trimmed};

/// The header must be among this many lines at the top.
const PREAMBLE: usize = 200;

/// The header row of a worksheet.
pub(super) struct Header {
    pub line: usize,
    pub delimiter: char,
    /// As they are written, with their meanings.
    pub headings: Vec<(String, Meaning)>,
}

/// Lower case, with single spaces between words.
pub(super) fn normalised(cell: &str) -> String {
    trimmed(cell).to_lowercase().replace('_', " ").split_whitespace().collect::<Vec<_>>().join(" ")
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
                // Every file is asked for a header, and few rows are worth the search for units.
                if !cells.iter().any(|cell| field(&normalised(cell)) == Some(Field::Kind)) {
                    continue;
                }
                let headings = cells.iter().map(|cell| (trimmed(cell), meaning(&normalised(cell)))).collect();
                let header = Self { line, delimiter, headings };
                let is_energy =
                    |(_, meaning): &_| matches!(meaning, Meaning::Numbers { quantity: Quantity::Energy, .. });
                let has_position = [Field::Solute, Field::Vacancy, Field::Moves]
                    .iter()
                    .any(|&field| header.column(field).is_some());
                // Other tables have a "type" and an energy too.
                let names_kind = header
                    .column(Field::Kind)
                    .is_some_and(|at| has_position || normalised(&cells[at]) == "kind");
                if names_kind && header.headings.iter().any(is_energy) {
                    return Some(header);
                }
            }
        }
        None
    }

    /// Of several such columns, the one with the name that is exported, or else the first.
    pub fn column(&self, field: Field) -> Option<usize> {
        let exported = |&at: &usize| {
            ["kind", "vacancy", "vacancy goes to"].contains(&normalised(&self.headings[at].0).as_str())
        };
        self.columns(field).find(exported).or_else(|| self.columns(field).next())
    }

    pub fn columns(&self, field: Field) -> impl Iterator<Item = usize> {
        (0..self.headings.len())
            .filter(move |&at| matches!(self.headings[at].1, Meaning::Field(found) if found == field))
    }

    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// Whether a heading has this word.
    pub fn mentions(&self, word: &str) -> bool {
        self.headings.iter().any(|(heading, _)| normalised(heading).contains(word))
    }
}
