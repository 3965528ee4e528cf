//! Energies from a worksheet or a tag dictionary, put into a problem.

mod columns;
mod header;
mod headings;
mod other_cell;
mod placing;
mod sheet;
mod slips;
pub(super) mod tags;
mod units;
pub(super) mod workbook;
pub(super) mod worksheet_in;
pub(crate) mod worksheet_out;

use crate::editing::entries::{self, Numbers};
use crate::problem::document::Position;
use crate::problem::results::{ClassKind, Member};
use crate::{Error, Problem, Result, Solver};

/// The numbers that a file gives for one class, named by any member.
#[derive(Clone)]
struct Row {
    kind: ClassKind,
    /// In the order solute, start, end.
    positions: Vec<Position>,
    numbers: Numbers,
    place: Place,
}

/// Where a row stands in its file.
#[derive(Clone)]
enum Place {
    Line(usize),
    Tag(String),
}

impl Place {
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
    places: Vec<(String, Place)>,
}

impl Filling {
    fn push(&mut self, row: &Row, member: &Member, numbers: Numbers) {
        self.places.push((entries::push(&mut self.problem, row.kind, member, numbers), row.place.clone()));
    }

    /// Analyses the problem so far. A refusal of a new entry points at its row.
    fn analyze(&self, solver: &mut Solver) -> Result<crate::problem::results::Analysis> {
        solver.analyze(&self.problem).map_err(|error| {
            match self.places.iter().find(|(path, _)| error.path.starts_with(path)) {
                Some((_, place)) => place.blame(error),
                None => error,
            }
        })
    }
}
