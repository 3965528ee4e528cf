//! Supercells out to a DFT code, and its runs back in. Every energy here is invented, but for those of `cases/runs`.

mod archives;
mod cells;
mod doubts;
#[path = "../files/support.rs"]
#[allow(dead_code, reason = "the tests of files use the rest")]
mod files;
mod inference;
mod outputs;
mod program;
mod round_trip;
mod samples;
#[path = "../strain/straining.rs"]
#[allow(dead_code, reason = "the tests of strain use the rest")]
mod straining;
mod supercells;
#[path = "../defects/support.rs"]
#[allow(dead_code, reason = "the tests of defects use the rest")]
mod support;
mod vibrations;
