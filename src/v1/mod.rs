//! Released types that could not grow, and the functions that take them, as thin conversions. They are public under
//! their old paths alone, and nothing else in the crate uses them.

mod convert;
pub(crate) mod editing;
pub(crate) mod formats;
pub(crate) mod presets;
pub mod problem;
pub(crate) mod report;
pub(crate) mod simulation;
