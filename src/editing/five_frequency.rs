//! The five-frequency model of fcc, as a form: ten numbers to a document and back.

use serde::{Deserialize, Serialize};

use super::dipoles::keep_dipoles;
use crate::document::kinds::Role;
use crate::document::lists::{self, Numbers, tidy};
use crate::document::{ClassKind, Problem, present};
use crate::solver::Solver;
use crate::solver::results::Class;
use crate::{Error, Result};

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
        let numbers = class.numbers(reversed);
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
    let [w0, w1, w2, w3, w4] = [w0, w1, w2, w3, w4]
        .map(|Rate { barrier, frequency }| ListedRate { barrier: Some(barrier), frequency: Some(frequency) });
    with_listed_frequencies(solver, problem, ListedFrequencies { w0, w1, w2, w3, w4 })
}

/// The numbers of a rate that are given. The others follow from the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub(crate) struct ListedRate {
    /// In eV.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    barrier: Option<f64>,
    /// In THz.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    frequency: Option<f64>,
}

/// The five frequencies as far as they are given. ω1 to ω3 are otherwise interpolated, and ω4 is ω3 with no binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub(crate) struct ListedFrequencies {
    w0: ListedRate,
    w1: ListedRate,
    w2: ListedRate,
    w3: ListedRate,
    w4: ListedRate,
}

/// Those of [`five_frequencies`] that the document gives. ω4 is given where the pair's energy or prefactor is.
#[cfg(target_arch = "wasm32")]
pub(crate) fn listed_frequencies(
    solver: &mut Solver,
    problem: &Problem,
) -> Result<Option<ListedFrequencies>> {
    let (Some(rates), Some(classes)) = (five_frequencies(solver, problem)?, fcc_classes(solver, problem)?)
    else {
        return Ok(None);
    };
    let mut listed = ListedFrequencies::default();
    for class in &classes {
        let held = || class.written_numbers(problem).unwrap_or_default();
        let (slot, rate, given) = match (class.kind, class.start.is_some() && class.end.is_some()) {
            (ClassKind::VacancyJump, _) => (&mut listed.w0, rates.w0, held()),
            (ClassKind::SoluteJump, true) => (&mut listed.w1, rates.w1, class.listed_numbers(problem)),
            (ClassKind::Exchange, _) => (&mut listed.w2, rates.w2, class.listed_numbers(problem)),
            (ClassKind::SoluteJump, false) => (&mut listed.w3, rates.w3, class.listed_numbers(problem)),
            (ClassKind::Pair, _) => (&mut listed.w4, rates.w4, held()),
            _ => continue,
        };
        slot.barrier = slot.barrier.or(given.energy.and(Some(rate.barrier)));
        slot.frequency = slot.frequency.or(given.factor.and(Some(rate.frequency)));
    }
    Ok(Some(listed))
}

/// As [`with_five_frequencies`], where a number that is not given stays inherited.
pub(crate) fn with_listed_frequencies(
    solver: &mut Solver,
    problem: &Problem,
    rates: ListedFrequencies,
) -> Result<Problem> {
    let ListedFrequencies { w0, w1, w2, w3, w4 } = rates;
    for (index, ListedRate { barrier, frequency }) in [w0, w1, w2, w3, w4].into_iter().enumerate() {
        if barrier.is_some_and(|barrier| !barrier.is_finite()) {
            return Err(Error::invalid(format!("w{index}.barrier"), "Give a barrier in eV."));
        }
        // The swing and the exchange may be turned off; the rest are needed to diffuse and to bind.
        let is_allowed = |f: &f64| (f.is_normal() && *f > 0.0) || (*f == 0.0 && matches!(index, 1 | 2));
        if let Some(frequency) = frequency.filter(|frequency| !is_allowed(frequency)) {
            let message = format!("Give a frequency above 0 THz, not {frequency}.");
            return Err(Error::invalid(format!("w{index}.frequency"), message));
        }
    }
    let (before, mut problem) = (problem, problem.clone());
    lists::clear(&mut problem, &|entry| !matches!(entry.kind.role(), Role::LoneState | Role::SoluteSite));
    let solute = problem.solute.get_or_insert_default();
    (solute.shells, solute.neighbours) = (Some(1), None);
    let classes = fcc_classes(solver, &problem)?.ok_or_else(|| {
        Error::invalid(
            "network",
            "Five frequencies describe only fcc with first-neighbour jumps. Choose that.",
        )
    })?;
    for class in &classes {
        let mut member = class.member.clone();
        let ListedRate { barrier, frequency } = match (class.kind, class.start.is_some(), class.end.is_some())
        {
            (ClassKind::VacancyJump, ..) => w0,
            (ClassKind::SoluteJump, true, true) => w1,
            (ClassKind::Exchange, ..) => w2,
            (ClassKind::SoluteJump, true, false) => w3,
            (ClassKind::SoluteJump, ..) => {
                std::mem::swap(&mut member.from, &mut member.to);
                w3
            }
            (ClassKind::Pair, ..) => binding(w0, w3, w4),
            _ => continue,
        };
        let numbers = Numbers::new(barrier, frequency);
        if !numbers.is_empty() {
            let numbers = if class.kind.role() == Role::PairJump { numbers.inheriting() } else { numbers };
            lists::push(&mut problem, class.kind, &member, numbers);
        }
    }
    keep_dipoles(solver, before, &mut problem)?;
    Ok(problem)
}

/// The pair's energy and prefactor. By detailed balance its weight is ω4/ω3; and where ω3 is interpolated,
/// ω3 ω4 = ω0², which makes that (ω4/ω0)².
fn binding(w0: ListedRate, w3: ListedRate, w4: ListedRate) -> ListedRate {
    let energy =
        |toward: f64| w3.barrier.map_or(2.0 * (toward - w0.barrier.unwrap_or(0.0)), |away| toward - away);
    let prefactor = |toward: f64| {
        w3.frequency.map_or((toward / w0.frequency.unwrap_or(1.0)).powi(2), |away| toward / away)
    };
    ListedRate { barrier: w4.barrier.map(energy).map(tidy), frequency: w4.frequency.map(prefactor) }
}

fn fcc_classes(solver: &mut Solver, problem: &Problem) -> Result<Option<Vec<Class>>> {
    let analysis = solver.analyze(problem)?;
    Ok(analysis.network.is_some_and(|network| network.five_frequency).then_some(analysis.classes))
}
