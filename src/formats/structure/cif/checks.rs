//! The expanded cell against what its file claims: formula, volume, multiplicities and space group.

use super::sites::Expansion;
use super::symmetry::Candidate;
use super::syntax::Block;
use crate::formats::structure::cell::{FileCell, Lattice, TOO_CLOSE};
use crate::formats::structure::formula::{Composition, formula_terms, formula_text, summed};
use crate::formats::structure::groups::operations::Operation;
use crate::formats::structure::groups::settings::Setting;
use crate::wording::listed;

/// The relative slack on a formula or a volume, which files round.
const ROUNDING: f64 = 0.01;
/// The relative slack on the products of lattice vectors.
const METRIC_SLACK: f64 = 2e-3;

pub(super) struct Claims {
    formula: Composition,
    formula_units: Option<f64>,
    volume: Option<f64>,
    space_group: Option<i32>,
}

/// How badly a group suits the file; the fields weigh in this order.
#[derive(PartialEq, PartialOrd)]
pub(super) struct Misfit {
    breaks_cell: bool,
    overlaps: bool,
    breaks_formula: bool,
    breaks_formula_units: bool,
    breaks_multiplicities: bool,
    lacks_declared_symmetry: bool,
    rank: usize,
    /// Minus the shortest distance: the wrong origin crowds the atoms.
    crowding: f64,
}

impl Claims {
    pub fn new(block: &Block, space_group: Option<i32>) -> Self {
        let number = |tag| block.item(&[tag])?.number(tag).ok().filter(|&x| x > 0.0);
        let terms = block
            .item(&["_chemical_formula_sum"])
            .and_then(|value| formula_terms(&value.text))
            .unwrap_or_default();
        Self {
            formula: summed(terms.iter().map(|(species, amount)| (species.as_str(), *amount))),
            formula_units: number("_cell_formula_units_z"),
            volume: number("_cell_volume"),
            space_group,
        }
    }

    pub fn formula(&self) -> &[(String, f64)] {
        &self.formula
    }

    pub fn misfit(&self, group: &Candidate, expansion: &Expansion) -> Misfit {
        let cell = &expansion.cell;
        let shortest = cell.closest_pair().map_or(f64::INFINITY, |pair| pair.0);
        let breaks_cell = !fits_cell(&cell.lattice, &group.operations);
        let overlaps = shortest < TOO_CLOSE || expansion.has_shared_sites();
        Misfit {
            breaks_cell,
            overlaps,
            breaks_formula: self.formula_mismatch(cell).is_some(),
            breaks_formula_units: self.formula_units_mismatch(cell).is_some(),
            breaks_multiplicities: !expansion.wrong_multiplicities(group.operations.len()).is_empty(),
            // A named group has its symmetry by construction, so only listed operations need the search.
            lacks_declared_symmetry: group.rank == 0 && self.space_group_mismatch(cell).is_some(),
            rank: group.rank,
            crowding: -shortest,
        }
    }

    /// A sentence for each claim that the cell contradicts.
    pub fn mismatches(&self, group: &Candidate, expansion: &Expansion) -> Vec<String> {
        let cell = &expansion.cell;
        let sentence = |start: &str, items: Vec<String>| {
            (!items.is_empty()).then(|| format!("{start}: {}.", listed(&items)))
        };
        let symmetry = match fits_cell(&cell.lattice, &group.operations) {
            true => self.space_group_mismatch(cell),
            false => Some(format!(
                "The cell's lengths and angles lack the symmetry of {}. Check both.",
                group.name
            )),
        };
        let volume = self
            .volume
            .filter(|stated| (cell.lattice.volume() / stated - 1.0).abs() > ROUNDING)
            .map(|stated| {
                format!(
                    "The cell's volume is {:.2} Å³, but the file states {stated}. Check the cell.",
                    cell.lattice.volume()
                )
            });
        let found = [
            symmetry,
            volume,
            self.formula_mismatch(cell).or_else(|| self.formula_units_mismatch(cell)),
            sentence(
                "Multiplicities differ from those stated",
                expansion.wrong_multiplicities(group.operations.len()),
            ),
            sentence("Sites were moved to merge atoms that nearly coincide", expansion.moved_sites()),
        ];
        found.into_iter().flatten().collect()
    }

    /// The cell's count of each element over the formula's. X-rays often miss hydrogen, so it is left out.
    fn multiples(&self, cell: &FileCell) -> Vec<f64> {
        let contents = contents(cell);
        let amount = |of: &Composition, species: &str| {
            of.iter().find(|term| term.0 == species).map_or(0.0, |term| term.1)
        };
        let species = self
            .formula
            .iter()
            .chain(&contents)
            .map(|term| term.0.as_str())
            .filter(|name| !["H", "D"].contains(name));
        species.map(|name| amount(&contents, name) / amount(&self.formula, name)).collect()
    }

    fn formula_mismatch(&self, cell: &FileCell) -> Option<String> {
        let multiples = (!self.formula.is_empty()).then(|| self.multiples(cell))?;
        let agree = multiples.iter().all(|multiple| (multiple / multiples[0] - 1.0).abs() <= ROUNDING);
        (!agree).then(|| {
            let (found, stated) = (formula_text(&contents(cell)), formula_text(&self.formula));
            format!("The cell holds {found}, but the file's formula is {stated}. Check the sites and the space group.")
        })
    }

    fn formula_units_mismatch(&self, cell: &FileCell) -> Option<String> {
        let stated = self.formula_units.filter(|_| !self.formula.is_empty())?;
        let found = *self.multiples(cell).first()?;
        // pymatgen gives the formula of the whole cell, and the Z of the reduced formula.
        let whole_cell = found == 1.0 && self.formula.iter().all(|term| term.1 % stated == 0.0);
        ((found / stated - 1.0).abs() > ROUNDING && !whole_cell).then(|| {
            let formula = formula_text(&self.formula);
            format!("The cell holds {found:.0} units of {formula}, but the file states Z = {stated}. Check the space group.")
        })
    }

    /// P1 is how programs write a cell whose symmetry they did not look for, so it claims nothing.
    fn space_group_mismatch(&self, cell: &FileCell) -> Option<String> {
        let stated = self.space_group.filter(|&number| number > 1)?;
        let found = crate::analyze(&crate::Problem::new(cell.crystal())).ok()?.space_group;
        let name = Setting::of_number(stated).next()?.symbol();
        (i64::from(found.number) != i64::from(stated)).then(|| {
            format!(
                "The file declares space group {stated} ({name}), but its atoms have {} ({}), which is used.",
                found.number, found.symbol
            )
        })
    }
}

fn contents(cell: &FileCell) -> Composition {
    summed(cell.atoms.iter().map(|atom| (atom.species.as_str(), 1.0)))
}

/// Whether every operation keeps the cell's lengths and angles.
fn fits_cell(lattice: &Lattice, group: &[Operation]) -> bool {
    let metric = lattice.vectors.transpose() * lattice.vectors;
    let lengths = metric.diagonal().map(f64::sqrt);
    let change =
        |operation: &Operation| operation.rotation.transpose() * metric * operation.rotation - metric;
    group.iter().all(|operation| {
        change(operation).component_div(&(lengths * lengths.transpose())).amax() < METRIC_SLACK
    })
}
