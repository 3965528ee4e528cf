//! The five-frequency model of fcc, as a form: ten numbers to a document and back.

use serde::{Deserialize, Serialize};

use super::entries::{self, Numbers, tidy};
use crate::problem::results::{Class, ClassKind};
use crate::{Error, Problem, Result, Solver};

/// The rate frequency · exp(−barrier/kT).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Rate {
    /// In eV.
    pub barrier: f64,
    /// In THz.
    pub frequency: f64,
}

/// The rates of a solute that touches only its first neighbours in fcc.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct FiveFrequencies {
    /// The bare vacancy's jump.
    pub w0: Rate,
    /// Its swing from one first neighbour of the solute to another.
    pub w1: Rate,
    /// Its exchange with the solute.
    pub w2: Rate,
    /// Its jumps away from the solute.
    pub w3: Rate,
    /// Its jumps toward the solute. With ω3, they set the binding.
    pub w4: Rate,
}

/// The five frequencies of a document, or `None` if they cannot describe it.
///
/// # Errors
/// Those of [`Solver::analyze`].
pub fn five_frequencies(solver: &mut Solver, problem: &Problem) -> Result<Option<FiveFrequencies>> {
    let Some(classes) = fcc_classes(solver, problem)? else { return Ok(None) };
    let rate = |class: &Class, reversed: bool| {
        let numbers = Numbers::of_class(class, reversed);
        Some(Rate { barrier: tidy(numbers.energy?), frequency: tidy(numbers.factor?) })
    };
    let mut rates: [Vec<Option<Rate>>; 5] = Default::default();
    for class in &classes {
        // With one shell, a jump's end is a class only if it is a first neighbour.
        match (class.kind, class.start.is_some(), class.end.is_some()) {
            (ClassKind::VacancyJump, ..) => rates[0].push(rate(class, false)),
            (ClassKind::SoluteJump, true, true) => rates[1].push(rate(class, false)),
            (ClassKind::Exchange, ..) => rates[2].push(rate(class, false)),
            (ClassKind::SoluteJump, outward, _) => {
                rates[3].push(rate(class, !outward));
                rates[4].push(rate(class, outward));
            }
            _ => {}
        }
    }
    let same = |a: Rate, b: Rate| {
        (a.barrier - b.barrier).abs() < 1e-12 && (a.frequency - b.frequency).abs() <= 1e-12 * a.frequency
    };
    let common = |rates: &Vec<Option<Rate>>| {
        let first = (*rates.first()?)?;
        rates.iter().all(|rate| rate.is_some_and(|rate| same(first, rate))).then_some(first)
    };
    let one_shell = classes.iter().filter(|class| class.kind == ClassKind::Pair).count() == 1;
    Ok(match rates.each_ref().map(common) {
        [Some(w0), Some(w1), Some(w2), Some(w3), Some(w4)] if one_shell => {
            Some(FiveFrequencies { w0, w1, w2, w3, w4 })
        }
        _ => None,
    })
}

/// An fcc document with these rates in place of its own, and one shell.
///
/// # Errors
/// `invalid` if the network is not fcc with first-neighbour jumps, or a rate is out of range.
pub fn with_five_frequencies(
    solver: &mut Solver,
    problem: &Problem,
    rates: FiveFrequencies,
) -> Result<Problem> {
    let FiveFrequencies { w0, w1, w2, w3, w4 } = rates;
    for (index, Rate { barrier, frequency }) in [w0, w1, w2, w3, w4].into_iter().enumerate() {
        if !barrier.is_finite() {
            return Err(Error::invalid(format!("w{index}.barrier"), "Give a barrier in eV."));
        }
        // The swing and the exchange may be turned off; the rest are needed to diffuse and to bind.
        if !(frequency.is_normal() && frequency > 0.0 || frequency == 0.0 && matches!(index, 1 | 2)) {
            return Err(Error::invalid(
                format!("w{index}.frequency"),
                format!("Give a frequency above 0 THz, not {frequency}."),
            ));
        }
    }
    let mut problem = problem.clone();
    entries::remove(&mut problem, &|kind, _| !matches!(kind, ClassKind::VacancySite | ClassKind::SoluteSite));
    problem.solute.get_or_insert_default().shells = Some(1);
    let classes = fcc_classes(solver, &problem)?.ok_or_else(|| {
        Error::invalid(
            "network",
            "Five frequencies describe only fcc with first-neighbour jumps. Choose that.",
        )
    })?;
    for class in &classes {
        let Rate { barrier, frequency } = match (class.kind, class.start.is_some(), class.end.is_some()) {
            (ClassKind::VacancyJump, ..) => w0,
            (ClassKind::SoluteJump, true, true) => w1,
            (ClassKind::Exchange, ..) => w2,
            (ClassKind::SoluteJump, true, false) => w3,
            (ClassKind::SoluteJump, ..) => w4,
            // By detailed balance, the pair's weight is ω4/ω3.
            (ClassKind::Pair, ..) => {
                Rate { barrier: tidy(w4.barrier - w3.barrier), frequency: w4.frequency / w3.frequency }
            }
            _ => continue,
        };
        entries::push(
            &mut problem,
            class.kind,
            &class.member,
            Numbers { energy: Some(barrier), factor: Some(frequency) },
        );
    }
    Ok(problem)
}

fn fcc_classes(solver: &mut Solver, problem: &Problem) -> Result<Option<Vec<Class>>> {
    let analysis = solver.analyze(problem)?;
    Ok(analysis.network.is_some_and(|network| network.five_frequency).then_some(analysis.classes))
}
