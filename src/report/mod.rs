//! What follows from a solution: diffusivities, fits, principal directions and sensitivities.
//!
//! A number of which nothing is known is NaN, with 0 digits. That is so for all but Dv at a point that has Dv alone
//! or an error of 0.5 or more. JSON has `null` for it, and CSV an empty cell.

mod arrhenius;
mod curves;
mod directions;
mod measured;
mod ratios;
mod reversal;
mod sensitivity;
mod slopes;
pub(crate) mod state;
mod tensors;

pub use arrhenius::Arrhenius;
pub use curves::{Curve, Direction, Report, ReportOptions, report, report_from};
pub use sensitivity::{Effect, Ranking, Sensitivity, sensitivity};
pub use tensors::{Conditions, OnsagerMatrix, PrincipalValue, ShownTensor, Tensors, onsager_matrix, tensors};

/// The significant digits of a value that an absolute error supports; 0 if the value may be zero.
pub fn digits(value: f64, error: f64) -> u32 {
    measured::Component { value, error }.digits()
}
