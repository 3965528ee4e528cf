//! The changes that warnings propose, as data, so that a page can offer each in one click.

use serde::Serialize;

use super::Solver;
use crate::document::{Problem, versions};
use crate::error::Result;

/// A value for one field of the document.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Suggestion {
    /// The field: `crystal.tolerance` or `network.cutoff`. The warning that gives the reason has the same path.
    pub path: String,
    /// In Å.
    pub value: f64,
    /// What taking it does, in a few words for a button.
    pub label: String,
}

impl Solver {
    /// The tolerance that gives a symmetry which the cell nearly has, and the cutoff that stays in its layers.
    ///
    /// # Errors
    /// If the crystal or the network is refused.
    pub fn suggestions(&mut self, problem: &Problem) -> Result<Vec<Suggestion>> {
        versions::check_version(problem.version)?;
        let geometry = problem.network.is_some().then(|| self.kept.geometry(problem)).transpose()?;
        let crystal = match &geometry {
            Some(geometry) => geometry.crystal.clone(),
            None => self.kept.crystal(&problem.crystal)?,
        };
        let symmetry = crystal.near_symmetry.as_ref().map(|near| Suggestion {
            path: "crystal.tolerance".into(),
            value: near.tolerance,
            label: format!("Take {}", near.structure.symbol),
        });
        let lists_jumps = problem.vacancy.as_ref().is_some_and(|vacancy| vacancy.jumps.is_some());
        let cutoff = geometry
            .filter(|_| !lists_jumps)
            .and_then(|geometry| geometry.form.as_network()?.crossing.as_ref()?.cutoff);
        let layers = cutoff.map(|value| Suggestion {
            path: "network.cutoff".into(),
            value,
            label: "Stay in the layers".into(),
        });
        Ok(symmetry.into_iter().chain(layers).collect())
    }
}
