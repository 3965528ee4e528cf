//! A jump given by its reverse barrier. Its entry is turned round, so that the number which was typed is the one that stays.

use serde::Deserialize;

use super::dipoles::keep_dipoles;
use crate::document::energies::Energies;
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry, Numbers};
use crate::document::{Problem, present};
use crate::solver::Solver;
use crate::{Error, Result};

/// The numbers of a class of jumps, against the direction that the analysis shows.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ReverseRate {
    /// Its index in the analysis's `classes`.
    pub class: usize,
    /// In eV.
    pub barrier: f64,
    /// In THz. By default it stays as it is: given, or inherited.
    #[serde(default, deserialize_with = "present")]
    pub frequency: Option<f64>,
}

impl ReverseRate {
    /// With the frequency as it is.
    pub fn new(class: usize, barrier: f64) -> Self {
        Self { class, barrier, frequency: None }
    }
}

impl Solver {
    /// The label that each of the analysis's classes has when it is run the other way.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`].
    pub fn reverse_labels(&mut self, problem: &Problem) -> Result<Vec<String>> {
        let geometry = self.kept.geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let reversed: Vec<bool> =
            (0..energies.listed.len()).map(|class| !energies.is_reversed(class)).collect();
        Ok(geometry.form.labels(&geometry, &reversed))
    }

    /// The document with some jumps listed the other way, at these rates.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` for an index that is not a jump's.
    pub fn with_reverse_rates(&mut self, problem: &Problem, rates: &[ReverseRate]) -> Result<Problem> {
        let classes = self.analyze(problem)?.classes;
        let geometry = self.kept.geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let mut turned = problem.clone();
        for (number, rate) in rates.iter().enumerate() {
            let is_repeated = rates[..number].iter().any(|earlier| earlier.class == rate.class);
            let class = classes
                .get(rate.class)
                .filter(|class| class.kind.is_jump() && !is_repeated)
                .ok_or_else(|| {
                    Error::invalid(
                        format!("[{number}].class"),
                        "Give the index of a jump among the analysis's classes, once.",
                    )
                })?;
            let item = &geometry.catalogue.items[rate.class];
            let can_inherit = item.role == Role::PairJump && !item.needs_entry(&geometry.alloy);
            let given = if can_inherit {
                Some(class.listed_numbers(problem))
            } else {
                class.written_numbers(problem)
            };
            let held = given.and_then(|given| given.factor).and(class.reverse_frequency);
            let numbers = Numbers::new(Some(rate.barrier), rate.frequency.or(held));
            let numbers = if can_inherit { numbers.inheriting() } else { numbers };
            let member = geometry.form.member(&geometry, item, !energies.is_reversed(rate.class));
            // An entry keeps its place, since a defect's classes come in the order of their entries.
            match class.entries.first().and_then(|&index| lists::entry(problem, class.kind, index)) {
                Some(entry) => lists::replace(&mut turned, &entry, &member, numbers),
                None => drop(lists::push(&mut turned, class.kind, &member, numbers)),
            }
        }
        let is_second_entry = |entry: &Entry| {
            let mut own =
                rates.iter().map(|rate| &classes[rate.class]).filter(|class| class.kind == entry.kind);
            own.any(|class| class.entries.iter().skip(1).any(|&index| index == entry.index))
        };
        lists::remove(&mut turned, &is_second_entry);
        keep_dipoles(self, problem, &mut turned)?;
        Ok(turned)
    }
}
