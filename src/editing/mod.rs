//! Changes to a problem document that need a solver: its network, its five frequencies, its dipoles, its symmetry tolerance and its credit.

pub(crate) mod credit;
pub(crate) mod dipoles;
pub(crate) mod five_frequency;
pub(crate) mod network;
pub(crate) mod tolerance;
