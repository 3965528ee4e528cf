//! The problem document: a crystal, a defect, a solute and their energies. Units are Å, eV, THz and K.
//!
//! Every position is fractional in the document's cell, and an entry names its whole symmetry class by any one member.
//! Documents are usually read with [`from_json`]. Their types may gain fields, so to build one in code, start from
//! [`Problem::new`] or a type's `default` and set what you need.

// The document as it is written.
mod elastic_constants;
mod entries;
pub(crate) mod kinds;
pub(crate) mod lists;
mod member;
mod parse;
mod problem;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod schema;
pub(crate) mod spelling;
mod states;
pub(crate) mod versions;
mod written;

// What it means. From here on, a refusal names a path into the document.
pub(crate) mod catalogue;
pub(crate) mod defect;
pub(crate) mod dipoles;
pub(crate) mod elasticity;
pub(crate) mod energies;
pub(crate) mod form;
pub(crate) mod geometry;
pub(crate) mod ideal;
pub(crate) mod loading;
pub(crate) mod located;
pub(crate) mod naming;
pub(crate) mod network;
pub(crate) mod settings;
pub(crate) mod slips;
pub(crate) mod strained;
pub(crate) mod supply;
pub(crate) mod tensors;

pub use elastic_constants::ElasticConstants;
pub use entries::{ExchangeEntry, Inherit, PairEntry, SiteEntry, SoluteJumpEntry, VacancyJumpEntry};
pub use kinds::ClassKind;
pub use member::Member;
pub use parse::from_json;
pub(crate) use parse::present;
pub use problem::{
    Crystal, Defect, Formation, Integration, Method, Network, Position, Problem, Site, Solute, Unlisted,
    Vacancy,
};
pub use states::{AtomMove, DefectJumpEntry, DefectStateEntry, SoluteStateEntry, State};
