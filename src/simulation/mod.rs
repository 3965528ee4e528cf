//! Kinetic Monte Carlo: a check on the solver that uses no Green function.
//!
//! One solute and one defect walk in a periodic cell, and every step is a jump. Let a step from
//! state a move the two by d^s and d^v, with mean m_a, and let C_a be the conductance out of a.
//! The walk is reversible, so the mean product of its displacements (Einstein's relation) splits into
//!
//! ```text
//! 2 N_sites L^αβ = Σ_a C_a Cov_a(d^α, d^β) − C_home ⟨A^α ⊗ A^β⟩
//! ```
//!
//! where A is the sum of m over one excursion from a home state and back. The first term is a plain
//! sum; the second holds the correlation between steps, and is simulated. It is far less noisy than
//! the displacements themselves, since m is zero away from the solute. Excursions are independent,
//! so their scatter gives an error bar with no block length to choose.
//!
//! A cell of N sites is off by a term in 1/N. Two cells, one twice as wide as the other, remove
//! it, and the whole of that correction is counted in the error bar.
//!
//! Where no solute moves, the same estimate gives Dv. The defect then walks alone over the states of one primitive cell,
//! and there is no error of size. If symmetry leaves it no drift in any state, the first term is the whole answer.

mod chain;
mod mixing;
mod model;
pub(crate) mod run;
mod supercell;
mod trajectory;
pub(crate) mod types;
mod walker;

pub use self::types::{Hop, Measured, SimulatedCell, SimulationOptions, Trajectory};
// These take the first release's types. The methods of `solver::Solver` with the same names take any problem.
pub use crate::v1::simulation::{Estimate, Simulation, SimulationResult, simulate, trajectory};
