//! From conductances to transport: the Dyson step, as a resistor network.
//!
//! The nodes are pair states, and an edge has a conductance c and carries a displacement d for each species.
//! The Onsager matrix is the minimum of Σ c (d + Δη)² over potentials η. The edges that the solute changes
//! are kept as they are; the infinite rest is folded onto the boundary states by the Green function.

mod boundary;
mod diffusivity;
mod dyson;
mod equivalent;
mod error_bound;
mod graded;
mod kept;
mod model;
mod point;
mod site_walk;
mod stiff;
mod tensors;
mod weights;

pub use diffusivity::BareWalk;
pub use error_bound::yardsticks_of;
pub use model::{Model, Request};
pub use tensors::{Response, Transport};
pub use weights::{BOLTZMANN, Level, Levels, Weights};
