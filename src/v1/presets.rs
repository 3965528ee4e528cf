//! The presets that the first release's document can hold.

use crate::presets::{self, PresetInfo};
use crate::{Problem, Result};

/// Lists the presets that [`preset`] gives: those of a vacancy. [`all`](presets::all) lists every one.
pub fn presets() -> Vec<PresetInfo> {
    presets::all().into_iter().filter(|info| preset(&info.id).is_ok()).collect()
}

/// The document of a preset, in version 1. [`problem`](presets::problem) gives any.
///
/// ```
/// let problem = latticewalk::presets::preset("ni-si")?;
/// assert_eq!(problem.title.as_deref(), Some("Si in Ni"));
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// `invalid`, listing the presets, if there is none of that name; `unsupported` if it needs version 2.
pub fn preset(id: &str) -> Result<Problem> {
    presets::problem(id)?.try_into()
}
