//! A member of a class as locations, whichever form the document has.

use super::catalogue::Item;
use super::geometry::Geometry;
use super::kinds::Role;
use crate::crystal::Location;
use crate::defect::{Configuration, Move};
use crate::math::Cell;

/// A state, with the solute counted as a host atom, and the moves of a jump from it.
#[derive(Default)]
pub struct Located {
    /// Empty for the solute alone.
    pub configuration: Configuration,
    pub solute: Option<Location>,
    /// None for a state.
    pub moves: Vec<Move>,
}

impl Located {
    /// The first member of a class, with its solute or else its state in cell 0.
    pub fn first_of(Geometry { alloy, space, .. }: &Geometry, item: &Item) -> Self {
        let node = item.ends[0].node;
        let (solute, defect) = match item.role {
            Role::SoluteSite => return Self { solute: Some(Location::home(node)), ..Self::default() },
            Role::LoneState | Role::LoneJump => (None, Location::home(node)),
            Role::Pair | Role::PairJump => {
                (Some(Location::home(space.pairs[node].solute)), space.pairs[node].defect)
            }
        };
        let moves = item.jump.map_or(&[][..], |jump| alloy.mechanism.moves(jump));
        Self {
            configuration: alloy.mechanism.states.at(&defect),
            solute,
            moves: Move::mapped(moves, |end| end.shifted(&defect.cell)),
        }
    }

    /// The jump that undoes it.
    pub fn reversed(&self, geometry: &Geometry) -> Self {
        Self {
            configuration: self.configuration.after(&self.moves, &geometry.alloy.mechanism.positions),
            solute: self.solute.map(|solute| Move::destination(&self.moves, solute)),
            moves: Move::undone(&self.moves, &Cell::zeros()),
        }
    }
}
