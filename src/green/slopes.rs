//! How G follows a strain. Each bare conductance changes by δ ln c = β P:ε, where P is its saddle's dipole, so
//!
//! ```text
//! δG(span) = β Γ(span) : ε,        Γ:ε = −G (Σ_edges c P:ε Δ Δᵀ) G
//! ```
//!
//! That sum runs over the whole endless crystal, so Γ is taken by [differences](super::differences) of G.
//!
//! A strain breaks the symmetry, so the differences are taken on the graph without any. The cubature hardly uses
//! symmetry, and this costs little. Symmetry then saves strains in its place: Γ(g span) = g Γ(span), so a few
//! [probes](fewest_probes), each on all the images of a span, give all six components.

use nalgebra::Matrix6;
use rustc_hash::FxHashMap;

use super::differences::Differences;
use super::{Green, Integrator, Purpose, Scheme, SpanClasses, Values, rule_proven_between};
use crate::crystal::strain::fewest_probes;
use crate::crystal::tensors::{Mandel, Turnings};
use crate::crystal::{Nets, Place, Span};
use crate::defect::{Graph, Switches};
use crate::math::largest;

/// Where to find a span's Γ: it is that of a class, turned by an operation.
#[derive(Clone, Copy)]
pub struct SpanPlace {
    /// Its six components are the values from 6 times this on.
    pub class: u32,
    /// The operation.
    pub operation: u32,
}

/// One strain, as it acts on the edges.
struct Probe {
    /// P:ε for each edge, over the largest.
    changes: Vec<f64>,
    /// That largest, in eV.
    size: f64,
    /// For each operation g: g⁻¹ ε, over the number of operations.
    images: Vec<Mandel>,
}

/// What does not change with the rates. Its [`Values`] are Γ in eV over the conductances' unit.
pub struct GreenSlopes {
    /// On the graph with no symmetry.
    green: Green,
    /// The class that each of its edges has with symmetry.
    edge_classes: Vec<usize>,
    probes: Vec<Probe>,
    /// For each class of spans and each operation, which of `green`'s values is that of the image.
    images: Vec<Vec<usize>>,
    /// The unit of errors over √(G_aa G_bb), in eV.
    pub size: f64,
}

impl GreenSlopes {
    /// No tolerance below this can be met.
    pub const FINEST_TOLERANCE: f64 = 2e-14;

    /// For the `dipoles` of each class's first jump. Also gives the place of each of the `spans`.
    pub fn new(
        graph: &Graph,
        nets: &Nets,
        on: &Switches,
        dipoles: &[Mandel],
        spans: &[Span],
    ) -> (Self, Vec<SpanPlace>) {
        let plain = graph.without_symmetry();
        let edges: Vec<_> =
            plain.jump_classes.classes.iter().map(|edge| graph.jump_classes.place(edge.first)).collect();
        let plain_on = Switches {
            states: (0..graph.state_count())
                .map(|state| on.states[graph.state_classes.class(state)])
                .collect(),
            jumps: edges.iter().map(|edge| on.jumps[edge.class]).collect(),
        };

        let mut plain_spans = SpanClasses::new(&plain, nets);
        let mut known: FxHashMap<Span, SpanPlace> = FxHashMap::default();
        let mut images: Vec<Vec<usize>> = Vec::new();
        let mut place_of = |span: &Span| {
            if let Some(&place) = known.get(span).or_else(|| known.get(&span.reversed())) {
                return place;
            }
            let class = images.len() as u32;
            let image = |operation: usize| {
                let image = graph.symmetry.span_image(operation, span);
                known.entry(image).or_insert(SpanPlace { class, operation: operation as u32 });
                plain_spans.class(&image)
            };
            images.push((0..graph.symmetry.order()).map(image).collect());
            SpanPlace { class, operation: 0 }
        };
        let places = spans.iter().map(&mut place_of).collect();

        let turnings = Turnings::new(&graph.symmetry.cartesian);
        let probe = |strain: Mandel| {
            let change = |edge: &Place| match on.jumps[edge.class] {
                true => (turnings.each[edge.operation] * dipoles[edge.class]).dot(&strain),
                false => 0.0,
            };
            let size = largest(edges.iter().map(|edge| change(edge).abs()));
            let image = |turning: &Matrix6<f64>| turning.tr_mul(&strain) / turnings.each.len() as f64;
            (size > 0.0).then(|| Probe {
                changes: edges.iter().map(|edge| change(edge) / size).collect(),
                size,
                images: turnings.each.iter().map(image).collect(),
            })
        };
        let probes: Vec<Probe> =
            fewest_probes(&turnings, graph.centres.dimension).into_iter().filter_map(probe).collect();
        let slopes = Self {
            green: Green::new(&plain, nets, &plain_on, &plain_spans, Purpose::Transport),
            edge_classes: edges.iter().map(|edge| edge.class).collect(),
            // The probes' images add up to the identity, so by Cauchy and Schwarz their errors add in squares.
            size: probes.iter().map(|probe| probe.size * probe.size).sum::<f64>().sqrt(),
            probes,
            images,
        };
        (slopes, places)
    }

    /// Γ for each class of spans, from each probe's derivative on every span.
    fn tensors(&self, of_probes: &[Vec<f64>]) -> Vec<f64> {
        let of_class = |images: &Vec<usize>| {
            let mut sum = Mandel::zeros();
            for (probe, slopes) in self.probes.iter().zip(of_probes) {
                for (&span, strain) in images.iter().zip(&probe.images) {
                    sum += strain * (probe.size * slopes[span]);
                }
            }
            <[f64; 6]>::from(sum)
        };
        self.images.iter().flat_map(of_class).collect()
    }
}

impl Integrator for GreenSlopes {
    fn evaluate(
        &mut self,
        conductances: &[f64],
        tolerance: f64,
        _: Scheme,
        between: Option<[&Values; 2]>,
    ) -> Values {
        let conductances: Vec<f64> = self.edge_classes.iter().map(|&class| conductances[class]).collect();
        let mut of_probes = vec![vec![0.0; self.green.count]; self.probes.len()];
        let mut scales = vec![0.0; self.green.count];
        let changes: Vec<&[f64]> = self.probes.iter().map(|probe| &probe.changes[..]).collect();
        let mut all = Values { by_cubature: true, ..Values::default() };
        for (number, net) in self.green.nets.iter().enumerate() {
            let mut differences = Differences::new(net, &conductances, tolerance);
            let (own, rule) = match rule_proven_between(between, number) {
                Some(rule) => differences.by_rule(&changes, rule),
                None => differences.converged(&changes, tolerance),
            };
            for (whole, part) in
                of_probes.iter_mut().chain([&mut scales]).zip(own.iter().chain([&differences.scales]))
            {
                net.indices.iter().zip(part).for_each(|(&index, &value)| whole[index] = value);
            }
            all.error = all.error.max(rule.error);
            all.proven.push(Some(rule));
        }
        let scales = self.images.iter().flat_map(|images| [self.size * scales[images[0]]; 6]).collect();
        Values { values: self.tensors(&of_probes), scales, ..all }
    }

    fn error_units(&self, values: &Values, _: &[f64]) -> Vec<f64> {
        values.scales.clone()
    }
}
