//! The columns of a worksheet that hold dipoles, one for each component.

use super::Row;
use super::columns::NumberColumns;
use super::header::Header;
use super::headings::Meaning;
use crate::Result;
use crate::crystal::tensors::{COMPONENTS, voigt_indices};
use crate::formats::csv::trimmed;
use crate::formats::text::fault;
use crate::wording::quoted;

/// Each with its Voigt index. A sheet that has both xy and yx has two for one index.
pub(super) struct DipoleColumns(Vec<(usize, NumberColumns)>);

impl DipoleColumns {
    /// `rows` are the cells of the rows that name a class. A column that cannot be read is refused, unless it is empty.
    pub fn choose(header: &Header, rows: &[&[String]]) -> Result<Self> {
        let mut columns = Vec::new();
        for (at, (heading, meaning)) in header.headings.iter().enumerate() {
            let mend = match *meaning {
                Meaning::Dipole { component: Some(component), unit: Some(unit) } => {
                    columns.push((component, NumberColumns::of_energy(at, unit)));
                    continue;
                }
                Meaning::Dipole { component: None, .. } => {
                    "Give each component a column, headed as in \"dipole xy (eV)\""
                }
                Meaning::Dipole { .. } => "Give the dipole in eV, and say so in the heading",
                _ => continue,
            };
            if rows.iter().any(|cells| cells.get(at).is_some_and(|cell| !trimmed(cell).is_empty())) {
                let message = format!(
                    "The column {} cannot be read as a dipole. {mend}, or head it \"notes\".",
                    quoted(heading)
                );
                return Err(fault(header.line, message));
            }
        }
        Ok(Self(columns))
    }

    /// Whether there are any.
    pub fn exist(&self) -> bool {
        !self.0.is_empty()
    }

    /// What a row gives, in eV; `None` if that is nothing.
    pub fn components_in(&self, cells: &[String], line: usize) -> Result<Option<[Option<f64>; 6]>> {
        let mut components = [None; 6];
        for (component, column) in &self.0 {
            let Some(value) = column.number_in(cells, false, line)? else { continue };
            if components[*component].replace(value).is_some_and(|earlier| earlier != value) {
                let message = format!(
                    "Two columns give the dipole's {} different values. Keep one.",
                    COMPONENTS[*component]
                );
                return Err(fault(line, message));
            }
        }
        Ok(Some(components).filter(|all| all.iter().any(Option::is_some)))
    }
}

/// Refuses a component along z in a two-dimensional crystal.
pub(super) fn refuse_third_dimension(rows: &[Row], dimension: usize) -> Result<()> {
    let within = voigt_indices(6, dimension);
    let is_outside = |given: [Option<f64>; 6]| {
        (0..6).any(|own| !within.contains(&own) && given[own].is_some_and(|value| value != 0.0))
    };
    match rows.iter().find(|row| row.dipole.is_some_and(is_outside)) {
        Some(row) => Err(row
            .place
            .refuse("The crystal has two dimensions, so a dipole has only xx, yy and xy. Clear the rest.")),
        None => Ok(()),
    }
}
