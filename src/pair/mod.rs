//! The defect with one solute, as a circuit.
//!
//! The paper's eq. (16) is a sum over the states and jumps of the whole crystal. By translation (its eq. 73) the solute
//! can be kept in cell 0, so a *pair* is the solute's position, and the defect's state and cell. Pairs are the nodes of a
//! circuit, and each jump between them is an edge with a conductance c and two displacements, d^s and d^v:
//!
//! ```text
//! L^αβ = min over η of  Σ_edges c (d^α + Δη^α) ⊗ (d^β + Δη^β) / N
//! ```
//!
//! The circuit is endless, but far from the solute it is the lone defect's graph. So it is cut in two. The *inside* has
//! every edge that the solute changes, and is written out. The *outside* is left to the Green function, and the nodes
//! where the two meet are *ports*.
//!
//! [`Alloy`] has the rules, [`PairSpace`] finds the inside, and [`Circuit`] is what `transport` gets.

mod alloy;
mod census;
mod circuit;
mod sheets;
mod space;

pub use alloy::{Alloy, Lone, Pair, Standing};
pub use census::{Census, Overlap};
pub use circuit::Circuit;
pub use space::{PairSpace, Reach};
