//! Values of G by cubature, each with an estimate of its error from comparing finer and finer rules.

use super::Values;
use super::cubature::Cubature;
use super::gauge::Gauge;
use super::poles::Fineness;
use crate::math::real::{AnyPrecision, Precision, Real};

/// The multiplications that one evaluation may take: some seconds.
pub const WORK_BUDGET: f64 = 6e10;
/// What the cubature's sums lose to rounding in doubles.
pub const ROUNDING: f64 = 2e-15;
/// Longer floats are not used to get below this.
const FINEST_IN_LONG_FLOATS: f64 = 1e-12;
/// Each rule is made for an error this much smaller than the last.
const REFINEMENT: f64 = 30.0;
/// Rules usually do better than they are made for, so the first is made for this many times the tolerance.
const OPTIMISM: f64 = 10.0;
/// No rule is made coarser than this.
const COARSEST_TOLERANCE: f64 = 1e-3;

/// A rule whose error is known from a finer one.
#[derive(Clone, Copy)]
pub struct ProvenRule {
    /// The tolerance that it is made for.
    pub made_for: f64,
    /// The error that it was found to have.
    pub error: f64,
}

impl ProvenRule {
    /// What holds at any rates between those at which two were proven.
    pub fn between(self, other: Self) -> Self {
        Self { made_for: self.made_for.min(other.made_for), error: self.error.max(other.error) }
    }
}

/// One net at one set of rates.
pub struct Refinement<'a> {
    cubature: &'a Cubature,
    gauge: &'a Gauge<'a>,
    /// `None` for doubles.
    precision: Option<Precision>,
    tolerance: f64,
}

impl<'a> Refinement<'a> {
    /// Chooses floats that are long enough for the tolerance.
    pub fn new(cubature: &'a Cubature, gauge: &'a Gauge<'a>, tolerance: f64) -> Self {
        let cancellation = cubature.cancellation(tolerance / REFINEMENT);
        let precision = (ROUNDING * cancellation > tolerance.max(FINEST_IN_LONG_FLOATS) / 2.0)
            .then(|| Precision::with_bits(64.0 + 2.0 * cancellation.log2()));
        Self { cubature, gauge, precision, tolerance }
    }

    /// The multiplications of doubles that a rule takes.
    pub fn work(&self, made_for: f64) -> f64 {
        self.cubature.work(self.fineness(made_for)) * self.precision.map_or(1.0, Precision::cost)
    }

    /// Goes on to finer rules until two agree, they stop improving, or the next would pass the budget.
    pub fn converged(&self) -> Values {
        let rounding = ROUNDING
            * if self.precision.is_some() {
                1.0
            } else {
                self.cubature.cancellation(self.tolerance / REFINEMENT)
            };
        let mut made_for = (OPTIMISM * self.tolerance).min(COARSEST_TOLERANCE);
        while made_for < COARSEST_TOLERANCE && self.work(made_for / REFINEMENT) > WORK_BUDGET {
            made_for *= REFINEMENT;
        }
        let mut last = self.by_rule(ProvenRule { made_for, error: f64::INFINITY });
        loop {
            let finer = self.by_rule(ProvenRule { made_for: made_for / REFINEMENT, error: f64::INFINITY });
            // Two rules may agree by chance, so the finer is never trusted past what it was made for.
            let change = self.gauge.difference(&finer.values, &last.values);
            let change = if change.is_nan() { 1.0 } else { change.max(made_for / REFINEMENT) + rounding };
            // Results that differ only by noise may each be further from the truth than from each other.
            let stalled = change > 0.3 * last.error;
            let error = if stalled { 4.0 * change } else { change };
            let proven = vec![Some(ProvenRule { made_for, error })];
            last = Values { error, k_points: last.k_points + finer.k_points, proven, ..finer };
            made_for /= REFINEMENT;
            let only_noise_is_left =
                change < 2.0 * rounding || stalled && made_for < self.tolerance / REFINEMENT;
            if error <= self.tolerance || only_noise_is_left || self.work(made_for / REFINEMENT) > WORK_BUDGET
            {
                return last;
            }
        }
    }

    /// By one rule alone.
    pub fn by_rule(&self, rule: ProvenRule) -> Values {
        let job = Table { cubature: self.cubature, fineness: self.fineness(rule.made_for) };
        let k_points = self.cubature.k_points(job.fineness);
        let values = self.gauge.centred(match self.precision {
            Some(precision) => precision.run(job),
            None => job.run::<f64>(),
        });
        Values { values, error: rule.error, by_cubature: true, k_points, ..Values::default() }
    }

    fn fineness(&self, tolerance: f64) -> Fineness {
        Fineness { tolerance, lone_source: !self.gauge.is_free }
    }
}

/// One rule's values, rounded to doubles.
#[derive(Clone, Copy)]
struct Table<'a> {
    cubature: &'a Cubature,
    fineness: Fineness,
}

impl AnyPrecision for Table<'_> {
    type Output = Vec<f64>;

    fn run<R: Real>(self) -> Vec<f64> {
        self.cubature.integrate::<R>(self.fineness).into_iter().map(R::to_f64).collect()
    }
}
