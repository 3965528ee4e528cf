//! Changes to a problem document that need a solver: its network and its form, its five frequencies, its reverse barriers, its dipoles, its solute, its
//! symmetry tolerance and its credit.

pub(crate) mod as_defect;
pub(crate) mod credit;
pub(crate) mod dipoles;
pub(crate) mod five_frequency;
pub(crate) mod network;
pub(crate) mod reverse;
pub(crate) mod shells;
pub(crate) mod solute;
pub(crate) mod tolerance;
