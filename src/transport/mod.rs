//! From a circuit and a temperature to transport tensors and their error. No mechanism is known here.
//!
//! Give each edge a conductance c, which is its starting state's weight times its rate, and treat its displacement d as
//! a battery. The potentials η that balance the current at every node are the paper's correction vectors, eq. (20), and
//! its eq. (16) is the power that the circuit then dissipates. By Thomson's principle that is a minimum:
//!
//! ```text
//! L^αβ = min over η of  Σ_edges c (d^α + Δη^α) ⊗ (d^β + Δη^β) / N
//! ```
//!
//! The paper subtracts a correlated part from an uncorrelated one, and the two cancel where rates are unequal. A minimum
//! is a sum of squares, in which nothing cancels, and an error of η enters it only at second order.
//!
//! | File | Step |
//! |---|---|
//! | `levels`, `weights` | energies, and the conductances that they give at a temperature |
//! | `free_walk`, `diffusivity` | the minimum for one particle alone, which gives Dv |
//! | `ports`, `equivalent` | the endless outside, folded onto the ports: in doubles, or as resistors |
//! | `dyson`, `graded` | the minimum for the inside with that outside, in one channel |
//! | `tensors`, `error_bound`, `channels` | the channels added up to Cartesian tensors, with their error |
//! | `sweep`, `stiff`, `kept` | which Green function to use at each temperature |
//! | `response`, `relaxation` | how the tensors follow a strain, and how the lone defect's states do |
//!
//! docs/method.md derives all this, and defines the words.

mod channels;
mod diffusivity;
mod dyson;
mod equivalent;
mod error_bound;
mod free_walk;
mod graded;
mod kept;
mod levels;
mod ports;
pub mod relaxation;
pub mod response;
mod stiff;
mod sweep;
mod tensors;
mod weights;

pub use diffusivity::LoneWalk;
pub use error_bound::yardsticks_of;
pub use levels::{ByClass, Dipoles, Level, Levels};
pub use sweep::{CircuitSolver, Sweep};
pub use tensors::{Response, Transport};
pub use weights::{BOLTZMANN, Spreads, Weights};
