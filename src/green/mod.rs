//! The lone defect's Green function G, the inverse of the Laplacian of its conductances.
//!
//! G(a → b, n) = ∫ dq/(2π)^d exp(−i q·n) [Λ(q)⁻¹]_ab, with Λ_ab(q) = Σ c (δ_ab − exp(i q·n)).
//! That is the paper's eq. (39), whose symmetrised g⁰ is −√(P_a P_b) G. The *sites* here are the nodes of the defect's
//! graph, whatever its atoms do. On a two-dimensional net G diverges, and values are
//! differences from the mean on-site value.

mod cubature;
mod differences;
mod gauge;
mod laplacian;
mod mesh;
mod net;
mod phases;
mod poles;
mod refinement;
mod resolvent;
mod ridges;
mod singular;
mod slopes;
mod spans;
mod sweep;
mod symmetry;
mod transform;
mod wedge;
mod weighted_net;
mod wire;
mod wire_sums;

pub use slopes::{GreenSlopes, SpanPlace};
pub use spans::SpanClasses;
pub use sweep::{GreenCache, conductances};

use crate::crystal::Nets;
use crate::defect::{Graph, Switches};
use crate::math::largest;
use crate::math::real::Real;
use cubature::Cubature;
use net::NetGreen;
use poles::Fineness;
use refinement::ProvenRule;

/// No method does better than this, for rounding.
pub const FINEST_TOLERANCE: f64 = 4e-15;

/// How to integrate over the Brillouin zone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    /// Whichever should be cheaper.
    Cheapest,
    /// The paper's method on a series of meshes, wherever it applies.
    Mesh,
    /// Graded cubature.
    Cubature,
    /// The paper's method on one mesh, wherever it applies.
    Fixed {
        /// Along the reciprocal vectors of the primitive cell.
        divisions: [usize; 3],
        /// The damping Gaussian's value at the zone boundary.
        threshold: f64,
    },
}

/// What G is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Its own values.
    Table,
    /// The Dyson step, to which a constant added on a net makes no difference.
    Transport,
}

/// G for each class of spans.
#[derive(Clone, Default)]
pub struct Values {
    /// In the inverse of the conductances' unit.
    pub values: Vec<f64>,
    /// Bounds the error of G_ab in units of √(G_aa G_bb), with the values [lifted](Green::lifted).
    pub error: f64,
    /// Whether any net needed cubature.
    pub by_cubature: bool,
    /// How many k-points were evaluated.
    pub k_points: usize,
    /// For each net, the coarsest cubature rule that was shown to do, if there was one.
    proven: Vec<Option<ProvenRule>>,
    /// The unit of each value's error, where the values do not tell it.
    scales: Vec<f64>,
}

/// The rule that does for a net at any rates between those of two results, if both proved one.
fn rule_proven_between(results: Option<[&Values; 2]>, net: usize) -> Option<ProvenRule> {
    let [first, last] = results?;
    Some(first.proven[net]?.between(last.proven[net]?))
}

/// What a [`GreenCache`] can keep and interpolate: G, or its derivatives.
pub trait Integrator {
    /// Integrates, given a conductance for each class of jump. Past a fixed budget of work the error stays
    /// above the tolerance. If the rates lie `between` those of two earlier results, the rules that were shown to do for
    /// both are used unchecked.
    fn evaluate(
        &mut self,
        conductances: &[f64],
        tolerance: f64,
        scheme: Scheme,
        between: Option<[&Values; 2]>,
    ) -> Values;

    /// The unit of [`Values::error`] for each value.
    fn error_units(&self, values: &Values, conductances: &[f64]) -> Vec<f64>;
}

/// What does not change with the rates: the nets, and the spans wanted on each.
pub struct Green {
    nets: Vec<NetGreen>,
    count: usize,
}

impl Green {
    /// Prepares for the given spans. Of nets that symmetry relates, only one holds any.
    pub fn new(graph: &Graph, nets: &Nets, on: &Switches, spans: &SpanClasses, purpose: Purpose) -> Self {
        let nets = (0..nets.nets.len())
            .filter_map(|net| NetGreen::new(graph, nets, net, on, spans, purpose))
            .collect();
        Self { nets, count: spans.distinct.len() }
    }

    /// The ratio of the bare conductances, without the slow ones that faster jumps bypass.
    pub fn needed_spread(&self, conductances: &[f64]) -> f64 {
        largest(self.nets.iter().map(|net| net.needed_spread(conductances)))
    }

    /// Prepares to integrate for transport alone, at any tolerance and precision.
    pub fn integrand(&self, conductances: &[f64]) -> Integrand<'_> {
        Integrand { green: self, nets: self.nets.iter().map(|net| net.cubature(conductances)).collect() }
    }

    /// The values with a constant added on each net whose constant is free, to make G positive definite there too.
    pub fn lifted(&self, values: &[f64], conductances: &[f64]) -> Vec<f64> {
        self.on_each_net(values, |net, own| net.gauge(conductances).lifted(own))
    }

    /// √(G_aa G_bb) for each span: the unit of [`Values::error`].
    pub fn scales(&self, values: &[f64], conductances: &[f64]) -> Vec<f64> {
        self.on_each_net(values, |net, own| net.gauge(conductances).scales(own))
    }

    /// The far-field form of G for each span, or NaN where it has none.
    pub fn continuum(&self, conductances: &[f64]) -> Vec<f64> {
        let mut all = vec![f64::NAN; self.count];
        for net in &self.nets {
            let own = net.continuum(conductances);
            net.indices.iter().zip(own).for_each(|(&index, value)| all[index] = value);
        }
        all
    }

    fn on_each_net(&self, values: &[f64], change: impl Fn(&NetGreen, &[f64]) -> Vec<f64>) -> Vec<f64> {
        let mut all = values.to_vec();
        for net in &self.nets {
            let own: Vec<f64> = net.indices.iter().map(|&index| values[index]).collect();
            net.indices.iter().zip(change(net, &own)).for_each(|(&index, value)| all[index] = value);
        }
        all
    }
}

impl Integrator for Green {
    fn evaluate(
        &mut self,
        conductances: &[f64],
        tolerance: f64,
        scheme: Scheme,
        between: Option<[&Values; 2]>,
    ) -> Values {
        let tolerance = tolerance.max(FINEST_TOLERANCE);
        let mut all = Values { values: vec![0.0; self.count], ..Values::default() };
        for (number, net) in self.nets.iter_mut().enumerate() {
            let own = match rule_proven_between(between, number) {
                Some(rule) => net.evaluate_by(conductances, tolerance, rule),
                None => net.evaluate(conductances, tolerance, scheme),
            };
            net.indices.iter().zip(own.values).for_each(|(&index, value)| all.values[index] = value);
            all.error = all.error.max(own.error);
            all.by_cubature |= own.by_cubature;
            all.k_points += own.k_points;
            all.proven.push(own.proven.first().copied().flatten());
        }
        all
    }

    fn error_units(&self, values: &Values, conductances: &[f64]) -> Vec<f64> {
        self.scales(&values.values, conductances)
    }
}

/// The nets at one set of rates, for a caller that finds the error by comparing its own results from two tolerances.
pub struct Integrand<'a> {
    green: &'a Green,
    nets: Vec<Cubature>,
}

impl Integrand<'_> {
    /// G for each class of spans. The tolerance is about the relative error in the energy of any set of sources that add
    /// up to zero. The values may be far less right one by one, but they are positive definite, on layers too.
    pub fn integrate<R: Real>(&self, tolerance: f64) -> Vec<R> {
        let mut all = vec![R::default(); self.green.count];
        for (net, cubature) in self.green.nets.iter().zip(&self.nets) {
            let own = cubature.integrate(Fineness { tolerance, lone_source: false });
            net.indices.iter().zip(own).for_each(|(&index, value)| all[index] = value);
        }
        all
    }

    /// The real multiplications that this takes, roughly.
    pub fn work(&self, tolerance: f64) -> f64 {
        self.nets.iter().map(|net| net.work(Fineness { tolerance, lone_source: false })).sum()
    }

    /// How much the integration magnifies rounding.
    pub fn cancellation(&self, tolerance: f64) -> f64 {
        largest(self.nets.iter().map(|net| net.cancellation(tolerance)))
    }
}
