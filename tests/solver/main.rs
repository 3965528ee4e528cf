//! The solver, through its public interface.

mod analysis;
mod cases;
mod compounds;
mod derivatives;
mod master_equation;
mod properties;
mod published;
mod random;
mod refusals;
mod stiff;
mod supercells;
mod support;
