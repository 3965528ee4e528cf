//! Transport when the bare rates are very unequal.
//!
//! A bound on each value of G is then of no use, since the Dyson step may magnify the worst case by the square of the
//! rates' ratio. The cubature's errors are not of that kind: they are those of a slightly different outside. So the
//! whole problem is solved with two rules, one made for a far smaller error than the other, and
//!
//! ```text
//! error = |L(finer rule) − L(coarser rule)| + rounding
//! ```
//!
//! Rounding *is* magnified, and is bounded as usual. Where doubles leave too little, the outside is folded in again in
//! longer floats, as [equivalent resistors](super::equivalent).

use std::sync::{Arc, OnceLock};

use super::channels::{Approximation, Channels, Wanted};
use super::equivalent::{self, Fold, Folding, Resistor};
use super::kept::Kept;
use super::tensors::Transport;
use crate::green::{Green, Integrand};
use crate::math::real::Precision;
use crate::math::relative_to_truth;
use crate::pair::Circuit;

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
/// The cube of the number of ports whose matrices in long floats still fit in some hundred MB.
const MOST_FOLDING_WORK: f64 = 3e9;

/// Doubles will do if their rounding is below this part of the accuracy, which leaves the rest for the rule.
const ROUNDING_SHARE: f64 = 0.4;
/// The terms that cancel in the outside are the spread of the rates to some power: 1 for layers, 1.5 for chains and 2 for
/// cages. The first floats to be tried are long enough for this power, and have these bits to spare.
const USUAL_CANCELLATION: f64 = 1.5;
const SPARE_BITS: f64 = 24.0;
/// Results have stopped improving when a change is more than this part of the one before.
const STALLED: f64 = 0.7;
/// Each may then be further from the truth than from the other, and the change is counted this many times.
const STALLED_MARGIN: f64 = 4.0;

/// What is shared by all temperatures and threads.
pub struct Stiff {
    circuit: Arc<Circuit>,
    /// The multiplications that folding in the outside takes.
    folding_work: f64,
    folding: OnceLock<Folding>,
    values: Kept<f64>,
    resistors: Kept<Resistor>,
}

impl Stiff {
    /// With nothing integrated yet.
    pub fn new(circuit: &Arc<Circuit>) -> Self {
        Self {
            circuit: Arc::clone(circuit),
            folding_work: equivalent::work(circuit),
            folding: OnceLock::new(),
            values: Kept::new(),
            resistors: Kept::new(),
        }
    }

    /// One coarse solution in doubles shows how much they lose to rounding. If that leaves room for the accuracy, finer
    /// rules follow in doubles, and otherwise in longer floats. Where the first choice falls short, the other is tried.
    pub fn solve(&self, point: &mut StiffPoint, green: &Green) -> Transport {
        let accuracy = point.wanted.accuracy;
        let integrand = green.integrand(point.conductances);
        let mut in_doubles = InDoubles { stiff: self, integrand: &integrand, point };
        let Some(tolerance) = affordable_tolerance(accuracy, |tolerance| integrand.work(tolerance)) else {
            return without_digits(in_doubles.approximate(COARSEST_TOLERANCE));
        };
        let first = in_doubles.approximate(tolerance);
        let rounding = in_doubles.rounding(&first, tolerance / REFINEMENT);
        // The rounding of the energies themselves is the same in any floats.
        let unavoidable = in_doubles.point.wanted.weights.rounding * first.bound.excess;
        let doubles_will_do = rounding
            <= (accuracy.max(FINEST_ACCURACY) * ROUNDING_SHARE).max(2.0 * unavoidable.min(THREE_DIGITS));
        if doubles_will_do {
            // Rounding grows a little as the rules get finer, and may spoil the result after all.
            let result = refined(&mut in_doubles, first, tolerance, accuracy);
            let is_spoilt = result.rounding_matters
                && result.error > accuracy.max(FINEST_ACCURACY).max(4.0 * unavoidable);
            let second_try = is_spoilt.then(|| self.in_long_floats(in_doubles.point, result.error)).flatten();
            return second_try.filter(|better| better.error < result.error).unwrap_or(result);
        }
        let result = self.in_long_floats(in_doubles.point, rounding);
        let result = result.filter(|result| result.error <= accuracy.max(rounding) && result.is_finite());
        result.unwrap_or_else(|| refined(&mut in_doubles, first, tolerance, accuracy))
    }

    /// `None` if that would take too long, or do no better than the error `to_beat`.
    fn in_long_floats(&self, point: &mut StiffPoint, to_beat: f64) -> Option<Transport> {
        let accuracy = point.wanted.accuracy;
        let ln_needed =
            USUAL_CANCELLATION * point.wanted.weights.spreads().bare - accuracy.max(FINEST_ACCURACY).ln();
        let bits = ln_needed / std::f64::consts::LN_2 + SPARE_BITS;
        let precision = Precision::with_bits(bits);
        let budget = if to_beat > THREE_DIGITS { MOST_WORK } else { USUAL_WORK };
        if self.folding_work * precision.cost() > budget || self.folding_work > MOST_FOLDING_WORK {
            return None;
        }
        let folding = self.folding.get_or_init(|| Folding::new(&self.circuit));
        let integrand = &folding.green.integrand(point.conductances);
        let mut arithmetic = InLongFloats { stiff: self, folding, integrand, precision, point };
        let tolerance = affordable_tolerance(accuracy, |tolerance| arithmetic.work(tolerance))?;
        if tolerance > to_beat {
            return None;
        }
        let first = arithmetic.approximate(tolerance);
        // What rounding is left is not that of the ports, which is all that a wider shell would mend.
        Some(Transport { rounding_matters: false, ..refined(&mut arithmetic, first, tolerance, accuracy) })
    }
}

/// One temperature.
pub struct StiffPoint<'a> {
    /// What is asked.
    pub wanted: Wanted<'a>,
    /// The conductance of each class of bare jumps.
    pub conductances: &'a [f64],
    /// The equations.
    pub channels: Channels,
}

/// Doubles or longer floats: a way to solve with a rule of any tolerance.
trait Arithmetic {
    fn approximate(&mut self, tolerance: f64) -> Approximation;
    /// The error that is not the rule's own.
    fn rounding(&self, result: &Approximation, tolerance: f64) -> f64;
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
fn refined(
    arithmetic: &mut dyn Arithmetic,
    mut last: Approximation,
    mut tolerance: f64,
    accuracy: f64,
) -> Transport {
    let mut last_change = f64::INFINITY;
    loop {
        // An element that is far larger than its yardstick needs a rule that is finer by as much.
        let wanted = (accuracy / last.bound.excess).max(FINEST_TOLERANCE);
        if wanted < tolerance / REFINEMENT && arithmetic.work(wanted / REFINEMENT) < USUAL_WORK {
            (last, tolerance) = (arithmetic.approximate(wanted), wanted);
        }
        tolerance /= REFINEMENT;
        let result = arithmetic.approximate(tolerance);
        let rounding = arithmetic.rounding(&result, tolerance);
        // Two rules may agree by chance, so the finer is never trusted past what it was made for.
        let change = result.distance(&last).max(CAUTION * tolerance * result.bound.excess);
        let error = relative_to_truth(
            rounding + if change > STALLED * last_change { STALLED_MARGIN * change } else { change },
        );

        let budget = if error > 2.0 * THREE_DIGITS { MOST_WORK } else { USUAL_WORK };
        let only_rounding_is_left =
            rounding > accuracy / 2.0 && change < rounding || tolerance < FINEST_TOLERANCE;
        if error <= accuracy
            || only_rounding_is_left
            || !rounding.is_finite()
            || arithmetic.work(tolerance / REFINEMENT) > budget
        {
            let rounding_matters = rounding >= change;
            return Transport { error, rounding_matters, ..result.transport };
        }
        (last, last_change) = (result, change);
    }
}

fn without_digits(result: Approximation) -> Transport {
    Transport { error: relative_to_truth(f64::INFINITY), ..result.transport }
}

struct InDoubles<'a, 'b> {
    stiff: &'a Stiff,
    integrand: &'a Integrand<'a>,
    point: &'a mut StiffPoint<'b>,
}

impl Arithmetic for InDoubles<'_, '_> {
    fn approximate(&mut self, tolerance: f64) -> Approximation {
        let StiffPoint { wanted, conductances, channels } = self.point;
        let green = self.stiff.values.get(conductances, tolerance, || self.integrand.integrate(tolerance));
        let backgrounds = channels.backgrounds(wanted.weights, conductances, &green);
        channels.solve(*wanted, &backgrounds)
    }

    fn rounding(&self, result: &Approximation, tolerance: f64) -> f64 {
        let near_ridges = GREEN_ROUNDING * self.integrand.cancellation(tolerance);
        result.unless_lost(result.bound.total(GREEN_ROUNDING) + near_ridges)
    }

    fn work(&self, tolerance: f64) -> f64 {
        self.integrand.work(tolerance)
    }
}

struct InLongFloats<'a, 'b> {
    stiff: &'a Stiff,
    folding: &'a Folding,
    integrand: &'a Integrand<'a>,
    /// The shortest that may do.
    precision: Precision,
    point: &'a mut StiffPoint<'b>,
}

impl Arithmetic for InLongFloats<'_, '_> {
    fn approximate(&mut self, tolerance: f64) -> Approximation {
        let StiffPoint { wanted, conductances, channels } = self.point;
        let fold = Fold { folding: self.folding, integrand: self.integrand, conductances, tolerance };
        let resistors = self.stiff.resistors.get(conductances, tolerance, || {
            loop {
                match (self.precision.run(fold), self.precision.longer()) {
                    (Some(resistors), _) => break resistors,
                    (None, Some(longer)) => self.precision = longer,
                    (None, None) => break Vec::new(),
                }
            }
        });
        let mut result = channels.solve_with_resistors(*wanted, &resistors);
        if resistors.is_empty() {
            result.bound.rounding = f64::INFINITY;
        }
        result
    }

    fn rounding(&self, result: &Approximation, _: f64) -> f64 {
        result.unless_lost(result.bound.rounding)
    }

    fn work(&self, tolerance: f64) -> f64 {
        self.integrand.work(tolerance) * self.precision.cost()
    }
}

#[cfg(test)]
mod tests {
    //! The real rules are far better than they are made to be, so no crystal tests the comparison of two. These rules are
    //! worse by design. The truth that they are held to is the solution with the finest G.

    use super::*;
    use crate::document::from_json;
    use crate::solver::kept;
    use crate::transport::{CircuitSolver, Level, Weights};

    /// A tracer in FCC, with a G that is off by a chosen part.
    struct FaultyRule {
        channels: Channels,
        weights: Weights,
        green: Vec<f64>,
        fault: fn(f64) -> f64,
        work: fn(f64) -> f64,
        rounding: f64,
        finest_used: f64,
    }

    impl FaultyRule {
        fn new(fault: fn(f64) -> f64) -> Self {
            let problem = from_json(include_str!("../presets/data/fcc-tracer.json")).unwrap();
            let geometry = kept::Kept::default().geometry(&problem).unwrap();
            let circuit = Arc::new(Circuit::new(&geometry.alloy, &geometry.space, &geometry.all_on()));
            let solver = CircuitSolver::new(&circuit, None).unwrap();
            let levels =
                geometry.by_role(&vec![Level::default(); geometry.catalogue.items.len()], Level::default());
            Self {
                weights: Weights::new(&geometry.census, &levels, 1000.0),
                green: solver.green.green.integrand(&[1.0]).integrate(1e-14),
                channels: solver.equations.channels,
                fault,
                work: |_| 0.0,
                rounding: 0.0,
                finest_used: f64::INFINITY,
            }
        }

        fn off_by(&mut self, part: f64) -> Approximation {
            let green: Vec<f64> = self.green.iter().map(|value| value * (1.0 + part)).collect();
            let backgrounds = self.channels.backgrounds(&self.weights, &[1.0], &green);
            self.channels
                .solve(Wanted { weights: &self.weights, accuracy: 0.0, gradient: false }, &backgrounds)
        }

        /// Refines towards an accuracy, checks that the claim covers the true error of Lss, and gives the result.
        #[track_caller]
        fn honest_result(&mut self, accuracy: f64) -> Transport {
            let tolerance = affordable_tolerance(accuracy, self.work).unwrap();
            let first = self.approximate(tolerance);
            let result = refined(self, first, tolerance, accuracy);
            let off = (result.solute.lss[0] / self.off_by(0.0).transport.solute.lss[0] - 1.0).abs();
            assert!(off > 0.0 && off <= result.error, "off by {off:e}, claims {:e}", result.error);
            result
        }
    }

    impl Arithmetic for FaultyRule {
        fn approximate(&mut self, tolerance: f64) -> Approximation {
            self.finest_used = self.finest_used.min(tolerance);
            self.off_by((self.fault)(tolerance))
        }

        fn rounding(&self, _: &Approximation, _: f64) -> f64 {
            self.rounding
        }

        fn work(&self, tolerance: f64) -> f64 {
            (self.work)(tolerance)
        }
    }

    #[test]
    fn a_rule_that_is_far_worse_than_it_was_made_for_is_refined_until_it_will_do() {
        let result = FaultyRule::new(|tolerance| 1e4 * tolerance).honest_result(1e-8);
        assert!(result.error <= 1e-8 && !result.rounding_matters);
    }

    #[test]
    fn a_sound_rule_is_refined_once() {
        let mut rule = FaultyRule::new(|tolerance| 0.1 * tolerance);
        assert!(rule.honest_result(1e-8).error <= 1e-8);
        assert_eq!(rule.finest_used, 1e-8 / REFINEMENT);
    }

    /// Each error is 3/4 of the last, so what is left is three times the last change.
    #[test]
    fn a_rule_that_hardly_improves_claims_more_than_its_last_change() {
        let result = FaultyRule::new(|tolerance| 1e-5 * 0.75_f64.powf(-tolerance.log(REFINEMENT)))
            .honest_result(1e-12);
        assert!(result.error < 1e-5);
    }

    #[test]
    fn refinement_stops_where_only_rounding_is_left() {
        let mut rule = FaultyRule { rounding: 1e-6, ..FaultyRule::new(|tolerance| 0.1 * tolerance) };
        let result = rule.honest_result(1e-8);
        assert!(result.error >= 1e-6 && result.rounding_matters);
        assert_eq!(rule.finest_used, 1e-8 / REFINEMENT);
    }

    #[test]
    fn digits_past_the_third_get_the_usual_work_and_no_more() {
        let mut rule =
            FaultyRule { work: |tolerance| 1e-7 * USUAL_WORK / tolerance, ..FaultyRule::new(|own| own) };
        assert!(rule.honest_result(1e-12).error > 1e-12);
        assert!((1e-7..1e-7 * REFINEMENT).contains(&rule.finest_used));
    }

    #[test]
    fn three_digits_get_more_work_but_not_any_amount() {
        let mut rule = FaultyRule {
            work: |tolerance| 1e-7 * MOST_WORK / tolerance,
            ..FaultyRule::new(|own| 100.0 * own)
        };
        assert!(rule.honest_result(1e-8).error <= 2.0 * THREE_DIGITS);
        assert!((USUAL_WORK..=MOST_WORK).contains(&rule.work(rule.finest_used)));

        assert_eq!(affordable_tolerance(1e-8, |tolerance| 1e-4 * MOST_WORK / tolerance), None);
        assert!(without_digits(rule.off_by(0.0)).error > 1.0);
    }
}
