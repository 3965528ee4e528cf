//! Documents with a `defect`, and the mechanisms that write them.

mod cases;
mod mechanisms;
mod properties;
mod published;
mod refusals;
mod results;
mod simulation;
mod support;
mod worksheets;
