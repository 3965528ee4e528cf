//! Energies from a worksheet or a tag dictionary, put into a problem.

mod columns;
mod defect_sheet;
mod dipole_columns;
mod header;
mod headings;
mod member_cells;
mod other_cell;
mod placing;
mod sheet;
mod slips;
pub(super) mod tags;
mod units;
pub(crate) mod workbook;
pub(super) mod worksheet_in;
pub(crate) mod worksheet_out;

use crate::document::geometry::Geometry;
use crate::document::lists::{self, Numbers};
use crate::document::{ClassKind, Member, Position, Problem};
use crate::editing::dipoles::completed_dipole;
use crate::solver::Solver;
use crate::{Error, Result};

/// The numbers that a file gives for one class, named by any member.
#[derive(Clone)]
struct Row {
    kind: ClassKind,
    /// In the order solute, start, end.
    positions: Vec<Position>,
    /// In their place, in a sheet for a `defect`.
    member: Option<Member>,
    /// Without the dipole.
    numbers: Numbers,
    /// Those of its components that are given, in Voigt's order, if any is.
    dipole: Option<[Option<f64>; 6]>,
    place: InFile,
}

impl Row {
    /// Whether it gives any number at all.
    fn is_filled(&self) -> bool {
        !self.numbers.is_empty() || self.dipole.is_some()
    }

    /// Its numbers with the whole dipole. `member` is its own, in a `geometry` that has its class.
    fn whole_numbers(&self, geometry: &Geometry, member: &Member) -> Result<Numbers> {
        let dipole =
            self.dipole.map(|given| completed_dipole(geometry, self.kind, member, &given)).transpose();
        Ok(self.numbers.clone().with_dipole(dipole.map_err(|error| self.place.blame(error))?))
    }
}

/// Where a row stands in its file.
#[derive(Clone)]
enum InFile {
    Line(usize),
    Tag(String),
}

impl InFile {
    fn blame(&self, error: Error) -> Error {
        match self {
            Self::Line(line) => Error { path: String::new(), ..error }.at_line(*line),
            Self::Tag(tag) => Error { path: tag.clone(), ..error },
        }
    }

    fn refuse(&self, message: impl Into<String>) -> Error {
        self.blame(Error::invalid("", message))
    }
}

/// A problem that is being filled, which remembers the row behind each new entry.
struct Filling {
    problem: Problem,
    places: Vec<(String, InFile)>,
}

impl Filling {
    fn push(&mut self, row: &Row, member: &Member, numbers: Numbers) {
        self.places.push((lists::push(&mut self.problem, row.kind, member, numbers), row.place.clone()));
    }

    /// Analyses the problem so far. A refusal of a new entry points at its row.
    fn analyze(&self, solver: &mut Solver) -> Result<crate::solver::results::Analysis> {
        solver.analyze(&self.problem).map_err(|error| {
            match self.places.iter().find(|(path, _)| error.path.starts_with(path)) {
                Some((_, place)) => place.blame(error),
                None => error,
            }
        })
    }
}
