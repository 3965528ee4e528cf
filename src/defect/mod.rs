//! A lone defect: its states and jumps, as a periodic graph under the crystal's symmetry.
//!
//! A *state* is what differs from the perfect crystal, and a *jump* is the atoms that move. A vacancy, a dumbbell and
//! a six-jump cycle are all data of that one kind, so nothing here or further on knows which it has.
//!
//! [`Mechanism`] knows the atoms. The [`Graph`] inside it does not, and is all that the Green function needs.

mod configuration;
mod graph;
mod mechanism;
mod positions;
mod states;

pub use configuration::{Configuration, Move};
pub use graph::{Graph, Jump, Switches};
pub use mechanism::{Mechanism, Seed};
pub use positions::Positions;
pub use states::States;
