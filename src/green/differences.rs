//! The derivative of one net's G by t, when each conductance is c (1 + t δ) with |δ| ≤ 1.
//!
//! It is taken by central differences. One cubature rule serves every point, so the result is as good as that rule, and not
//! worse by the step. No Taylor coefficient in t of the power that some sources dissipate is larger than that power itself,
//! which bounds what the differences leave out.

use super::cubature::Cubature;
use super::net::NetGreen;
use super::poles::Fineness;
use super::refinement::{ProvenRule, ROUNDING, WORK_BUDGET};
use crate::math::chebyshev::combine;
use crate::math::differences::Stencil;
use crate::math::real::{AnyPrecision, Precision, Real};

/// A rule that is made for some error of G leaves up to a thousand times that in the derivative, so the first is made
/// for this part of the tolerance.
const FIRST_SHARE: f64 = 5e-4;
/// A rule is checked against one that is made for an error this much smaller.
const REFINEMENT: f64 = 100.0;
/// Errors fall as a power of what the rule is made for: 0.75 as a rule, and this where a slow mode reaches far.
const SLOWEST_POWER: f64 = 0.4;
/// No rule is made for less, and no more than so many are tried.
const FINEST_RULE: f64 = 1e-40;
const MOST_RULES: usize = 4;
/// A rule is proven on the mean of all the changes, and each alone may be off by this many times its share of that.
const PROOF_MARGIN: f64 = 2.0;

/// A way to take the differences, with the step at which its truncation is about its rounding.
#[derive(Clone, Copy)]
struct Scheme {
    stencil: Stencil,
    step: f64,
    truncation: f64,
    /// `None` for doubles.
    precision: Option<Precision>,
}

impl Scheme {
    const TWO_POINTS: Self =
        Self { stencil: Stencil::TWO_POINTS, step: 1e-5, truncation: 1e-10, precision: None };
    const FOUR_POINTS: Self =
        Self { stencil: Stencil::FOUR_POINTS, step: 1e-3, truncation: 4e-12, precision: None };

    /// For values whose rounding is magnified by some `cancellation`.
    fn in_long_floats(cancellation: f64) -> Self {
        let precision = Some(Precision::with_bits(96.0 + 2.0 * cancellation.log2()));
        Self { stencil: Stencil::TWO_POINTS, step: 1e-8, truncation: 1e-16, precision }
    }

    /// The error that is left with an exact rule.
    fn floor(&self, cancellation: f64) -> f64 {
        let magnified = cancellation * self.stencil.magnification() / self.step;
        self.truncation + ROUNDING * if self.precision.is_some() { 1.0 } else { magnified }
    }
}

/// One net at one set of rates.
pub struct Differences<'a> {
    net: &'a NetGreen,
    conductances: &'a [f64],
    cubature: Cubature,
    scheme: Scheme,
    /// See [`Scheme::floor`].
    floor: f64,
    /// √(G_aa G_bb) for each span, once anything is integrated. It is the unit of errors.
    pub scales: Vec<f64>,
}

impl<'a> Differences<'a> {
    /// Chooses the cheapest scheme that leaves room for the tolerance.
    pub fn new(net: &'a NetGreen, conductances: &'a [f64], tolerance: f64) -> Self {
        let cubature = net.cubature(conductances);
        let cancellation = cubature.cancellation(FIRST_SHARE * tolerance);
        let in_doubles = [Scheme::TWO_POINTS, Scheme::FOUR_POINTS]
            .into_iter()
            .find(|own| own.floor(cancellation) < tolerance / 2.0);
        let scheme = in_doubles.unwrap_or_else(|| Scheme::in_long_floats(cancellation));
        Self { net, conductances, cubature, scheme, floor: scheme.floor(cancellation), scales: Vec::new() }
    }

    /// For each of some lists of δ, by a rule that is known to do for these rates.
    pub fn by_rule(&mut self, changes: &[&[f64]], rule: ProvenRule) -> (Vec<Vec<f64>>, ProvenRule) {
        let slopes = changes.iter().map(|own| self.along(own, rule.made_for)).collect();
        (slopes, ProvenRule { error: rule.error.max(self.floor), ..rule })
    }

    /// The same, by finer rules until one meets the tolerance or the next would pass the budget.
    pub fn converged(&mut self, changes: &[&[f64]], tolerance: f64) -> (Vec<Vec<f64>>, ProvenRule) {
        let share = 1.0 / changes.len() as f64;
        let mean_change = combine(changes.iter().map(|&own| (share, own)));
        let mut rule = ProvenRule { made_for: FIRST_SHARE * tolerance, error: f64::INFINITY };
        let mut slopes = Vec::new();
        for count in 0..MOST_RULES {
            slopes = self.by_rule(changes, rule).0;
            let mean = combine(slopes.iter().map(|own| (share, &own[..])));
            let finer = self.along(&mean_change, rule.made_for / REFINEMENT);
            let gaps = mean
                .iter()
                .zip(&finer)
                .zip(&self.scales)
                .map(|((own, other), scale)| (own - other).abs() / scale);
            let gap = gaps.max_by(f64::total_cmp).filter(|gap| gap.is_finite()).unwrap_or(1.0);
            // Two rules may agree by chance, so neither is trusted past what it was made for.
            rule.error = (PROOF_MARGIN / share.sqrt() * gap).max(rule.made_for) + self.floor;

            let step = (2.0 * rule.error / tolerance).powf(SLOWEST_POWER.recip()).max(REFINEMENT);
            let next = (rule.made_for / step).max(FINEST_RULE);
            if rule.error <= tolerance.max(4.0 * self.floor)
                || self.work(next) / share > WORK_BUDGET
                || count + 1 == MOST_RULES
            {
                break;
            }
            rule.made_for = next;
        }
        (slopes, rule)
    }

    /// The multiplications of doubles that one derivative takes.
    fn work(&self, made_for: f64) -> f64 {
        let each =
            self.cubature.work(fineness(made_for)) * self.scheme.precision.map_or(1.0, Precision::cost);
        each * self.scheme.stencil.points.len() as f64
    }

    /// The derivative of each span's G. `changes` has δ for each class of edges.
    fn along(&mut self, changes: &[f64], made_for: f64) -> Vec<f64> {
        let changes = &self.net.of_edges(changes);
        let job = Difference { cubature: &mut self.cubature, scheme: self.scheme, changes, made_for };
        let (values, slopes) = match self.scheme.precision {
            Some(precision) => precision.run(job),
            None => job.run::<f64>(),
        };
        let gauge = self.net.gauge(self.conductances);
        self.scales = gauge.scales(&gauge.centred(values));
        gauge.centred(slopes)
    }
}

/// G at one of the points, and its derivative, both rounded to doubles.
struct Difference<'a> {
    cubature: &'a mut Cubature,
    scheme: Scheme,
    changes: &'a [f64],
    made_for: f64,
}

impl AnyPrecision for Difference<'_> {
    type Output = (Vec<f64>, Vec<f64>);

    fn run<R: Real>(self) -> Self::Output {
        let Scheme { stencil, step, .. } = self.scheme;
        let mut values: Vec<R> = Vec::new();
        let mut sums: Vec<R> = Vec::new();
        for point in stencil.points {
            self.cubature
                .set_changes(&self.changes.iter().map(|own| own * point.steps * step).collect::<Vec<_>>());
            values = self.cubature.integrate(fineness(self.made_for));
            sums.resize(values.len(), R::default());
            sums.iter_mut().zip(&values).for_each(|(sum, &value)| *sum += value * R::from(point.slope));
        }
        (
            values.into_iter().map(R::to_f64).collect(),
            sums.into_iter().map(|sum| sum.to_f64() / step).collect(),
        )
    }
}

/// Transport needs only the potentials of sources that add up to zero.
fn fineness(tolerance: f64) -> Fineness {
    Fineness { tolerance, lone_source: false }
}
