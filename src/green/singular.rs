//! The part of Λ(q)⁻¹ that is not smooth at q = 0, and its transform in closed form.
//!
//! With phases taken between the harmonic positions, the paper's first-order poles vanish identically. In
//! scaled coordinates p, with θ = q · step, block inversion of the Taylor series (its eqs. 40 to 58) leaves
//!
//! Λ⁻¹_ab = 1/p² + (χ_a + χ_b)/p² − D₄/p⁴ + Λ₀⁺_ab + O(p),
//!
//! where h_a = ½ Σ c θ², χ = −Λ₀⁺ h, D₄ = −Σ c θ⁴/12 + h·χ, and Λ₀⁺ inverts the relaxive block. These
//! terms are damped by exp(−p²/p_max²) and subtracted.

use std::f64::consts::PI;

use nalgebra::{DMatrix, Matrix3, Vector3};

use super::phases::Points;
use super::weighted_net::WeightedNet;
use crate::crystal::Span;
use crate::math::boys::boys;
use crate::math::complex::Complex;
use crate::math::entry;
use crate::math::form::Form;
use crate::math::lanes::Lanes;

/// Points where the damping is this many powers of e below the threshold are skipped.
const SKIP_MARGIN: f64 = 5.0;

/// A homogeneous polynomial over the same power of p, split by angular momentum into solid harmonics.
#[derive(Clone, Copy)]
struct Harmonics {
    zero: f64,
    two: Form,
    four: Form,
}

impl Harmonics {
    fn of_quartic(quartic: &Form) -> Self {
        let (radial, curvature) = (radius_squared(), quartic.laplacian());
        let zero = curvature.laplacian().at(&Vector3::zeros()) / 120.0;
        let (mut two, mut four) = (Form::zero(2), *quartic);
        two.add(1.0 / 14.0, &curvature);
        two.add(-zero * 20.0 / 14.0, &radial);
        four.add(-1.0, &two.times(&radial));
        four.add(-zero, &radial.times(&radial));
        Self { zero, two, four }
    }
}

fn radius_squared() -> Form {
    let mut sum = Form::zero(2);
    (0..3).for_each(|axis| sum.add(1.0, &Form::square_of(&Vector3::ith(axis, 1.0))));
    sum
}

/// The expansion for one net.
pub struct Singular<'a> {
    graph: &'a WeightedNet,
    /// p = scaling · q.
    scaling: Matrix3<f64>,
    /// y = unscaling · x.
    unscaling: Matrix3<f64>,
    width: f64,
    skip_above: f64,
    relaxive: DMatrix<f64>,
    chi: Vec<Form>,
    /// −D₄.
    quartic: Form,
}

impl<'a> Singular<'a> {
    /// The damping falls to `threshold` at |p| = `radius`. `None` unless the net is three-dimensional.
    pub fn new(graph: &'a WeightedNet, radius: f64, threshold: f64) -> Option<Self> {
        let scaling = graph.scaling()?;
        let unscaling = scaling.try_inverse()?.transpose();
        let relaxive = relaxive_inverse(graph)?;
        let (mut second_order, mut quartic) = (vec![Form::zero(2); graph.site_count()], Form::zero(4));
        for edge in &graph.edges {
            let square = Form::square_of(&(unscaling * edge.step));
            second_order[edge.span.from].add(edge.conductance / 2.0, &square);
            second_order[edge.span.to].add(edge.conductance / 2.0, &square);
            quartic.add(edge.conductance / 12.0, &square.times(&square));
        }
        let mut chi = vec![Form::zero(2); graph.site_count()];
        for (site, own) in chi.iter_mut().enumerate() {
            second_order.iter().enumerate().for_each(|(other, h)| own.add(-relaxive[(site, other)], h));
            quartic.add(-1.0, &own.times(&second_order[site]));
        }
        let (width, skip_above) = (radius / (-threshold.ln()).sqrt(), SKIP_MARGIN - threshold.ln());
        Some(Self { graph, scaling, unscaling, width, skip_above, relaxive, chi, quartic })
    }

    /// The limit of the smooth remainder at q = 0.
    pub fn remainder_at_origin(&self) -> f64 {
        self.width.powi(-2)
    }

    /// The integral over all q of what is subtracted, for each span. Each angular momentum gives the paper's
    /// confluent hypergeometric function of eq. (67), here written with Boys functions.
    pub fn transforms(&self, spans: &[Span]) -> Vec<f64> {
        let shared = Harmonics::of_quartic(&self.quartic);
        let of_site: Vec<_> =
            self.chi.iter().map(|chi| Harmonics::of_quartic(&chi.times(&radius_squared()))).collect();
        let prefactor = self.width / (8.0 * PI.powf(1.5) * self.scaling.determinant());
        let transform = |span: &Span| {
            let z = self.unscaling * self.graph.separation(span) * (self.width / 2.0);
            let (parts, f) = ([&shared, &of_site[span.from], &of_site[span.to]], boys(z.norm_squared()));
            let discontinuity = (-z.norm_squared()).exp()
                * parts.iter().fold(self.relaxive[(span.from, span.to)], |sum, part| sum + part.zero)
                - 2.0 * f[2] * parts.iter().map(|part| part.two.at(&z)).sum::<f64>()
                + 2.0 * (f[3] - f[4]) * shared.four.at(&z);
            prefactor * (2.0 * f[0] + self.width.powi(2) * discontinuity)
        };
        spans.iter().map(transform).collect()
    }

    /// Prepares to subtract on a grid with these middle and inner coordinates.
    pub fn on_grid(&'a self, middle: Vec<f64>, inner: Vec<f64>) -> Subtraction<'a> {
        let phases = |nodes: &[f64], axis: usize| -> Vec<Complex> {
            nodes.iter().flat_map(|&node| self.site_phases(Lanes::splat(node), axis)).collect()
        };
        let (middle_phases, inner_phases) = (phases(&middle, 1), phases(&inner, 2));
        let sites = vec![SiteTerms::default(); self.chi.len()];
        Subtraction { singular: self, outer: Lanes::ZERO, middle, inner, middle_phases, inner_phases, sites }
    }

    /// exp(i q x) for each site's harmonic position along one axis.
    fn site_phases(&self, q: Lanes, axis: usize) -> impl Iterator<Item = Complex> {
        self.graph.positions.iter().map(move |position| Complex::chord(q * position[axis]).plus(1.0))
    }
}

/// Λ₀⁺, the inverse of Λ(0) on the modes that relax.
fn relaxive_inverse(graph: &WeightedNet) -> Option<DMatrix<f64>> {
    let sites = graph.site_count();
    let stiffness = crate::math::largest(graph.edges.iter().map(|edge| edge.conductance));
    let mut laplacian = DMatrix::repeat(sites, sites, stiffness / sites as f64);
    for edge in graph.edges.iter().filter(|edge| edge.span.from != edge.span.to) {
        for (site, other) in [(edge.span.from, edge.span.to), (edge.span.to, edge.span.from)] {
            laplacian[(site, site)] += edge.conductance;
            laplacian[(site, other)] -= edge.conductance;
        }
    }
    Some(laplacian.cholesky()?.inverse().add_scalar(-1.0 / (stiffness * sites as f64)))
}

/// What one site contributes, as the loops go inward.
#[derive(Clone, Copy, Default)]
struct SiteTerms {
    slab_phase: Complex,
    line_phase: Complex,
    line_chi: [Lanes; 3],
    phase: Complex,
    /// Its own χ term and half of the shared ones, so that entry (a, b) takes the sum of two.
    share: Lanes,
}

/// Takes the singular part off the values on a mesh.
pub struct Subtraction<'a> {
    singular: &'a Singular<'a>,
    outer: Lanes,
    middle: Vec<f64>,
    inner: Vec<f64>,
    middle_phases: Vec<Complex>,
    inner_phases: Vec<Complex>,
    sites: Vec<SiteTerms>,
}

impl Subtraction<'_> {
    /// Moves to four planes.
    pub fn start_slab(&mut self, outer: Lanes) {
        self.outer = outer;
        self.sites
            .iter_mut()
            .zip(self.singular.site_phases(outer, 0))
            .for_each(|(site, phase)| site.slab_phase = phase);
    }

    /// Subtracts from the weighted packed triangle of each point of a line.
    pub fn line(&mut self, line: usize, points: &Points, values: &mut [Complex]) {
        let Singular { scaling, width, skip_above, relaxive, chi, quartic, .. } = self.singular;
        let (count, middle, limit) = (chi.len(), self.middle[line], Lanes::splat(skip_above * width * width));
        let [x, y, z_start] =
            [0, 1, 2].map(|row| self.outer * scaling[(row, 0)] + middle * scaling[(row, 1)]);
        let across = x * x + y * y;
        if across.simd_gt(limit).all() {
            return;
        }
        let quartic: [Lanes; 5] = quartic.along_z(x, y);
        for ((site, chi), &phase) in self.sites.iter_mut().zip(chi).zip(&self.middle_phases[line * count..]) {
            (site.line_phase, site.line_chi) = (site.slab_phase * phase, chi.along_z(x, y));
        }
        for (&(node, weight), triangle) in points.iter().zip(values.chunks_exact_mut(entry(count, 0))) {
            let z = z_start + self.inner[node] * scaling[(2, 2)];
            let square = across + z * z;
            if square.simd_gt(limit).all() {
                continue;
            }
            let inverse = Lanes::ONE / square.fast_max(limit * 1e-30);
            let damping = (square.fast_min(limit * 2.0) * -width.powi(-2)).exp() * weight;
            let pole = damping * inverse;
            let shared = (horner(&quartic, z) * inverse + 1.0) * 0.5;
            for (site, &phase) in self.sites.iter_mut().zip(&self.inner_phases[node * count..]) {
                (site.phase, site.share) =
                    (site.line_phase * phase, pole * (shared + horner(&site.line_chi, z)));
            }
            for (index, site) in self.sites.iter().enumerate() {
                let (row, diagonal) = triangle[entry(index, 0)..].split_at_mut(index);
                let relaxive = &relaxive.as_slice()[index * count..][..=index];
                for ((value, other), &relaxive) in row.iter_mut().zip(&self.sites).zip(relaxive) {
                    *value -=
                        site.phase.times_conj(other.phase) * (site.share + other.share + damping * relaxive);
                }
                diagonal[0].re -= site.share + site.share + damping * relaxive[index];
            }
        }
    }
}

#[inline(always)]
fn horner<const N: usize>(coefficients: &[Lanes; N], z: Lanes) -> Lanes {
    coefficients[..N - 1].iter().rev().fold(coefficients[N - 1], |sum, &coefficient| sum * z + coefficient)
}
