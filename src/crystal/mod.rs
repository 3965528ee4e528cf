//! The cell, its symmetry, and periodic sets of sites.
//!
//! Positions are fractional in the reduced primitive cell, and vectors are Cartesian in the document's frame.
//! A two-dimensional crystal lies in the plane z = 0 of a three-dimensional one.

mod axes;
mod channels;
pub mod close_packing;
pub mod coordination;
pub mod elements;
mod landmarks;
mod neighbours;
mod nets;
mod orbits;
mod points;
pub mod repeats;
mod span;
pub mod strain;
mod structure;
mod symmetry;
pub mod tensors;
mod vacuum;
mod vector_stars;

pub use channels::{Channel, channels};
pub use neighbours::{Sites, suggested};
pub use nets::Nets;
pub use orbits::{Orbit, Orbits, Place};
pub use span::{Location, Span};
pub use structure::{Atom, InputCell, Structure};
pub use symmetry::Symmetry;
pub use vacuum::Vacuum;
pub use vector_stars::VectorStars;
