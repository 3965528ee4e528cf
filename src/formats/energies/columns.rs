//! Chooses the columns that hold a worksheet's numbers, and reads them in their units.

use super::header::Header;
use super::headings::{Field, Fit, Meaning};
use super::units::Quantity;
use crate::document::lists::tidy;
use crate::formats::csv::{decimal, trimmed};
use crate::formats::text::fault;
use crate::wording::quoted;
use crate::{Result, Warning};

/// The columns that hold one quantity. A row may use any of them.
pub(super) struct NumberColumns {
    quantity: Quantity,
    /// The best first.
    columns: Vec<Column>,
    /// The columns in which a row may state its own unit.
    unit_columns: Vec<usize>,
}

struct Column {
    at: usize,
    /// In eV or THz.
    unit: f64,
    fit: Fit,
}

impl NumberColumns {
    /// `rows` are the cells of the rows that name a class. Numbers that may be meant, and are not read, get a warning; a
    /// column of text is let be.
    pub fn choose(
        header: &Header,
        quantity: Quantity,
        rows: &[&[String]],
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let is_number = |cells: &[String], at: usize| {
            cells.get(at).is_some_and(|cell| number_and_unit(&trimmed(cell), quantity).is_some())
        };
        let holds_numbers = |at: usize| rows.iter().any(|cells| is_number(cells, at));
        let heading = |at: usize| quoted(&header.headings[at].0);
        let with_fit = |wanted: Fit| {
            header.headings.iter().enumerate().filter_map(move |(at, (_, meaning))| match *meaning {
                Meaning::Numbers { quantity: found, unit, fit } if (found, fit) == (quantity, wanted) => {
                    Some((at, unit, fit))
                }
                _ => None,
            })
        };
        let (name, our_unit) =
            if quantity == Quantity::Energy { ("energy", "eV") } else { ("frequency", "THz") };

        let mut chosen: Vec<_> = with_fit(Fit::Exported).chain(with_fit(Fit::Plain)).collect();
        let mut doubtful: Vec<_> =
            with_fit(Fit::Qualified).filter(|column| holds_numbers(column.0)).collect();
        if !chosen.iter().any(|column| holds_numbers(column.0)) {
            if let Some((at, ..)) =
                with_fit(Fit::Other).find(|column| doubtful.is_empty() && holds_numbers(column.0))
            {
                let message = format!(
                    "The column {} seems to hold other numbers than are needed: a state's energy, and a jump's barrier \
                     and frequency from the state that its row starts in, not total energies. Give those, or rename it.",
                    heading(at)
                );
                return Err(fault(header.line, message));
            }
            for &(at, unit, _) in &doubtful {
                let in_unit = if unit == Some(1.0) { format!(" in {our_unit}") } else { String::new() };
                warnings.push(Warning::new(
                    "",
                    format!("The column {} is read as {name}{in_unit}.", heading(at)),
                ));
            }
            chosen.append(&mut doubtful);
        }

        // A column is missed if it has a number where those chosen have none. One whose heading says nothing is missed
        // only if it never stands beside them, as a run's number would.
        let is_read = |cells: &[String]| chosen.iter().any(|column| is_number(cells, column.0));
        let has_number = |at: usize, beside: bool| {
            rows.iter().any(|cells| is_number(cells, at) && is_read(cells) == beside)
        };
        let unknown = (0..header.width())
            .filter(|&at| matches!(header.headings[at].1, Meaning::Unknown) && !has_number(at, true));
        let related = doubtful.iter().copied().chain(with_fit(Fit::Other)).map(|column| column.0);
        for at in unknown.chain(related).filter(|&at| has_number(at, false)) {
            let mend = format!("If they should be, head them \"{name} ({our_unit})\".");
            warnings
                .push(Warning::new("", format!("The numbers under {} were not read. {mend}", heading(at))));
        }

        let column = |(at, unit, fit): (usize, Option<f64>, Fit)| {
            let message = format!(
                "The unit of the column {} is not clear. State it as {}.",
                heading(at),
                quantity.usual_units()
            );
            Ok(Column { at, unit: unit.ok_or_else(|| fault(header.line, message))?, fit })
        };
        let columns = chosen.into_iter().map(column).collect::<Result<_>>()?;
        Ok(Self { quantity, columns, unit_columns: header.columns(Field::Unit).collect() })
    }

    /// One column of energies, whose `unit` is in eV.
    pub fn of_energy(at: usize, unit: f64) -> Self {
        Self {
            quantity: Quantity::Energy,
            columns: vec![Column { at, unit, fit: Fit::Exported }],
            unit_columns: Vec::new(),
        }
    }

    /// The one number that a row has here, in eV or THz. A `pure` number takes no unit from the header. Where a column
    /// with an exported heading has a number, other columns are the user's own.
    pub fn number_in(&self, cells: &[String], pure: bool, line: usize) -> Result<Option<f64>> {
        /// One column may be another in a second unit, rounded by this much.
        const ROUNDING: f64 = 1e-3;
        let mut first: Option<(f64, &Column)> = None;
        for column in &self.columns {
            let Some(text) = cells.get(column.at).map(|cell| trimmed(cell)).filter(|text| !text.is_empty())
            else {
                continue;
            };
            if first.is_some_and(|(_, earlier)| earlier.fit == Fit::Exported && column.fit != Fit::Exported) {
                break;
            }
            let unit = if pure { 1.0 } else { self.unit_of_row(cells).unwrap_or(column.unit) };
            let number = self.number(&text, unit, line)?;
            let (value, earlier) = *first.get_or_insert((number, column));
            if (value - number).abs() > if earlier.unit == column.unit { 0.0 } else { ROUNDING * value.abs() }
            {
                return Err(fault(
                    line,
                    "Two columns give the row different values. Keep one, or head the other \"notes\".",
                ));
            }
        }
        Ok(first.map(|(value, _)| value))
    }

    /// There, meV is for energies and not for phonons.
    fn unit_of_row(&self, cells: &[String]) -> Option<f64> {
        let stated: Vec<_> =
            self.unit_columns.iter().filter_map(|&at| Some(trimmed(cells.get(at)?).to_lowercase())).collect();
        let units = stated.iter().flat_map(|cell| cell.split([',', ';'])).map(str::trim);
        units
            .filter(|unit| self.quantity == Quantity::Energy || *unit != "mev")
            .find_map(|unit| self.quantity.unit(unit))
    }

    /// A cell in eV or THz. `unit` holds unless it states its own.
    fn number(&self, text: &str, unit: f64, line: usize) -> Result<f64> {
        let (digits, number, own_unit) = number_and_unit(text, self.quantity).ok_or_else(|| {
            let units = self.quantity.usual_units();
            fault(
                line,
                format!(
                    "{} is not a number, bare or in {units}. Give one, or leave the cell empty.",
                    quoted(text)
                ),
            )
        })?;
        let unit = own_unit.unwrap_or(unit);
        let may_be_thousands =
            number.abs() >= 1.0 && digits.split_once(',').is_some_and(|(_, tail)| tail.len() == 3);
        if unit <= 1e-3 && may_be_thousands {
            return Err(fault(
                line,
                format!("The comma in {} may mark thousands or decimals. Write it without.", quoted(text)),
            ));
        }
        Ok(if unit == 1.0 { number } else { tidy(number * unit) })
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
