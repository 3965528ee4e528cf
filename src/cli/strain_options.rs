//! The options that put a strain on a problem.

use super::arguments::Common;
use crate::crystal::tensors::{COMPONENTS, VOIGT, voigt_index, voigt_indices};
use crate::document::{ElasticConstants, Problem};
use crate::formats::text::{number, plain_punctuation};
use crate::{Error, Result};

/// A symmetric tensor, in Voigt's order.
#[derive(Clone)]
pub(super) struct Components([f64; 6]);

/// As in `a=1,b=2`, with no name twice.
fn named_numbers(text: &str) -> Option<Vec<(String, f64)>> {
    let mut all: Vec<(String, f64)> = Vec::new();
    for item in plain_punctuation(text).split([',', ' ', ';']).filter(|item| !item.is_empty()) {
        let (name, value) =
            item.split_once('=').filter(|(name, _)| all.iter().all(|known| known.0 != *name))?;
        all.push((name.to_owned(), number(value)?));
    }
    Some(all).filter(|all| !all.is_empty())
}

/// They go by name, since a list of six would leave open whether its shears are doubled.
pub(super) fn components(text: &str) -> std::result::Result<Components, &'static str> {
    const MEND: &str = "give each component once and by name, as in xx=0.01,xy=0.002";
    let mut given = [None; 6];
    for (name, value) in named_numbers(text).ok_or(MEND)? {
        let (i, j) = VOIGT[COMPONENTS.iter().position(|own| own.eq_ignore_ascii_case(&name)).ok_or(MEND)?];
        if given[voigt_index(i, j)].replace(value).is_some_and(|earlier| earlier != value) {
            return Err(MEND);
        }
    }
    Ok(Components(given.map(Option::unwrap_or_default)))
}

pub(super) fn constants(text: &str) -> std::result::Result<ElasticConstants, &'static str> {
    let named =
        named_numbers(text).ok_or("give each constant once and by name, as in C11=243,C12=145,C44=116")?;
    Ok(ElasticConstants::Named(named.into_iter().collect()))
}

impl Components {
    /// For the crystal of a problem. `flag` is the option that gave them.
    pub fn rows(&self, problem: &Problem, flag: &str) -> Result<Vec<Vec<f64>>> {
        let dimension = problem.crystal.lattice.len().min(3);
        let within = voigt_indices(6, dimension);
        if (0..6).any(|component| !within.contains(&component) && self.0[component] != 0.0) {
            return Err(Error::invalid(flag, "The crystal has two dimensions. Give only xx, yy and xy."));
        }
        Ok((0..dimension).map(|i| (0..dimension).map(|j| self.0[voigt_index(i, j)]).collect()).collect())
    }
}

/// A strain, stress or pressure takes the place of whichever of them the document has.
pub(super) fn set_strain(problem: &mut Problem, common: &Common) -> Result<()> {
    let Common { strain, stress, pressure, elastic_constants, .. } = common;
    if strain.is_some() || stress.is_some() || pressure.is_some() {
        problem.strain = strain.as_ref().map(|own| own.rows(problem, "--strain")).transpose()?;
        problem.stress = stress.as_ref().map(|own| own.rows(problem, "--stress")).transpose()?;
        problem.pressure = *pressure;
        problem.version = problem.version.max(2);
    }
    if elastic_constants.is_some() {
        problem.elastic_constants.clone_from(elastic_constants);
        problem.version = problem.version.max(2);
    }
    Ok(())
}
