//! What follows from a solution: diffusivities, fits, principal directions and sensitivities.
//!
//! A number of which nothing is known is NaN, with 0 digits. That is so for all but Dv at a point that has Dv alone
//! or an error of 0.5 or more. JSON has `null` for it, and CSV an empty cell.

mod arrhenius;
pub(crate) mod curves;
mod directions;
pub(crate) mod elastodiffusion;
pub(crate) mod friction;
mod measured;
pub(crate) mod ranking;
mod ratios;
mod reversal;
mod slopes;
pub(crate) mod state;
mod tensors;

pub use arrhenius::Arrhenius;
pub use curves::{Curve, ReportOptions};
pub use friction::FrictionOptions;
pub use tensors::{Conditions, OnsagerMatrix, PrincipalValue, ShownTensor, Tensors};

// These take the first release's types. The methods of `solver::Solver` with the same names take any problem.
pub use crate::v1::report::{
    Direction, Effect, Ranking, Report, Sensitivity, onsager_matrix, report, sensitivity, tensors,
};

/// The significant digits of a value that an absolute error supports; 0 if the value may be zero.
pub fn digits(value: f64, error: f64) -> u32 {
    measured::Component { value, error }.digits()
}
