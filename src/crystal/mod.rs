//! The cell, its symmetry, and the network of sites and jumps.
//!
//! Positions are fractional in the reduced primitive cell, and vectors are Cartesian in the document's frame.
//! A two-dimensional crystal lies in the plane z = 0 of a three-dimensional one.

mod channels;
pub mod elements;
mod landmarks;
mod neighbours;
mod nets;
mod network;
mod orbits;
pub mod repeats;
mod structure;
mod vacuum;
mod vector_stars;

pub use channels::{Channel, channels};
pub use neighbours::{Sites, suggested};
pub use nets::Nets;
pub use network::{Network, Pair, too_many_sites};
pub use orbits::{Orbits, Place};
pub use structure::{InputCell, Structure};
pub use vacuum::Vacuum;
pub use vector_stars::VectorStars;
