//! Green functions over a range of temperatures, from as few integrations as will do.
//!
//! G depends only on the ratios of the bare conductances, and is analytic in β = 1/kT. A long sweep is
//! therefore interpolated from Chebyshev nodes, and a crystal with one barrier is integrated once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Green, Integrator, Scheme, Values};
use crate::math::chebyshev::{self, Series};
use crate::math::largest;

/// The most numbers that are kept: 16 MB.
const KEPT_NUMBERS: usize = 2_000_000;
/// The part of the tolerance that each node may use, leaving room for the interpolation.
const NODE_SHARE: f64 = 0.2;
/// Interpolation must save at least this factor of integrations.
const LEAST_SAVING: f64 = 1.5;

/// ln c = a − β e for each class of jump, relative to one of them.
pub type Ratios = [(f64, f64)];

/// The conductances at β = 1/kT.
pub fn conductances(ratios: &Ratios, beta: f64) -> Vec<f64> {
    ratios.iter().map(|(ln_prefactor, energy)| (ln_prefactor - beta * energy).exp()).collect()
}

struct Interpolant {
    ratios: Vec<(f64, f64)>,
    range: [f64; 2],
    /// G over exp(trend · x), with x from −1 to 1 across the range.
    series: Series,
    trend: f64,
    /// Its error and cost; the values are not used.
    summary: Values,
}

/// An [`Integrator`] that remembers.
pub struct GreenCache<I = Green> {
    /// What it integrates.
    pub green: I,
    scheme: Scheme,
    /// By the bits of the conductances, with the tolerance that was asked for.
    kept: FxHashMap<Vec<u64>, (f64, Arc<Values>)>,
    interpolant: Option<Interpolant>,
}

impl<I: Integrator> GreenCache<I> {
    /// With nothing yet in it.
    pub fn new(green: I) -> Self {
        Self { green, scheme: Scheme::Cheapest, kept: FxHashMap::default(), interpolant: None }
    }

    /// Chooses the method, forgetting what another gave.
    pub fn use_scheme(&mut self, scheme: Scheme) {
        if std::mem::replace(&mut self.scheme, scheme) != scheme {
            (self.kept, self.interpolant) = (FxHashMap::default(), None);
        }
    }

    /// The conductances at one β, and their Green function.
    pub fn at(&mut self, ratios: &Ratios, beta: f64, tolerance: f64) -> (Vec<f64>, Arc<Values>) {
        let conductances = conductances(ratios, beta);
        let values =
            match self.interpolant.as_ref().filter(|known| known.covers(ratios, [beta; 2], tolerance)) {
                Some(Interpolant { range: [low, high], series, trend, summary, .. }) => {
                    let x = (2.0 * beta - low - high) / (high - low);
                    Arc::new(Values { values: series.at(x, (trend * x).exp()), ..summary.clone() })
                }
                None => self.integrated(&conductances, tolerance, None),
            };
        (conductances, values)
    }

    fn integrated(
        &mut self,
        conductances: &[f64],
        tolerance: f64,
        between: Option<[&Values; 2]>,
    ) -> Arc<Values> {
        let key: Vec<u64> = conductances.iter().map(|conductance| conductance.to_bits()).collect();
        if let Some((asked, values)) = self.kept.get(&key)
            && asked.min(values.error) <= tolerance
        {
            return Arc::clone(values);
        }
        let values = Arc::new(self.green.evaluate(conductances, tolerance, self.scheme, between));
        if self.kept.len() * (values.values.len() + key.len() + 50) > KEPT_NUMBERS {
            self.kept.clear();
        }
        self.kept.insert(key, (tolerance, Arc::clone(&values)));
        values
    }

    /// Builds an interpolant over these β, if that is cheaper than integrating at each.
    pub fn prepare(&mut self, ratios: &Ratios, betas: &[f64], tolerance: f64, progress: &mut dyn FnMut(f64)) {
        let range = [betas.iter().copied().fold(f64::INFINITY, f64::min), largest(betas.iter().copied())];
        let energies = || ratios.iter().filter(|ratio| ratio.0.is_finite()).map(|ratio| ratio.1);
        let swing =
            (largest(energies()) + largest(energies().map(|energy| -energy))) * (range[1] - range[0]) / 2.0;
        let known = self.interpolant.as_ref().is_some_and(|known| known.covers(ratios, range, tolerance));
        if known || swing == 0.0 || tolerance < 1e-12 || matches!(self.scheme, Scheme::Fixed { .. }) {
            return;
        }
        // Two conductances first cancel where β is π over their difference in energy from the real axis.
        let mut degree =
            (1.0 - tolerance.ln() / (std::f64::consts::PI / swing).asinh()).min(1e4).ceil() as usize;
        while LEAST_SAVING * (degree + 1) as f64 <= betas.len() as f64 {
            let Some(interpolant) = self.interpolate(ratios, range, degree, tolerance, progress) else {
                return;
            };
            if interpolant.summary.error <= tolerance {
                self.interpolant = Some(interpolant);
                return;
            }
            degree *= 2;
        }
    }

    /// `None` if a node cannot be integrated well enough.
    fn interpolate(
        &mut self,
        ratios: &Ratios,
        range: [f64; 2],
        degree: usize,
        tolerance: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Option<Interpolant> {
        let (mut nodes, mut scales, mut summary) = (Vec::new(), Vec::new(), Values::default());
        let at_node = |index: usize| {
            let beta = (range[0] + range[1] + (range[1] - range[0]) * chebyshev::node(index, degree)) / 2.0;
            conductances(ratios, beta)
        };
        let [first, last] =
            [0, degree].map(|index| self.integrated(&at_node(index), NODE_SHARE * tolerance, None));
        for index in 0..=degree {
            let conductances = at_node(index);
            let node = self.integrated(&conductances, NODE_SHARE * tolerance, Some([&first, &last]));
            if node.error > NODE_SHARE * tolerance {
                return None;
            }
            scales.push(self.green.error_units(&node, &conductances));
            summary.by_cubature |= node.by_cubature;
            summary.k_points += node.k_points;
            nodes.push(node);
            progress(index as f64 / degree as f64);
        }
        // The overall exponential trend is taken out, so that the cold end's errors do not swamp the hot end.
        let mean_ln =
            |scales: &[f64]| scales.iter().map(|scale| scale.ln()).sum::<f64>() / scales.len() as f64;
        let trend = (mean_ln(&scales[0]) - mean_ln(&scales[degree])) / 2.0;
        let factor = |index: usize| (-trend * chebyshev::node(index, degree)).exp();
        let samples: Vec<Vec<f64>> =
            (0..=degree).map(|k| chebyshev::combine([(factor(k), &nodes[k].values[..])])).collect();
        let series = Series::through(&samples);

        let factors: Vec<f64> = (0..=degree).map(factor).collect();
        let error = |span: usize| {
            let own = || scales.iter().zip(&factors).map(|(scales, factor)| scales[span] * factor);
            let of_nodes = largest(own().zip(&nodes).map(|(scale, node)| scale * node.error));
            (series.tail(span) + series.magnification() * of_nodes) / own().fold(f64::INFINITY, f64::min)
        };
        summary.error = largest((0..scales[0].len()).map(error));
        Some(Interpolant { ratios: ratios.to_vec(), range, series, trend, summary })
    }
}

impl Interpolant {
    fn covers(&self, ratios: &Ratios, [low, high]: [f64; 2], tolerance: f64) -> bool {
        self.ratios == ratios
            && self.range[0] <= low
            && high <= self.range[1]
            && self.summary.error <= tolerance
    }
}
