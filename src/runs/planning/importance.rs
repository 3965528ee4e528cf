//! Which runs matter most: the sensitivity of the result to each energy, as the document now stands.

use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::lists::{self, Numbers};
use crate::solver::Solver;
use crate::transport::BOLTZMANN;

/// A ranking needs few digits.
const ACCURACY: f64 = 1e-3;

/// What raising one energy by kT does, in the direction in which it does most.
#[derive(Clone, Copy)]
pub struct Importance {
    /// The size of the change in ln D.
    pub diffusivity: f64,
    /// The size of the change in the drag ratio.
    pub drag: f64,
}

impl Importance {
    /// Effects that are equal to the digits shown are ordered by the drag.
    pub(super) fn rank(self) -> [i64; 2] {
        [self.diffusivity, self.drag].map(|effect| (effect * 1e3).round() as i64)
    }
}

/// For each class; `None` for all if the document cannot be solved.
pub(super) fn of_classes(
    solver: &mut Solver,
    problem: &Problem,
    geometry: &Geometry,
    energies: &Energies,
    temperature: f64,
) -> Vec<Option<Importance>> {
    let guess = Problem { accuracy: Some(ACCURACY), ..with_guessed_barriers(problem, geometry, energies) };
    let Ok(sensitivity) = solver.sensitivity(&guess, temperature) else {
        return vec![None; energies.levels.len()];
    };
    let mut all = vec![Importance { diffusivity: 0.0, drag: 0.0 }; energies.levels.len()];
    for effect in sensitivity.directions.iter().flat_map(|ranking| &ranking.effects) {
        if let Some(own) = effect.class.and_then(|class| all.get_mut(class)) {
            own.diffusivity = own.diffusivity.max(effect.diffusivity.abs() * BOLTZMANN * temperature);
            own.drag = own.drag.max(effect.drag.abs() * BOLTZMANN * temperature);
        }
    }
    all.into_iter().map(Some).collect()
}

/// A jump whose barrier is still unknown would be left out, or be far the fastest. It takes the mean saddle of those that are known.
fn with_guessed_barriers(problem: &Problem, geometry: &Geometry, energies: &Energies) -> Problem {
    let items = &geometry.catalogue.items;
    let has_numbers = |class: &usize| energies.listed[*class].iter().any(|own| !own.entry.numbers.is_empty());
    let known = geometry
        .catalogue
        .of_role(Role::LoneJump)
        .filter(|class| has_numbers(class) && energies.levels[*class].is_on());
    let saddles: Vec<f64> = known.map(|class| energies.levels[class].energy).collect();
    let mean_saddle = saddles.iter().sum::<f64>() / saddles.len().max(1) as f64;

    let mut guess = problem.clone();
    let needs_guess = |class: &usize| {
        items[*class].role.is_jump() && items[*class].needs_entry(&geometry.alloy) && !has_numbers(class)
    };
    for class in (0..items.len()).filter(|class| energies.lists_jumps && needs_guess(class)) {
        let start = &items[class].ends(energies.is_reversed(class))[0];
        let numbers = Numbers::new(
            Some(mean_saddle - crate::document::energies::weight(start, &energies.levels).energy),
            None,
        );
        for own in &energies.listed[class] {
            lists::replace(&mut guess, &own.entry, &own.entry.member, numbers.clone());
        }
        if energies.listed[class].is_empty() {
            lists::push(&mut guess, geometry.kind(class), &geometry.member(&items[class]), numbers);
        }
    }
    guess
}
