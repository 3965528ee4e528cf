//! Everything that one geometry needs to be solved again and again.
//!
//! A temperature is solved in one of two ways. While the bare rates are alike, each value of G is found with a bound on
//! its error, and a sweep is interpolated from a few integrations. When they are not, or that misses the accuracy, it
//! goes to [`Stiff`].

use std::sync::Arc;

use super::dyson::{Background, Dyson};
use super::equivalent;
use super::point::Channels;
use super::stiff::{FINEST_ACCURACY, Job, Stiff};
use super::tensors::Transport;
use super::weights::{Levels, Weights};
use crate::crystal::{Nets, Network, channels};
use crate::error::Result;
use crate::green::{FINEST_TOLERANCE, Green, GreenCache, PairClasses, Purpose, Scheme, Values, conductances};
use crate::math::{largest, parallel, relative_to_truth};
use crate::pair::{PairSpace, Sheets};

/// The Dyson step seldom magnifies the Green function's error by more, so one round is usually enough.
const USUAL_AMPLIFICATION: f64 = 25.0;
const MOST_ROUNDS: usize = 3;
/// Below this part of the error, rounding is not what limits a result.
const ROUNDING_SHARE: f64 = 0.01;
/// Bare rates also count as alike if those that the net needs are within this ratio at both ends of a sweep,
/// however slow the others are.
const NEEDED_ALIKE: f64 = 30.0;
/// The multiplications that are worth a task of their own: about a millisecond.
const WORK_PER_TASK: f64 = 5e6;

/// What to solve.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// That of the model.
    pub network: &'a Network,
    /// That of the model.
    pub space: &'a PairSpace,
    /// Energies and prefactors.
    pub levels: Levels<'a>,
    /// The same at each temperature.
    pub weights: &'a [Weights],
    /// The relative error asked for.
    pub accuracy: f64,
    /// How to integrate.
    pub scheme: Scheme,
    /// Whether to fill in [`Transport::gradient`].
    pub gradient: bool,
}

/// The equations of each channel, and the Green functions found so far.
pub struct Model {
    equations: Equations,
    green: GreenCache,
    stiff: Stiff,
}

/// The channels, with the last Green function used and what follows from it in each.
#[derive(Clone)]
struct Equations {
    channels: Channels,
    last: Option<(Arc<Values>, Arc<[Background]>)>,
}

/// A result from a Green function with a bound on each value.
struct Bounded {
    transport: Transport,
    /// The tolerance of a Green function that would do better, if one would.
    finer: Option<f64>,
    by_cubature: bool,
}

impl Model {
    /// For the classes of bare jumps marked in `on`, which make the `nets`. Unless the solute `bridges` them
    /// with a jump that is off elsewhere, nothing moves across layers.
    pub fn new(
        network: &Network,
        space: &PairSpace,
        nets: &Nets,
        on: &[bool],
        bridges: bool,
    ) -> Result<Self> {
        let sheets = Sheets::new(network, space, nets, on);
        let all_jumps = Nets::new(network.site_count(), &network.jumps);
        let across = if bridges { &all_jumps } else { nets }.common_normal(&network.sites.lattice);
        let mut pairs = PairClasses::new(network, nets);
        let channels = channels(&network.symmetry.cartesian, across).into_iter();
        let channels = channels.map(|channel| Dyson::new(network, space, &sheets, channel, &mut pairs));
        Ok(Self {
            equations: Equations { channels: Channels(channels.collect::<Result<_>>()?), last: None },
            green: GreenCache::new(Green::new(network, nets, on, &pairs, Purpose::Transport)),
            stiff: Stiff::new(on, equivalent::work(&sheets)),
        })
    }

    /// The size of each channel's system.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.equations.channels.0.iter().map(|dyson| dyson.unknowns)
    }

    /// Solves at each temperature.
    pub fn solve(&mut self, request: Request, progress: &mut dyn FnMut(f64)) -> Vec<Transport> {
        let count = request.weights.len();
        let asks_for_mesh = matches!(request.scheme, Scheme::Mesh | Scheme::Fixed { .. });
        let ratios = request.levels.bare_ratios();
        let betas = || request.weights.iter().map(|weights| weights.beta);
        let all_count_as_alike = asks_for_mesh
            || request.weights.iter().all(Weights::bare_rates_are_alike)
            || [largest(betas()), betas().fold(f64::INFINITY, f64::min)]
                .into_iter()
                .all(|beta| self.green.green.needed_spread(&conductances(&ratios, beta)) <= NEEDED_ALIKE);
        let is_alike = |&point: &usize| all_count_as_alike || request.weights[point].bare_rates_are_alike();
        let (alike, mut unequal): (Vec<usize>, Vec<usize>) = (0..count).partition(is_alike);
        let alike_share = alike.len() as f64 / count as f64;

        let mut results = vec![None; count];
        let bounded = self.solve_alike(&request, &alike, &mut |fraction| progress(fraction * alike_share));
        for (&point, Bounded { transport, by_cubature, .. }) in alike.iter().zip(bounded) {
            let on_fixed_mesh = matches!(request.scheme, Scheme::Fixed { .. }) && !by_cubature;
            if transport.error > request.accuracy.max(FINEST_ACCURACY) && !on_fixed_mesh {
                unequal.push(point);
            }
            results[point] = Some(transport);
        }

        let mut done = 0;
        for wave in unequal.chunks(self.equations.channels.at_once()) {
            let solved = parallel::map(wave.len(), &|index| {
                let (weights, channels) = (&request.weights[wave[index]], self.equations.channels.clone());
                let conductances = &conductances(&ratios, weights.beta);
                self.stiff
                    .solve(&mut Job { request: &request, weights, conductances, channels }, &self.green.green)
            });
            for (&point, result) in wave.iter().zip(solved) {
                results[point].take_if(|earlier| earlier.error >= result.error);
                results[point].get_or_insert(result);
            }
            done += wave.len();
            progress(alike_share + (1.0 - alike_share) * done as f64 / unequal.len() as f64);
        }
        results.into_iter().flatten().collect()
    }

    /// Points that miss the accuracy are solved again with a finer Green function.
    fn solve_alike(
        &mut self,
        request: &Request,
        points: &[usize],
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Bounded> {
        self.green.use_scheme(request.scheme);
        let mut tolerance = request.accuracy / USUAL_AMPLIFICATION;
        let mut results = self.round(request, points, tolerance, progress);
        for _ in 1..MOST_ROUNDS {
            let open: Vec<usize> =
                (0..points.len()).filter(|&index| results[index].finer.is_some()).collect();
            let finer = results.iter().filter_map(|result| result.finer).fold(tolerance / 2.0, f64::min);
            tolerance = finer.max(FINEST_TOLERANCE);
            let again: Vec<usize> = open.iter().map(|&index| points[index]).collect();
            for (index, result) in open.into_iter().zip(self.round(request, &again, tolerance, progress)) {
                results[index] = result;
            }
        }
        results
    }

    /// The first point is solved alone. The rest go to all the cores in runs, each starting from the equations as the
    /// first left them, so that no result depends on which core had which run.
    fn round(
        &mut self,
        request: &Request,
        points: &[usize],
        tolerance: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Bounded> {
        if points.is_empty() {
            return Vec::new();
        }
        let ratios = request.levels.bare_ratios();
        let betas: Vec<f64> = points.iter().map(|&point| request.weights[point].beta).collect();
        let mut prepared = 0.0;
        self.green.prepare(&ratios, &betas, tolerance, &mut |fraction| {
            prepared = fraction / 2.0;
            progress(prepared);
        });

        let (conductances, values) = self.green.at(&ratios, betas[0], tolerance);
        let first = Input { weights: &request.weights[points[0]], conductances, values, tolerance };
        let mut results = vec![self.equations.solve(request, &self.green.green, &first)];
        let run = (WORK_PER_TASK / self.equations.channels.work()).ceil() as usize;
        for wave in points[1..].chunks(run * self.equations.channels.at_once()) {
            let mut inputs = Vec::with_capacity(wave.len());
            for weights in wave.iter().map(|&point| &request.weights[point]) {
                let (conductances, values) = self.green.at(&ratios, weights.beta, tolerance);
                inputs.push(Input { weights, conductances, values, tolerance });
                progress(
                    prepared
                        + (1.0 - prepared) * (results.len() + inputs.len() - 1) as f64 / points.len() as f64,
                );
            }
            let runs: Vec<&[Input]> = inputs.chunks(run).collect();
            let solved = parallel::map(runs.len(), &|index| -> Vec<Bounded> {
                let mut equations = self.equations.clone();
                runs[index].iter().map(|input| equations.solve(request, &self.green.green, input)).collect()
            });
            results.extend(solved.into_iter().flatten());
        }
        progress(1.0);
        results
    }
}

/// One temperature with its Green function.
struct Input<'a> {
    weights: &'a Weights,
    conductances: Vec<f64>,
    values: Arc<Values>,
    /// What the values were asked to meet.
    tolerance: f64,
}

impl Equations {
    fn solve(&mut self, request: &Request, green: &Green, input: &Input) -> Bounded {
        let Input { weights, conductances, values, tolerance } = input;
        let known = self.last.take().filter(|(last, _)| Arc::ptr_eq(last, values));
        let (_, backgrounds) = self.last.insert(known.unwrap_or_else(|| {
            let lifted = green.lifted(&values.values, conductances);
            (Arc::clone(values), self.channels.backgrounds(weights, conductances, &lifted))
        }));
        let estimate = self.channels.solve(request, weights, backgrounds);
        let total = estimate.bound.total(values.error);
        let error = relative_to_truth(total);
        // A finer one helps only if this one met its tolerance and is what limits the result.
        let wanted = estimate.bound.tolerance_for(request.accuracy);
        let would_help = (wanted.max(2.0 * FINEST_TOLERANCE)..=*tolerance).contains(&values.error);
        let rounding_matters = estimate.bound.rounding >= ROUNDING_SHARE * total;
        Bounded {
            transport: Transport { error, rounding_matters, ..estimate.transport },
            finer: (error > request.accuracy && would_help).then_some(wanted),
            by_cubature: values.by_cubature,
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix3, Vector3};

    use super::*;
    use crate::crystal::{InputCell, Structure};

    /// The paper's five-frequency example has five vector stars.
    #[test]
    fn fcc_with_one_shell_is_a_five_by_five_system() {
        let lattice = Matrix3::from_fn(|i, j| if i == j { 0.0 } else { 2.0 });
        let cell = InputCell { dimension: 3, lattice, atoms: vec![(0, Vector3::zeros())], tolerance: 1e-3 };
        let network = Network::new(&Structure::new(&cell).unwrap(), 0, 3.0).unwrap();
        let (space, nets) = (PairSpace::new(&network, 1).unwrap(), Nets::new(1, &network.jumps));
        let model = Model::new(&network, &space, &nets, &[true], false).unwrap();
        assert_eq!(model.unknowns().collect::<Vec<_>>(), [5]);
    }
}
