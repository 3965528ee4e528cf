//! Which barrier matters: the energies ranked by their effect.

use nalgebra::Matrix3;
use serde::Serialize;

use super::directions::{Directions, Group};
use super::ratios::solute_moves;
use super::slopes::{Slope, along, probe, slopes};
use super::state::{State, at_temperature};
use crate::document::supply::Supply;
use crate::document::{ClassKind, Problem};
use crate::math::order::{real, sorted_by_key};
use crate::solver::Solver;
use crate::solver::results::Origin;
use crate::{Error, Result, Warning};

/// The effect of every energy at one temperature.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sensitivity {
    /// In K.
    pub temperature: f64,
    /// Whose diffusivity is ranked.
    pub of: Mover,
    /// One ranking for each principal direction.
    pub directions: Vec<Ranking>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// Whose diffusivity is the result that matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mover {
    /// The solute's, or a tracer's.
    Solute,
    /// The lone defect's Dv, where there is no solute that moves.
    Defect,
}

impl Mover {
    pub(super) fn of(problem: &Problem, states: &[State]) -> Self {
        let solute_moves = states.iter().any(|state| !state.point.drag.is_empty());
        if solute_moves || problem.defect.is_none() { Self::Solute } else { Self::Defect }
    }
}

/// The effects along one principal direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Ranking {
    /// As in `isotropic` or `∥ z`.
    pub label: String,
    /// The largest effect on the diffusivity first.
    pub effects: Vec<Effect>,
}

/// What raising one energy or barrier does. Other listed numbers stay, and interpolated ones follow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Effect {
    /// Index in the analysis's `classes`; absent for the formation energy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<usize>,
    /// The class's kind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<ClassKind>,
    /// The class's label.
    pub label: String,
    /// Where its number comes from.
    pub origin: Origin,
    /// d ln D / dE of the solute, or d ln Dv / dE, per eV.
    pub diffusivity: f64,
    /// d drag / dE, per eV.
    pub drag: f64,
    /// Its place by the size of `drag`, from 1.
    pub drag_rank: usize,
}

impl Solver {
    /// Ranks the energies, listed or interpolated, by their effect at one temperature.
    ///
    /// # Errors
    /// Those of [`Solver::solve`], and `invalid` if the solute's diffusivity is zero or has no digit.
    /// Where `solve` gives a vacancy on a network Dv alone, it is `disconnected` on chains and `too-large` for a temperature that is too low.
    pub fn sensitivity(&mut self, problem: &Problem, temperature: f64) -> Result<Sensitivity> {
        let problem = at_temperature(problem, temperature)?;
        let mut solution = self.solve(&problem)?;
        let state = [State::new(solution.points.remove(0))];
        let of = Mover::of(&problem, &state);
        if of == Mover::Solute && state[0].point.has_solute() && !state[0].lss.is_known() {
            return Err(nothing_to_rank(&state[0]));
        }
        let (classes, mut slopes) = slopes(self, &problem)?;
        // Dv is per defect and far from any solute, so only the lone defect's own classes bear on it.
        let bears_on_dv =
            |slope: &Slope| slope.class.is_some_and(|class| !classes[class].kind.role().is_of_solute());
        slopes[0].retain(|slope| of == Mover::Solute || bears_on_dv(slope));
        let Directions { frames, groups } = Directions::new(&problem.crystal, &state, &[probe(&slopes[0])]);

        let formation = format!("{} formation", Supply::of(&problem).section);
        let rank = |Group { label, column, .. }| {
            let tensor = if of == Mover::Solute { state[0].lss } else { state[0].dv };
            let size = Some(tensor.on(&frames[0]).at(column, column)).filter(|own| own.has_size())?.value;
            let effect = |slope: &Slope| {
                let diffusivity = match of {
                    Mover::Solute => along(&slope.lss, &frames[0], column) / size + slope.ln_concentration,
                    Mover::Defect => along(&slope.dv, &frames[0], column) / size,
                };
                let named = slope.class.map(|index| &classes[index]);
                Effect {
                    class: slope.class,
                    kind: named.map(|class| class.kind),
                    label: named.map_or(&formation, |class| &class.label).clone(),
                    origin: named.map_or(Origin::Listed, |class| class.origin),
                    diffusivity,
                    drag: along(&slope.drag, &frames[0], column),
                    drag_rank: 0,
                }
            };
            Some(Ranking { label, effects: ranked(&slopes[0].iter().map(effect).collect::<Vec<_>>()) })
        };
        let directions: Vec<_> = groups.into_iter().filter_map(rank).collect();
        if directions.is_empty() {
            return Err(nothing_to_rank(&state[0]));
        }
        Ok(Sensitivity { temperature, of, directions, warnings: solution.warnings })
    }
}

/// Why the solute has no diffusivity whose changes could be ranked.
fn nothing_to_rank(state: &State) -> Error {
    let moves = |axis| solute_moves(&state.point, &Matrix3::identity(), axis);
    if state.lss.is_known() && !state.point.drag.is_empty() && !(0..state.dimension()).any(moves) {
        let message = "The solute cannot move, so no energy matters. Turn on the jumps that it needs.";
        return Error::invalid("solute", message);
    }
    let message = format!(
        "At {} K the diffusivity has no sure digit, or is too small for a number. Raise the temperature.",
        state.point.temperature
    );
    Error::invalid("temperature", message)
}

fn ranked(effects: &[Effect]) -> Vec<Effect> {
    let mut by_drag = sorted_by_key(effects, |effect| -real(effect.drag.abs()));
    by_drag.iter_mut().zip(1..).for_each(|(effect, rank)| effect.drag_rank = rank);
    sorted_by_key(&by_drag, |effect| -real(effect.diffusivity.abs()))
}
