//! Transport when the bare rates are very unequal.
//!
//! A bound on each value of G is then of no use, since the Dyson step may magnify the worst case by the square of the
//! rates' ratio. The cubature's errors are not of that kind: they are those of a slightly different outside. So the
//! error is found by solving the whole problem with two rules and comparing the tensors.
//!
//! Rounding *is* magnified, and is bounded as usual. Where doubles leave too little, the outside is folded in again in
//! longer floats, as [equivalent resistors](super::equivalent).

use std::sync::OnceLock;

use super::equivalent::{Fold, Outside, Resistor};
use super::kept::Kept;
use super::model::Request;
use super::point::{Channels, Estimate};
use super::tensors::Transport;
use super::weights::Weights;
use crate::green::{Green, Integrand};
use crate::math::real::Precision;
use crate::math::relative_to_truth;

/// Each rule is made for an error this much smaller than the last. The two results then differ by about the coarser
/// one's error, which is given as the finer one's.
const REFINEMENT: f64 = 30.0;
/// A rule's error is taken to be at least this many times what it was made for. It is usually far less.
const CAUTION: f64 = 15.0;
/// No rule is made for a smaller error.
const FINEST_TOLERANCE: f64 = 1e-16;
/// No rule is made for a larger error. Below it, errors fall steadily enough for two rules to be compared.
const COARSEST_TOLERANCE: f64 = 1e-3;
/// Longer floats are not used to get below this, as the rounding of the energies is not far off.
pub const FINEST_ACCURACY: f64 = 1e-11;
/// What the cubature in doubles loses to rounding, in units of √(G_aa G_bb).
const GREEN_ROUNDING: f64 = 2e-15;
/// The multiplications of doubles that one rule may take for the accuracy that was asked for: some seconds.
const USUAL_WORK: f64 = 3e10;
/// The accuracy that is worth far more than that.
const THREE_DIGITS: f64 = 5e-4;
/// What one rule may take for three digits: some minutes.
const MOST_WORK: f64 = 3e12;
/// The cube of the number of boundary states whose matrices in long floats still fit in some hundred MB.
const MOST_FOLDING_WORK: f64 = 3e9;

/// What is shared by all temperatures and threads.
pub struct Stiff {
    on: Vec<bool>,
    /// The multiplications that folding in the outside takes.
    folding_work: f64,
    outside: OnceLock<Outside>,
    values: Kept<f64>,
    resistors: Kept<Resistor>,
}

impl Stiff {
    /// For the classes of bare jumps marked in `on`.
    pub fn new(on: &[bool], folding_work: f64) -> Self {
        Self {
            on: on.to_vec(),
            folding_work,
            outside: OnceLock::new(),
            values: Kept::new(),
            resistors: Kept::new(),
        }
    }

    /// One coarse solution in doubles shows how much they lose to rounding. If that leaves room for the accuracy, finer
    /// rules follow in doubles, and otherwise in longer floats. Where the first choice falls short, the other is tried.
    pub fn solve(&self, job: &mut Job, green: &Green) -> Transport {
        let accuracy = job.request.accuracy;
        let integrand = green.integrand(job.conductances);
        let mut in_doubles = InDoubles { stiff: self, integrand: &integrand, job };
        let Some(tolerance) = affordable_tolerance(accuracy, |tolerance| integrand.work(tolerance)) else {
            return without_digits(in_doubles.estimate(COARSEST_TOLERANCE));
        };
        let first = in_doubles.estimate(tolerance);
        let rounding = in_doubles.rounding(&first, tolerance / REFINEMENT);
        // The rounding of the energies themselves is the same in any floats.
        let unavoidable = in_doubles.job.weights.rounding * first.bound.excess;
        let doubles_will_do =
            rounding <= (accuracy.max(FINEST_ACCURACY) / 2.5).max(2.0 * unavoidable.min(THREE_DIGITS));
        if doubles_will_do {
            // Rounding grows a little as the rules get finer, and may spoil the result after all.
            let result = refined(&mut in_doubles, first, tolerance, accuracy);
            let is_spoilt = result.rounding_matters
                && result.error > accuracy.max(FINEST_ACCURACY).max(4.0 * unavoidable);
            let second_try = is_spoilt.then(|| self.in_long_floats(in_doubles.job, result.error)).flatten();
            return second_try.filter(|better| better.error < result.error).unwrap_or(result);
        }
        let result = self.in_long_floats(in_doubles.job, rounding);
        let result = result.filter(|result| result.error <= accuracy.max(rounding) && result.is_finite());
        result.unwrap_or_else(|| refined(&mut in_doubles, first, tolerance, accuracy))
    }

    /// `None` if that would take too long, or do no better than the error `to_beat`.
    fn in_long_floats(&self, job: &mut Job, to_beat: f64) -> Option<Transport> {
        let Request { network, space, accuracy, .. } = *job.request;
        // The terms that cancel are the spread of the rates to the power 1 for layers, 1.5 for chains and 2 for cages.
        let bits =
            (1.5 * job.weights.ln_spreads().0 - accuracy.max(FINEST_ACCURACY).ln()) / 2_f64.ln() + 24.0;
        let precision = Precision::with_bits(bits);
        let budget = if to_beat > THREE_DIGITS { MOST_WORK } else { USUAL_WORK };
        if self.folding_work * precision.cost() > budget || self.folding_work > MOST_FOLDING_WORK {
            return None;
        }
        let outside = self.outside.get_or_init(|| Outside::new(network, space, &self.on));
        let integrand = &outside.green.integrand(job.conductances);
        let mut method = InLongFloats { stiff: self, outside, integrand, precision, job };
        let tolerance = affordable_tolerance(accuracy, |tolerance| method.work(tolerance))?;
        if tolerance > to_beat {
            return None;
        }
        let first = method.estimate(tolerance);
        // What rounding is left is not that of the boundary, which is all that a wider shell would mend.
        Some(Transport { rounding_matters: false, ..refined(&mut method, first, tolerance, accuracy) })
    }
}

/// One temperature.
pub struct Job<'a> {
    /// What is asked.
    pub request: &'a Request<'a>,
    /// At this temperature.
    pub weights: &'a Weights,
    /// Of the bare jumps.
    pub conductances: &'a [f64],
    /// The equations.
    pub channels: Channels,
}

/// A way to solve with a rule of any tolerance.
trait Method {
    fn estimate(&mut self, tolerance: f64) -> Estimate;
    /// The error that is not the rule's own.
    fn rounding(&self, estimate: &Estimate, tolerance: f64) -> f64;
    /// In multiplications of doubles.
    fn work(&self, tolerance: f64) -> f64;
}

/// The tolerance of the first rule: what the accuracy needs, or the nearest to it that the budget allows.
fn affordable_tolerance(accuracy: f64, work: impl Fn(f64) -> f64) -> Option<f64> {
    let mut tolerance = accuracy.clamp(FINEST_TOLERANCE, COARSEST_TOLERANCE);
    while tolerance < THREE_DIGITS && work(tolerance / REFINEMENT) > USUAL_WORK {
        tolerance = (tolerance * REFINEMENT).min(THREE_DIGITS);
    }
    (work(tolerance / REFINEMENT) <= MOST_WORK).then_some(tolerance)
}

/// Goes on to finer rules until two agree, they stop improving, or the next would pass the budget.
fn refined(method: &mut dyn Method, mut last: Estimate, mut tolerance: f64, accuracy: f64) -> Transport {
    let mut last_change = f64::INFINITY;
    loop {
        // An element that is far larger than its yardstick needs a rule that is finer by as much.
        let wanted = (accuracy / last.bound.excess).max(FINEST_TOLERANCE);
        if wanted < tolerance / REFINEMENT && method.work(wanted / REFINEMENT) < USUAL_WORK {
            (last, tolerance) = (method.estimate(wanted), wanted);
        }
        tolerance /= REFINEMENT;
        let estimate = method.estimate(tolerance);
        let rounding = method.rounding(&estimate, tolerance);
        // Two rules may agree by chance, so the finer is never trusted past what it was made for.
        let change = estimate.distance(&last).max(CAUTION * tolerance * estimate.bound.excess);
        // Results that have stopped improving may each be further from the truth than from each other.
        let error =
            relative_to_truth(rounding + if change > 0.7 * last_change { 4.0 * change } else { change });

        let budget = if error > 2.0 * THREE_DIGITS { MOST_WORK } else { USUAL_WORK };
        let only_rounding_is_left =
            rounding > accuracy / 2.0 && change < rounding || tolerance < FINEST_TOLERANCE;
        if error <= accuracy
            || only_rounding_is_left
            || !rounding.is_finite()
            || method.work(tolerance / REFINEMENT) > budget
        {
            let rounding_matters = rounding >= change;
            return Transport { error, rounding_matters, ..estimate.transport };
        }
        (last, last_change) = (estimate, change);
    }
}

fn without_digits(estimate: Estimate) -> Transport {
    Transport { error: relative_to_truth(f64::INFINITY), ..estimate.transport }
}

struct InDoubles<'a, 'b> {
    stiff: &'a Stiff,
    integrand: &'a Integrand<'a>,
    job: &'a mut Job<'b>,
}

impl Method for InDoubles<'_, '_> {
    fn estimate(&mut self, tolerance: f64) -> Estimate {
        let Job { request, weights, conductances, channels } = self.job;
        let green = self.stiff.values.get(conductances, tolerance, || self.integrand.integrate(tolerance));
        let backgrounds = channels.backgrounds(weights, conductances, &green);
        channels.solve(request, weights, &backgrounds)
    }

    fn rounding(&self, estimate: &Estimate, tolerance: f64) -> f64 {
        let near_ridges = GREEN_ROUNDING * self.integrand.cancellation(tolerance);
        estimate.unless_lost(estimate.bound.total(GREEN_ROUNDING) + near_ridges)
    }

    fn work(&self, tolerance: f64) -> f64 {
        self.integrand.work(tolerance)
    }
}

struct InLongFloats<'a, 'b> {
    stiff: &'a Stiff,
    outside: &'a Outside,
    integrand: &'a Integrand<'a>,
    /// The shortest that may do.
    precision: Precision,
    job: &'a mut Job<'b>,
}

impl Method for InLongFloats<'_, '_> {
    fn estimate(&mut self, tolerance: f64) -> Estimate {
        let Job { request, weights, conductances, channels } = self.job;
        let fold = Fold { outside: self.outside, integrand: self.integrand, conductances, tolerance };
        let resistors = self.stiff.resistors.get(conductances, tolerance, || {
            loop {
                match (self.precision.run(fold), self.precision.longer()) {
                    (Some(resistors), _) => break resistors,
                    (None, Some(longer)) => self.precision = longer,
                    (None, None) => break Vec::new(),
                }
            }
        });
        let mut estimate = channels.solve_with_resistors(request, weights, &resistors);
        if resistors.is_empty() {
            estimate.bound.rounding = f64::INFINITY;
        }
        estimate
    }

    fn rounding(&self, estimate: &Estimate, _: f64) -> f64 {
        estimate.unless_lost(estimate.bound.rounding)
    }

    fn work(&self, tolerance: f64) -> f64 {
        self.integrand.work(tolerance) * self.precision.cost()
    }
}
