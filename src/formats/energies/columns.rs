//! Finds a worksheet's header, chooses the columns that hold its numbers, and reads them in their units.

use super::headings::{Field, Fit, Meaning, meaning};
use super::units::Quantity;
use crate::editing::entries::tidy;
use crate::formats::csv::{DELIMITERS, decimal, records, trimmed};
use crate::formats::text::fault;
use crate::wording::quoted;
use crate::{Result, Warning};

/// The header must be among this many lines at the top.
const PREAMBLE: usize = 200;

/// The header row of a worksheet.
pub(super) struct Header {
    pub line: usize,
    pub delimiter: char,
    /// As they are written, with their meanings.
    headings: Vec<(String, Meaning)>,
}

/// The columns that hold one quantity. A row may use any of them.
pub(super) struct NumberColumns {
    quantity: Quantity,
    /// Each one's index, and its unit in eV or THz.
    columns: Vec<(usize, f64)>,
    /// The columns in which a row may state its own unit.
    unit_columns: Vec<usize>,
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
                let headings = cells.iter().map(|cell| (trimmed(cell), meaning(&normalised(cell)))).collect();
                let header = Self { line, delimiter, headings };
                let is_energy =
                    |(_, meaning): &_| matches!(meaning, Meaning::Numbers { quantity: Quantity::Energy, .. });
                let has_position =
                    [Field::Solute, Field::Vacancy].iter().any(|&field| header.column(field).is_some());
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

    fn columns(&self, field: Field) -> impl Iterator<Item = usize> {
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

    /// The columns of a quantity, given the cells of the rows that name a class. Numbers that may be meant, and are
    /// not read, get a warning; a column of text is let be.
    pub fn numbers(
        &self,
        quantity: Quantity,
        rows: &[&[String]],
        warnings: &mut Vec<Warning>,
    ) -> Result<NumberColumns> {
        let holds_numbers = |at: usize| {
            rows.iter()
                .filter_map(|cells| cells.get(at))
                .any(|cell| number_and_unit(&trimmed(cell), quantity).is_some())
        };
        let mut warn = |message: String| warnings.push(Warning::new("", message));
        let (mut columns, mut of_other_numbers) = (Vec::new(), None);
        for (at, (heading, meaning)) in self.headings.iter().enumerate() {
            let &Meaning::Numbers { quantity: found, unit, fit } = meaning else { continue };
            if found != quantity || (fit != Fit::Plain && !holds_numbers(at)) {
                continue;
            }
            if fit == Fit::Other {
                of_other_numbers.get_or_insert(heading);
                continue;
            }
            let advice = format!(
                "The unit of the column {} is not clear. State it as {}.",
                quoted(heading),
                quantity.usual_units()
            );
            let unit = unit.ok_or_else(|| fault(self.line, advice))?;
            if fit == Fit::Qualified {
                let (what, ours) =
                    if quantity == Quantity::Energy { ("energies", "eV") } else { ("frequencies", "THz") };
                let in_unit = if unit == 1.0 { format!(" in {ours}") } else { String::new() };
                warn(format!("The column {} is read as {what}{in_unit}.", quoted(heading)));
            }
            columns.push((at, unit));
        }

        if !columns.iter().any(|&(at, _)| holds_numbers(at)) {
            if let Some(heading) = of_other_numbers {
                let message = format!(
                    "The column {} seems to hold other numbers than are needed: a state's energy, and a jump's barrier \
                     and frequency from the state that its row starts in, not total energies. Give those, or rename it.",
                    quoted(heading)
                );
                return Err(fault(self.line, message));
            }
            let unknown = self
                .headings
                .iter()
                .enumerate()
                .filter(|(_, (_, meaning))| matches!(meaning, Meaning::Unknown));
            for (_, (heading, _)) in unknown.filter(|&(at, _)| columns.is_empty() && holds_numbers(at)) {
                let wanted = if quantity == Quantity::Energy { "energy (eV)" } else { "frequency (THz)" };
                warn(format!(
                    "The numbers under {} were not read. If they should be, head them \"{wanted}\".",
                    quoted(heading)
                ));
            }
        }
        Ok(NumberColumns { quantity, columns, unit_columns: self.columns(Field::Unit).collect() })
    }
}

/// The digits of a cell, their value, and the unit that follows them, if one does.
fn number_and_unit(cell: &str, quantity: Quantity) -> Option<(&str, f64, Option<f64>)> {
    /// No number is longer, in bytes.
    const LONGEST: usize = 40;
    if let Some(number) = decimal(cell) {
        return Some((cell, number, None));
    }
    (1..cell.len().min(LONGEST)).rev().find_map(|length| {
        let (digits, unit) = cell.split_at_checked(length)?;
        Some((digits, decimal(digits)?, Some(quantity.unit(&unit.to_lowercase())?)))
    })
}

impl NumberColumns {
    /// The one number that a row has here, in eV or THz. A `pure` number takes no unit from the header.
    pub fn number_in(&self, cells: &[String], pure: bool, line: usize) -> Result<Option<f64>> {
        let cell = |at: usize| cells.get(at).map(|cell| trimmed(cell)).filter(|text| !text.is_empty());
        // A column of units has meV for energies, not for phonons.
        let means_this = |unit: &String| self.quantity == Quantity::Energy || unit != "mev";
        let row_units =
            self.unit_columns.iter().filter_map(|&at| Some(cell(at)?.to_lowercase())).filter(means_this);
        let row_unit = row_units.filter_map(|unit| self.quantity.unit(&unit)).next();
        let mut found = None;
        for (text, heading_unit) in self.columns.iter().filter_map(|&(at, unit)| Some((cell(at)?, unit))) {
            let (digits, number, own_unit) = number_and_unit(&text, self.quantity).ok_or_else(|| {
                let units = self.quantity.usual_units();
                fault(
                    line,
                    format!(
                        "{} is not a number, bare or in {units}. Give one, or leave the cell empty.",
                        quoted(&text)
                    ),
                )
            })?;
            let unit = own_unit.unwrap_or(if pure { 1.0 } else { row_unit.unwrap_or(heading_unit) });
            let may_be_thousands =
                number.abs() >= 1.0 && digits.split_once(',').is_some_and(|(_, tail)| tail.len() == 3);
            if unit <= 1e-3 && may_be_thousands {
                let message = format!(
                    "The comma in {} may mark thousands or decimals. Write it without.",
                    quoted(&text)
                );
                return Err(fault(line, message));
            }
            let number = if unit == 1.0 { number } else { tidy(number * unit) };
            // One may be the other in another unit, rounded.
            let first: f64 = *found.get_or_insert(number);
            if (first - number).abs() > if self.columns[0].1 == unit { 0.0 } else { 1e-3 * first.abs() } {
                return Err(fault(
                    line,
                    "Two columns give the row different values. Keep one, or head the other \"notes\".",
                ));
            }
        }
        Ok(found)
    }
}
