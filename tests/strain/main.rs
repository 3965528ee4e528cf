//! Dipoles, finite strain, the response to a small one, and what people quote of it.

mod cases;
mod cold;
mod documents;
mod progress;
mod properties;
mod published;
mod quoted;
mod straining;
#[path = "../defects/support.rs"]
#[allow(dead_code, reason = "the tests of defects use the rest")]
mod support;
mod worksheets;
