//! One circuit, solved at many temperatures to a given accuracy. The error of a result is
//!
//! ```text
//! amplification · ε + rounding
//! ```
//!
//! where ε is that of the Green function, and the rest is known only once the circuit is solved. So a first round guesses
//! the amplification, and temperatures that miss the accuracy are solved again with a smaller ε.
//!
//! That works while the bare rates are alike, and G can then be interpolated over a sweep from a few integrations. A
//! temperature at which they are not, or that still misses the accuracy, goes to [`Stiff`].

use std::sync::Arc;

use nalgebra::Vector3;

use super::channels::{Channels, Wanted};
use super::dyson::{Background, Dyson};
use super::levels::Levels;
use super::response::OutsideSlopes;
use super::stiff::{FINEST_ACCURACY, Stiff, StiffPoint};
use super::tensors::Transport;
use super::weights::Weights;
use crate::crystal::channels;
use crate::green::{FINEST_TOLERANCE, Green, GreenCache, Purpose, Scheme, SpanClasses, Values, conductances};
use crate::limits::Excess;
use crate::math::{largest, parallel, relative_to_truth};
use crate::pair::Circuit;

/// The Dyson step seldom magnifies the Green function's error by more, so one round is usually enough.
pub(super) const USUAL_AMPLIFICATION: f64 = 25.0;
const MOST_ROUNDS: usize = 3;
/// Below this part of the error, rounding is not what limits a result.
const ROUNDING_SHARE: f64 = 0.01;
/// Bare rates also count as alike if those that the net needs are within this ratio at both ends of a sweep,
/// however slow the others are.
const NEEDED_ALIKE: f64 = 30.0;
/// The multiplications that are worth a task of their own: about a millisecond.
pub(super) const WORK_PER_TASK: f64 = 5e6;

/// What to solve.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    /// Energies and prefactors.
    pub levels: &'a Levels,
    /// What they give at each temperature.
    pub weights: &'a [Weights],
    /// The relative error asked for.
    pub accuracy: f64,
    /// How to integrate.
    pub scheme: Scheme,
    /// Whether to fill in [`Transport::gradient`].
    pub gradient: bool,
}

impl Sweep<'_> {
    fn wanted<'a>(&self, weights: &'a Weights) -> Wanted<'a> {
        Wanted { weights, accuracy: self.accuracy, gradient: self.gradient }
    }
}

/// The equations of each channel, and the Green functions found so far.
pub struct CircuitSolver {
    pub(super) circuit: Arc<Circuit>,
    pub(super) equations: Equations,
    pub(super) green: GreenCache,
    /// Once a response to strain has been asked for.
    pub(super) outside_slopes: Option<Box<OutsideSlopes>>,
    stiff: Stiff,
}

/// The channels, with the last Green function used and what follows from it in each.
#[derive(Clone)]
pub(super) struct Equations {
    pub channels: Channels,
    last: Option<(Arc<Values>, Arc<[Background]>)>,
}

/// A result from a Green function with a bound on each value.
struct Bounded {
    transport: Transport,
    /// The tolerance of a Green function that would do better, if one would.
    finer: Option<f64>,
    by_cubature: bool,
}

impl CircuitSolver {
    /// Writes the equations for every direction but `layer_normal`, across which nothing moves.
    pub fn new(circuit: &Arc<Circuit>, layer_normal: Option<Vector3<f64>>) -> Result<Self, Excess> {
        let Circuit { graph, nets, on, .. } = &**circuit;
        let mut spans = SpanClasses::new(graph, nets);
        let channels = channels(&graph.symmetry.cartesian, layer_normal).into_iter();
        let channels = channels.map(|channel| Dyson::new(circuit, channel, &mut spans));
        Ok(Self {
            equations: Equations { channels: Channels(channels.collect::<Result<_, _>>()?), last: None },
            green: GreenCache::new(Green::new(graph, nets, on, &spans, Purpose::Transport)),
            circuit: Arc::clone(circuit),
            outside_slopes: None,
            stiff: Stiff::new(circuit),
        })
    }

    /// The size of each channel's system.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.equations.channels.0.iter().map(|dyson| dyson.unknowns)
    }

    /// Solves at each temperature, and tells `progress` the fraction done.
    pub fn solve(&mut self, sweep: Sweep, progress: &mut dyn FnMut(f64)) -> Vec<Transport> {
        let count = sweep.weights.len();
        let all_count_as_alike = self.all_count_as_alike(&sweep);
        let (alike, mut stiff): (Vec<usize>, Vec<usize>) =
            (0..count).partition(|&point| all_count_as_alike || sweep.weights[point].bare_rates_are_alike());
        let alike_share = alike.len() as f64 / count as f64;

        let mut results = vec![None; count];
        let bounded = self.solve_alike(&sweep, &alike, &mut |fraction| progress(fraction * alike_share));
        for (&point, Bounded { transport, by_cubature, .. }) in alike.iter().zip(bounded) {
            let on_fixed_mesh = matches!(sweep.scheme, Scheme::Fixed { .. }) && !by_cubature;
            if transport.error > sweep.accuracy.max(FINEST_ACCURACY) && !on_fixed_mesh {
                stiff.push(point);
            }
            results[point] = Some(transport);
        }

        let mut done = 0;
        for wave in stiff.chunks(self.equations.channels.at_once()) {
            let solved = parallel::map(wave.len(), &|index| self.solve_stiff(&sweep, wave[index]));
            for (&point, result) in wave.iter().zip(solved) {
                results[point].take_if(|earlier| earlier.error >= result.error);
                results[point].get_or_insert(result);
            }
            done += wave.len();
            progress(alike_share + (1.0 - alike_share) * done as f64 / stiff.len() as f64);
        }
        results.into_iter().flatten().collect()
    }

    /// Whether every temperature is to be tried with a bound on each value of G, however unequal its bare rates are.
    fn all_count_as_alike(&self, sweep: &Sweep) -> bool {
        let asks_for_mesh = matches!(sweep.scheme, Scheme::Mesh | Scheme::Fixed { .. });
        let ratios = sweep.levels.bare_ratios();
        let betas = || sweep.weights.iter().map(|weights| weights.beta);
        let needed_are_alike =
            |beta| self.green.green.needed_spread(&conductances(&ratios, beta)) <= NEEDED_ALIKE;
        asks_for_mesh
            || sweep.weights.iter().all(Weights::bare_rates_are_alike)
            || needed_are_alike(largest(betas())) && needed_are_alike(betas().fold(f64::INFINITY, f64::min))
    }

    fn solve_stiff(&self, sweep: &Sweep, point: usize) -> Transport {
        let weights = &sweep.weights[point];
        let mut point = StiffPoint {
            wanted: sweep.wanted(weights),
            conductances: &conductances(&sweep.levels.bare_ratios(), weights.beta),
            channels: self.equations.channels.clone(),
        };
        self.stiff.solve(&mut point, &self.green.green)
    }

    /// Points that miss the accuracy are solved again with a finer Green function.
    fn solve_alike(
        &mut self,
        sweep: &Sweep,
        points: &[usize],
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Bounded> {
        self.green.use_scheme(sweep.scheme);
        let mut tolerance = sweep.accuracy / USUAL_AMPLIFICATION;
        let mut results = self.round(sweep, points, tolerance, progress);
        for _ in 1..MOST_ROUNDS {
            let open: Vec<usize> =
                (0..points.len()).filter(|&index| results[index].finer.is_some()).collect();
            let finer = results.iter().filter_map(|result| result.finer).fold(tolerance / 2.0, f64::min);
            tolerance = finer.max(FINEST_TOLERANCE);
            let again: Vec<usize> = open.iter().map(|&index| points[index]).collect();
            for (index, result) in open.into_iter().zip(self.round(sweep, &again, tolerance, progress)) {
                results[index] = result;
            }
        }
        results
    }

    /// The first point is solved alone. The rest go to all the cores in runs, each starting from the equations as the
    /// first left them, so that no result depends on which core had which run.
    fn round(
        &mut self,
        sweep: &Sweep,
        points: &[usize],
        tolerance: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Bounded> {
        if points.is_empty() {
            return Vec::new();
        }
        let ratios = sweep.levels.bare_ratios();
        let betas: Vec<f64> = points.iter().map(|&point| sweep.weights[point].beta).collect();
        let mut prepared = 0.0;
        self.green.prepare(&ratios, &betas, tolerance, &mut |fraction| {
            prepared = fraction / 2.0;
            progress(prepared);
        });

        let (conductances, values) = self.green.at(&ratios, betas[0], tolerance);
        let first = WithGreen { weights: &sweep.weights[points[0]], conductances, values, tolerance };
        let mut results = vec![self.equations.solve(sweep, &self.green.green, &first)];
        let run = (WORK_PER_TASK / self.equations.channels.work()).ceil() as usize;
        for wave in points[1..].chunks(run * self.equations.channels.at_once()) {
            let mut inputs = Vec::with_capacity(wave.len());
            for weights in wave.iter().map(|&point| &sweep.weights[point]) {
                let (conductances, values) = self.green.at(&ratios, weights.beta, tolerance);
                inputs.push(WithGreen { weights, conductances, values, tolerance });
                progress(
                    prepared
                        + (1.0 - prepared) * (results.len() + inputs.len() - 1) as f64 / points.len() as f64,
                );
            }
            let runs: Vec<&[WithGreen]> = inputs.chunks(run).collect();
            let solved = parallel::map(runs.len(), &|index| -> Vec<Bounded> {
                let mut equations = self.equations.clone();
                runs[index].iter().map(|input| equations.solve(sweep, &self.green.green, input)).collect()
            });
            results.extend(solved.into_iter().flatten());
        }
        progress(1.0);
        results
    }
}

/// One temperature with its Green function.
pub(super) struct WithGreen<'a> {
    pub weights: &'a Weights,
    pub conductances: Vec<f64>,
    pub values: Arc<Values>,
    /// What the values were asked to meet.
    pub tolerance: f64,
}

impl Equations {
    /// What follows from a Green function in each channel.
    pub fn backgrounds(&mut self, green: &Green, input: &WithGreen) -> Arc<[Background]> {
        let WithGreen { weights, conductances, values, .. } = input;
        let known = self.last.take().filter(|(last, _)| Arc::ptr_eq(last, values));
        let (_, backgrounds) = self.last.insert(known.unwrap_or_else(|| {
            let lifted = green.lifted(&values.values, conductances);
            (Arc::clone(values), self.channels.backgrounds(weights, conductances, &lifted))
        }));
        Arc::clone(backgrounds)
    }

    fn solve(&mut self, sweep: &Sweep, green: &Green, input: &WithGreen) -> Bounded {
        let WithGreen { weights, values, tolerance, .. } = input;
        let backgrounds = self.backgrounds(green, input);
        let result = self.channels.solve(sweep.wanted(weights), &backgrounds);
        let total = result.bound.total(values.error);
        let error = relative_to_truth(total);
        // A finer one helps only if this one met its tolerance and is what limits the result.
        let wanted = result.bound.tolerance_for(sweep.accuracy);
        let would_help = (wanted.max(2.0 * FINEST_TOLERANCE)..=*tolerance).contains(&values.error);
        let rounding_matters = result.bound.rounding >= ROUNDING_SHARE * total;
        Bounded {
            transport: Transport { error, rounding_matters, ..result.transport },
            finer: (error > sweep.accuracy && would_help).then_some(wanted),
            by_cubature: values.by_cubature,
        }
    }
}
