//! The response of one circuit at many temperatures, to a given accuracy.
//!
//! How much an error of G or Γ is magnified is known only once the circuit is solved. So a first round guesses, and
//! temperatures that miss the accuracy are done again, each with the tolerances that it needs.

use std::sync::Arc;

use super::attempt::{Attempt, Setting, Tolerances};
use super::lone::LoneResponse;
use super::outside::OutsideSlopes;
use super::{Responses, Strainable};
use crate::green::{FINEST_TOLERANCE, GreenSlopes, Scheme, Values, conductances};
use crate::math::order::{fields, sorted_by_key};
use crate::math::parallel;
use crate::transport::levels::Levels;
use crate::transport::sweep::{CircuitSolver, USUAL_AMPLIFICATION, WORK_PER_TASK, WithGreen};
use crate::transport::weights::Weights;

/// The first tolerances over the accuracy. With the defaults that of G is the one that `solve` uses, so the two share G.
const FIRST: Tolerances = Tolerances { green: 0.01 / USUAL_AMPLIFICATION, slopes: 0.4 / USUAL_AMPLIFICATION };
/// Tolerances are tightened in whole powers of this, so that like temperatures can share an interpolation.
const STEP: f64 = 30.0;
const MOST_ROUNDS: usize = 4;
/// Where the jumps that the net needs differ by more, doubles do not hold the outside well enough to try.
const MOST_NEEDED_SPREAD: f64 = 1e14;

/// One temperature, with what is known of it already.
pub type Point<'a> = (&'a Weights, &'a LoneResponse);

/// A temperature that is still to be done.
#[derive(Clone, Copy)]
struct Open {
    point: usize,
    /// How many steps the tolerances of G and of Γ have been tightened.
    steps: [i32; 2],
}

impl Open {
    fn tolerances(&self, accuracy: f64) -> Tolerances {
        Tolerances {
            green: (FIRST.green * accuracy / STEP.powi(self.steps[0])).max(FINEST_TOLERANCE),
            slopes: (FIRST.slopes * accuracy / STEP.powi(self.steps[1])).max(GreenSlopes::FINEST_TOLERANCE),
        }
    }

    /// `None` if its tolerances are as fine as they go.
    fn tightened(&self, factors: Tolerances, accuracy: f64) -> Option<Self> {
        let more = |factor: f64| (-factor.max(f64::EPSILON).ln() / STEP.ln()).ceil() as i32;
        let next = Self {
            steps: [self.steps[0] + more(factors.green), self.steps[1] + more(factors.slopes)],
            ..*self
        };
        let (old, new) = (self.tolerances(accuracy), next.tolerances(accuracy));
        (new.green < old.green || new.slopes < old.slopes).then_some(next)
    }
}

/// What is asked of one circuit.
struct Task<'a> {
    of: &'a Strainable<'a>,
    outside: Box<OutsideSlopes>,
    ratios: Vec<(f64, f64)>,
    accuracy: f64,
}

impl CircuitSolver {
    /// The response at each of the `points`. It is `None` where the rates are too unequal to try, and it may miss
    /// the accuracy where they nearly are.
    pub fn respond(
        &mut self,
        of: &Strainable,
        levels: &Levels,
        points: &[Point],
        accuracy: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Option<Responses>> {
        let kept = self.outside_slopes.take().filter(|kept| kept.suits(of));
        let outside = kept.unwrap_or_else(|| Box::new(OutsideSlopes::new(&self.circuit, of)));
        let mut task = Task { of, outside, ratios: levels.bare_ratios(), accuracy };
        self.green.use_scheme(Scheme::Cheapest);
        let is_in_reach = |&point: &usize| {
            let (weights, _) = points[point];
            weights.bare_rates_are_alike()
                || self.green.green.needed_spread(&conductances(&task.ratios, weights.beta))
                    <= MOST_NEEDED_SPREAD
        };
        let mut open: Vec<Open> =
            (0..points.len()).filter(is_in_reach).map(|point| Open { point, steps: [0; 2] }).collect();

        let mut results: Vec<Option<Responses>> = vec![None; points.len()];
        for _ in 0..MOST_ROUNDS {
            let by_steps = sorted_by_key(&std::mem::take(&mut open), |own| fields(own.steps.map(i64::from)));
            for alike in by_steps.chunk_by(|a, b| a.steps == b.steps) {
                let chosen: Vec<Point> = alike.iter().map(|own| points[own.point]).collect();
                let attempts = self.attempts(&mut task, &chosen, alike[0].tolerances(accuracy), progress);
                for (own, Attempt { responses, tightening }) in alike.iter().zip(attempts) {
                    let best = &mut results[own.point];
                    *best =
                        responses.filter(|new| best.is_none_or(|old| new.error() <= old.error())).or(*best);
                    open.extend(tightening.and_then(|factors| own.tightened(factors, accuracy)));
                }
            }
        }
        self.outside_slopes = Some(task.outside);
        results
    }

    /// As in a round of `solve`, the first point is solved alone, and the rest in runs that start where it left off.
    fn attempts(
        &mut self,
        task: &mut Task,
        points: &[Point],
        tolerances: Tolerances,
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Attempt> {
        let Task { of, outside, ratios, accuracy } = task;
        let betas: Vec<f64> = points.iter().map(|(weights, _)| weights.beta).collect();
        self.green.prepare(ratios, &betas, tolerances.green, &mut |fraction| progress(0.1 * fraction));
        if let Some(slopes) = &mut outside.slopes {
            slopes.prepare(ratios, &betas, tolerances.slopes, &mut |fraction| progress(0.1 + 0.4 * fraction));
        }

        let mut attempts = Vec::new();
        let run = (WORK_PER_TASK / self.equations.channels.work()).ceil() as usize;
        let waves = points[1..].chunks(run * self.equations.channels.at_once());
        for wave in std::iter::once(&points[..1]).chain(waves) {
            let mut inputs: Vec<(WithGreen, Arc<Values>, &LoneResponse)> = Vec::with_capacity(wave.len());
            for &(weights, lone) in wave {
                let (conductances, values) = self.green.at(ratios, weights.beta, tolerances.green);
                let slopes =
                    outside.slopes.as_mut().map(|own| own.at(ratios, weights.beta, tolerances.slopes).1);
                let with_green = WithGreen { weights, conductances, values, tolerance: tolerances.green };
                inputs.push((with_green, slopes.unwrap_or_default(), lone));
                progress(0.5 + 0.5 * (attempts.len() + inputs.len()) as f64 / points.len() as f64);
            }
            let setting = Setting {
                circuit: &self.circuit,
                green: &self.green.green,
                of,
                outside,
                accuracy: *accuracy,
            };
            let runs: Vec<_> = inputs.chunks(run).collect();
            let mut done = parallel::map(runs.len(), &|index| {
                let mut equations = self.equations.clone();
                let own = runs[index]
                    .iter()
                    .map(|(input, slopes, lone)| setting.attempt(&mut equations, input, slopes, lone));
                (own.collect::<Vec<_>>(), equations)
            });
            if attempts.is_empty() {
                std::mem::swap(&mut self.equations, &mut done[0].1);
            }
            attempts.extend(done.into_iter().flat_map(|(own, _)| own));
        }
        attempts
    }
}
