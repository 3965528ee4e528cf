//! Changes to a problem document: its entries, its network and its symmetry tolerance.

pub(crate) mod entries;
pub(crate) mod five_frequency;
pub(crate) mod network;
pub(crate) mod tolerance;
