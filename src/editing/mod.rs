//! Changes to a problem document: its entries, its network, its symmetry tolerance and its credit.

pub(crate) mod credit;
pub(crate) mod entries;
pub(crate) mod five_frequency;
pub(crate) mod network;
pub(crate) mod tolerance;
