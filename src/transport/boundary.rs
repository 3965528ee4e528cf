//! The bare crystal outside the kinetic shell, folded onto the boundary states of one class of sheets.
//!
//! With u the boundary potentials less their value λ at infinity, the outside costs uᵀ (Ĝ⁻¹ − Ŝ) u − 2 j·u.
//! Ĝ⁻¹ is the stiffness of the whole bare sheet, Ŝ is that of its inside alone, and j is the bias of the
//! jumps that lead out. Minimising over λ lets no current leak to infinity.

use std::ops::Range;

use nalgebra::Vector3;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::site_walk::{Harmonic, SiteWalk};
use crate::crystal::{Channel, Network, Pair, VectorStars};
use crate::green::PairClasses;
use crate::math::cholesky::Symmetric;
use crate::math::largest;
use crate::math::least_squares::Columns;
use crate::math::order::{fields, sorted_by_key};
use crate::math::row_basis::{Sparse, apply, merged};
use crate::pair::{PairSpace, Sheets};

/// With bare rates within this ratio, no error of G that is allowed comes near the stiffness of the outside.
const NEARLY_EQUAL: f64 = 10.0;

/// The geometry that one channel's equations are written on.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// Sites and bare jumps.
    pub network: &'a Network,
    /// Pair states.
    pub space: &'a PairSpace,
    /// Their sheets.
    pub sheets: &'a Sheets,
    /// The channel.
    pub channel: &'a Channel,
    /// Its fields on the pair states.
    pub stars: &'a VectorStars,
    /// Its walk over the sites.
    pub walk: &'a SiteWalk,
}

/// An edge that the solute changes, as it is in the bare crystal.
pub struct InnerEdge {
    /// Its two states.
    pub ends: [usize; 2],
    /// The class of the bare jump.
    pub bare_class: usize,
    /// How many like it there are.
    pub count: f64,
}

/// One field on the boundary.
pub struct BoundaryField {
    /// Its number among the fields on pair states.
    pub field: usize,
    /// The first state of its star.
    pub state: usize,
    on_site: usize,
    /// Its part of the harmonic shift, over the fields on the sites.
    pub shift: Sparse,
    /// j over the rows of the site walk, before their conductances.
    pub bias: Sparse,
    /// The bare jumps from its whole star, by class.
    jumps: Sparse,
}

/// What does not depend on the rates.
pub struct Boundary {
    /// The class of the solute's site.
    pub solute_class: usize,
    /// How many sheets the class has.
    pub sheet_count: usize,
    /// The rows that it adds to the least-squares problem.
    pub fields: Vec<BoundaryField>,
    size: usize,
    /// Row, column, class of pair and coefficient of each term of Ĝ.
    green_terms: Vec<(u32, u32, u32, f64)>,
    inner_count: usize,
    /// The inside's bare rows over its own fields, the boundary's last: class of jump, count and coefficients.
    inner_rows: Vec<(usize, f64, Sparse)>,
}

/// The outside at one set of bare rates. Matrices are scaled by √Ĝ_ii on both sides.
pub struct Exterior {
    /// −ln Ĝ_ii: the weight of each row, before P_s.
    pub ln_weights: Vec<f64>,
    /// Ĝ⁻¹ − Ŝ.
    pub stiffness: Symmetric,
    /// Ĝ⁻¹.
    pub inverse: Symmetric,
    /// Minus the harmonic shift on each row.
    pub offsets: Vec<Columns>,
    /// Ĝ_ii j_i.
    pub pulls: Vec<Columns>,
    /// √(G_aa / Ĝ_ii): how an error of the Green function weighs on each row.
    pub gains: Vec<f64>,
    /// The size of the terms that cancel in each row of `stiffness`; infinite if Ĝ was lost in rounding.
    pub cancelled: Vec<f64>,
    /// Ĝ⁻¹ times sources of random sign, each the size of its row's gain. Empty if the bare rates are nearly equal.
    pub probes: Vec<Columns>,
}

impl Boundary {
    /// For one class of sheets. Adds to `pairs` the Green function values that it needs.
    pub fn new(layout: Layout, class: usize, edges: &[InnerEdge], pairs: &mut PairClasses) -> Self {
        let Layout { network, space, sheets, channel, stars, .. } = layout;
        let in_class = |state: usize| sheets.classes.class(sheets.of_state[state]) == class;
        let own_stars = space.stars.classes.iter().enumerate().filter(|(_, star)| in_class(star.first));
        let (inner, outer): (Vec<_>, Vec<_>) =
            own_stars.partition(|(_, star)| sheets.exits[star.first].is_empty());
        let mut slot = vec![0; stars.count()];
        for (index, field) in
            inner.iter().chain(&outer).flat_map(|&(star, _)| stars.of_class(star)).enumerate()
        {
            slot[field] = index;
        }
        let inner_count: usize = inner.iter().map(|&(star, _)| stars.of_class(star).len()).sum();

        let mut inner_rows = Vec::new();
        for edge in edges.iter().filter(|edge| in_class(edge.ends[0]) && in_class(edge.ends[1])) {
            let [start, end] = edge.ends.map(|state| space.stars.place(state));
            for component in 0..channel.size {
                let row = stars.difference(start, end, component, channel);
                inner_rows.push((
                    edge.bare_class,
                    edge.count,
                    row.into_iter().map(|(k, x)| (slot[k], x)).collect(),
                ));
            }
        }
        let (mut fields, mut green_terms) = (Vec::new(), Vec::new());
        for &(star, orbit) in &outer {
            let own = stars.of_class(star);
            let row = |field: usize| (slot[field] - inner_count) as u32;
            let terms = green_terms_of(layout, orbit.first, own.clone(), pairs);
            green_terms
                .extend(terms.into_iter().map(|(i, j, pair, factor)| (row(i), row(j), pair as u32, factor)));
            fields.extend(own.map(|field| BoundaryField::new(layout, field, orbit.first, pairs)));
        }
        let any_state = inner.iter().chain(&outer).map(|(_, star)| star.first).next().unwrap_or(0);
        Self {
            solute_class: network.site_classes.class(space.states[any_state].from),
            sheet_count: sheets.classes.classes[class].size,
            fields,
            size: channel.size,
            green_terms,
            inner_count,
            inner_rows,
        }
    }

    /// Folds the outside in, given the bare conductances and their Green function.
    pub fn exterior(&self, conductances: &[f64], green: &[f64], harmonic: &Harmonic) -> Exterior {
        let count = self.fields.len();
        let mut projected = Symmetric::zeros(count);
        for &(row, column, pair, factor) in &self.green_terms {
            projected.row_mut(row as usize)[column as usize] += factor * green[pair as usize];
        }
        // Where rounding has eaten a diagonal element, its size is still a fair scale.
        let floor = |row: usize| f64::EPSILON * green[self.fields[row].on_site];
        let diagonal: Vec<f64> =
            (0..count).map(|row| projected.diagonal(row).abs().max(floor(row))).collect();
        let roots: Vec<f64> = diagonal.iter().map(|element| element.sqrt()).collect();
        projected.rescale(&roots.iter().map(|root| root.recip()).collect::<Vec<_>>());
        let cholesky = projected.factorise();
        let inverse = cholesky.inverse();

        let mut inside = Symmetric::zeros(self.inner_count + count);
        self.inner_rows
            .iter()
            .for_each(|(class, count, row)| inside.add_square(count * conductances[*class], row));
        let mut stiffness = inside.schur_complement(self.inner_count);
        stiffness.rescale(&roots);
        stiffness.subtract_from(&inverse);

        let currents: Vec<Columns> = harmonic
            .steps
            .iter()
            .enumerate()
            .map(|(row, step)| step * conductances[row / self.size])
            .collect();
        let lost = if cholesky.growth.is_finite() { 0.0 } else { f64::INFINITY };
        let rows = || self.fields.iter().zip(&diagonal);
        let cancelled = |(row, (field, own)): (usize, (&BoundaryField, &f64))| {
            inverse.diagonal(row) + own * apply(&field.jumps, conductances) + lost
        };
        let gains: Vec<f64> = rows().map(|(field, own)| (green[field.on_site] / own).sqrt()).collect();
        let on = || conductances.iter().copied().filter(|&conductance| conductance > 0.0);
        let mut probes = Vec::new();
        if largest(on()) > NEARLY_EQUAL * on().fold(f64::INFINITY, f64::min) {
            let mut random = SplitMix64::seed_from_u64(0);
            let source = |gain: &f64| {
                let (signs, size) = (random.next_u64(), gain / (self.sheet_count as f64).sqrt());
                Columns::from_fn(|column, _| if signs >> column & 1 == 0 { size } else { -size })
            };
            probes = inverse.times(&gains.iter().map(source).collect::<Vec<_>>());
        }
        Exterior {
            probes,
            ln_weights: diagonal.iter().map(|element| -element.ln()).collect(),
            offsets: self.fields.iter().map(|field| -apply(&field.shift, &harmonic.shifts)).collect(),
            pulls: rows().map(|(field, own)| apply(&field.bias, &currents) * *own).collect(),
            gains,
            cancelled: rows().enumerate().map(cancelled).collect(),
            stiffness,
            inverse,
        }
    }
}

/// Ĝ_ij = Σ_b v_i(a) · v_j(b) G(a, b) / (size of j's star), for the fields i on a star's first state a, and j ≤ i.
fn green_terms_of(
    Layout { space, sheets, channel, stars, .. }: Layout,
    state: usize,
    own: Range<usize>,
    pairs: &mut PairClasses,
) -> Vec<(usize, usize, usize, f64)> {
    let mut terms = Vec::new();
    for &other in &sheets.boundary[sheets.of_state[state]] {
        let place = space.stars.place(other);
        for (column, value) in stars.at(place, channel).filter(|(column, _)| *column < own.end) {
            let pair = pairs.class(&space.states[state].reversed().then(&space.states[other]));
            let share = 1.0 / space.stars.classes[place.class].size as f64;
            let rows = own.start.max(column)..own.end;
            terms.extend(rows.map(|row| (row, column, pair, share * stars.vectors[row].dot(&value))));
        }
    }
    let terms =
        sorted_by_key(&terms, |&(row, column, pair, _)| fields([row, column, pair].map(|k| k as i64)));
    let same = terms.chunk_by(|a, b| (a.0, a.1, a.2) == (b.0, b.1, b.2));
    let summed =
        same.map(|like| (like[0].0, like[0].1, like[0].2, like.iter().map(|term| term.3).sum::<f64>()));
    summed.filter(|term| term.3 != 0.0).collect()
}

impl BoundaryField {
    fn new(layout: Layout, field: usize, state: usize, pairs: &mut PairClasses) -> Self {
        let Layout { network, space, sheets, channel, stars, walk } = layout;
        let (vector, site) = (stars.vectors[field], space.states[state].to);
        let star_size = space.stars.classes[space.stars.class(state)].size as f64;
        let bias = sheets.exits[state].iter().flat_map(|&jump| {
            let place = network.jump_classes.place(jump);
            let sign = if place.reversed { -star_size } else { star_size };
            let along: Vector3<f64> = channel.rotations[place.operation].tr_mul(&vector) * sign;
            (0..channel.size).map(move |component| (place.class * channel.size + component, along[component]))
        });
        let shift = walk
            .stars
            .at(network.site_classes.place(site), channel)
            .map(|(k, value)| (k, vector.dot(&value)));
        Self {
            field,
            state,
            on_site: pairs.class(&Pair::on_site(site)),
            shift: merged(shift.collect()),
            bias: merged(bias.collect()),
            jumps: merged(
                network.jumps_from(site).map(|jump| (network.jump_classes.class(jump), star_size)).collect(),
            ),
        }
    }
}
