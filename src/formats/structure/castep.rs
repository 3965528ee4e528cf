//! The `.cell` file of CASTEP: blocks between `%BLOCK NAME` and `%ENDBLOCK`, in any letter case.

use nalgebra::{Matrix3, Vector3};

use super::cell::{
    FileCell, Lattice, OCCUPANCY_SLACK, check_atom_count, leading_vector, partial_occupancy, unrounded,
};
use crate::document::ideal::lengths::BOHR;
use crate::formats::text::{fault, number, statements};
use crate::wording::quoted;
use crate::{Error, Result};

const COMMENT_MARKS: &[char] = &['#', '!', ';'];
/// In Å.
const UNITS: [(&str, f64); 6] =
    [("ang", 1.0), ("bohr", BOHR), ("a0", BOHR), ("nm", 10.0), ("cm", 1e8), ("m", 1e10)];

struct Block<'a> {
    line: usize,
    /// Its unit of length in Å, which its first row may name.
    unit: f64,
    /// Each with its line.
    rows: Vec<(usize, Vec<&'a str>)>,
}

/// Whether a block gives a lattice or positions. SIESTA has blocks too, under other names.
pub(super) fn recognises(text: &str) -> bool {
    let names = ["lattice_cart", "lattice_abc", "positions_frac", "positions_abs"];
    statements(text, COMMENT_MARKS).any(|(_, words)| names.iter().any(|name| opens(&words, name)))
}

pub(super) fn read(text: &str) -> Result<FileCell> {
    let lattice = match (block(text, "lattice_cart")?, block(text, "lattice_abc")?) {
        (Some(cartesian), None) => {
            let vectors: [_; 3] = cartesian.vectors("three vectors")?;
            Lattice::new(Matrix3::from_columns(&vectors) * cartesian.unit)
                .map_err(|error| error.at_line(cartesian.line))
        }
        (None, Some(parameters)) => {
            let [lengths, angles] = parameters.vectors("a row of three lengths and one of three angles")?;
            Lattice::from_parameters((lengths * parameters.unit).into(), angles.into())
                .map_err(|error| error.at_line(parameters.line))
        }
        _ => Err(Error::invalid("", "Give the CASTEP cell one block LATTICE_CART or LATTICE_ABC.")),
    }?;
    let (positions, is_fractional) = match (block(text, "positions_frac")?, block(text, "positions_abs")?) {
        (Some(fractional), None) => (fractional, true),
        (None, Some(absolute)) => (absolute, false),
        _ => {
            return Err(Error::invalid(
                "",
                "Give the CASTEP cell one block POSITIONS_FRAC or POSITIONS_ABS.",
            ));
        }
    };

    let mut atoms = Vec::new();
    for (line, words) in &positions.rows {
        let written = leading_vector(&words[1..]).ok_or_else(|| {
            fault(*line, format!("Give a species and three coordinates, not {}.", quoted(&words.join(" "))))
        })?;
        if let Some(weight) = mixture_weight(&words[4..]).filter(|&weight| weight < 1.0 - OCCUPANCY_SLACK) {
            return Err(partial_occupancy(&[format!("{} ({weight})", quoted(words[0]))]).at_line(*line));
        }
        let position = match is_fractional {
            true => written.map(|x| unrounded(x, 4)),
            false => lattice.fractional(written * positions.unit),
        };
        atoms.push((words[0].to_owned(), position));
    }
    super::species::name_by_atomic_numbers(atoms.iter_mut().map(|(name, _)| name))?;
    Ok(FileCell::from_fractional(lattice, atoms))
}

fn opens(words: &[&str], name: &str) -> bool {
    matches!(words, [mark, opened, ..] if mark.eq_ignore_ascii_case("%block") && opened.eq_ignore_ascii_case(name))
}

fn block<'a>(text: &'a str, name: &str) -> Result<Option<Block<'a>>> {
    let mut lines = statements(text, COMMENT_MARKS).skip_while(|(_, words)| !opens(words, name));
    let Some((line, _)) = lines.next() else { return Ok(None) };
    let mut block = Block { line, unit: 1.0, rows: Vec::new() };
    for (row_line, words) in lines.by_ref() {
        match words[..] {
            [mark, ..] if mark.to_ascii_lowercase().starts_with("%end") => {
                return match lines.find(|(_, words)| opens(words, name)) {
                    Some((again, _)) => Err(fault(again, "This block is given twice. Keep one.")),
                    None => Ok(Some(block)),
                };
            }
            [unit] if block.rows.is_empty() => {
                let known = UNITS.iter().find(|known| known.0.eq_ignore_ascii_case(unit));
                let message = format!("{} is not a unit of length. Use ang or bohr.", quoted(unit));
                block.unit = known.ok_or_else(|| fault(row_line, message))?.1;
            }
            _ => block.rows.push((row_line, words)),
        }
        check_atom_count(block.rows.len())?;
    }
    Err(fault(line, "The block that opens here is never closed. Add its %ENDBLOCK."))
}

impl Block<'_> {
    fn vectors<const N: usize>(&self, wanted: &str) -> Result<[Vector3<f64>; N]> {
        let rows: Option<Vec<_>> = self.rows.iter().map(|(_, words)| leading_vector(words)).collect();
        rows.and_then(|rows| rows.try_into().ok())
            .ok_or_else(|| fault(self.line, format!("Give this block {wanted}.")))
    }
}

/// The share of an atom that is followed by `MIXTURE:( site weight )`.
fn mixture_weight(words: &[&str]) -> Option<f64> {
    let rest = words.join(" ").to_ascii_lowercase();
    let (_, mixture) = rest.split_once("mixture")?;
    mixture.split([' ', ':', '=', '(', ')']).filter(|word| !word.is_empty()).nth(1).and_then(number)
}
