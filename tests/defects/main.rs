//! Documents with a `defect`, and the mechanisms that write them.

mod cases;
mod editing;
mod extremes;
mod labels;
mod mechanisms;
mod neighbours;
mod pathways;
mod properties;
mod published;
mod refusals;
mod results;
mod simulation;
mod support;
mod worksheets;
