//! The outside of one class of sheets, folded onto its ports by the Green function in doubles.
//!
//! Hold the ports of a bare sheet at potentials u, and let the rest of it settle. It then dissipates uᵀ Ĝ⁻¹ u, where Ĝ is
//! the Green function between ports. The edges that the solute cuts out account for uᵀ Ŝ u of that. So the outside costs
//!
//! ```text
//! uᵀ (Ĝ⁻¹ − Ŝ) u − 2 j·u,        u = η − η⁰ − λ
//! ```
//!
//! Here η⁰ is the lone defect's harmonic shift, j is the bare current that leaves each port by its exits, and λ is the
//! sheet's potential at infinity.
//!
//! This is the paper's Dyson equation (35), written for the admittance and not for its inverse. It also replaces the
//! paper's section 3.3, eqs. (81) to (87), which estimates λ. Here λ is an unknown, and minimising over it lets no current
//! leak to infinity. Only differences of G then matter, so the same equations hold in two dimensions.

use std::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::free_walk::{FreeWalk, Harmonic};
use crate::crystal::{Channel, Span, VectorStars};
use crate::green::SpanClasses;
use crate::math::cholesky::Symmetric;
use crate::math::largest;
use crate::math::least_squares::Columns;
use crate::math::order::{fields, sorted_by_key};
use crate::math::row_basis::{Sparse, apply, merged};
use crate::pair::Circuit;

/// With bare rates within this ratio, no error of G that is allowed comes near the admittance of the outside.
const NEARLY_EQUAL: f64 = 10.0;

/// A circuit, and the vector stars that one channel's equations are written in.
#[derive(Clone, Copy)]
pub struct InChannel<'a> {
    /// The circuit.
    pub circuit: &'a Circuit,
    /// The channel.
    pub channel: &'a Channel,
    /// The vector stars on the circuit's nodes.
    pub stars: &'a VectorStars,
    /// The lone defect's walk, with the vector stars on its states.
    pub lone_walk: &'a FreeWalk,
}

/// One vector star on ports. It is a row of the least-squares problem, whose residual is its u.
pub struct PortRow {
    /// Its number among the circuit's unknowns.
    pub unknown: usize,
    /// The first node of its star.
    pub node: usize,
    /// Its η⁰, over the vector stars of the lone walk.
    pub shift: Sparse,
    /// Its j, over the rows of the lone walk, before their conductances.
    pub exit_current: Sparse,
    /// The class of the span from its state to itself.
    on_site: usize,
    /// How many bare jumps of each class start on its whole star.
    jump_counts: Sparse,
}

/// Adds `coefficient` times the Green function of a class of spans to an element of Ĝ. There may be millions.
#[derive(Clone, Copy)]
struct GreenTerm {
    row: u32,
    column: u32,
    span_class: u32,
    coefficient: f64,
}

/// One component of some cut edges, which adds count · c⁰ · (terms · η)² to the power of the bare inside.
struct CutRow {
    bare_class: usize,
    count: f64,
    /// Over the sheet's own unknowns: first those that are not on ports, and then the port rows.
    terms: Sparse,
}

/// The ports of one class of sheets: all that does not depend on the rates.
pub struct Ports {
    /// The class of the solute's site.
    pub site_class: usize,
    /// How many sheets the class has.
    pub sheet_count: usize,
    /// The rows that they add to the least-squares problem.
    pub rows: Vec<PortRow>,
    components: usize,
    green_terms: Vec<GreenTerm>,
    /// The sheet's unknowns that are not on ports.
    inner: Vec<usize>,
    cut_rows: Vec<CutRow>,
}

/// The outside at one set of bare rates. Matrices are scaled by √Ĝ_ii on both sides, so that their elements are near 1.
pub struct Outside {
    /// −ln Ĝ_ii: the weight of each row, before P_s.
    pub ln_weights: Vec<f64>,
    /// Ĝ⁻¹ − Ŝ.
    pub admittance: Symmetric,
    /// Ĝ⁻¹.
    pub inverse: Symmetric,
    /// −η⁰ on each row.
    pub offsets: Vec<Columns>,
    /// Ĝ_ii j_i.
    pub currents: Vec<Columns>,
    /// √(G_aa / Ĝ_ii): how an error of the Green function weighs on each row.
    pub gains: Vec<f64>,
    /// The size of the terms that cancel in each row of `admittance`; infinite if Ĝ was lost in rounding.
    pub cancelled: Vec<f64>,
    /// The test currents of [`error_bound`](super::error_bound). There are none if the bare rates are nearly equal.
    pub probes: Vec<Columns>,
}

impl Ports {
    /// For one class of sheets. Adds to `spans` the values of the Green function that it needs.
    pub fn new(view: InChannel, class: usize, spans: &mut SpanClasses) -> Self {
        let InChannel { circuit, channel, stars, .. } = view;
        let sheets = &circuit.sheets;
        let first_node = |star: usize| circuit.stars().classes[star].first;
        let own_stars = (0..circuit.stars().count())
            .filter(|&star| sheets.class_of_node(first_node(star)) == Some(class));
        let (inner_stars, port_stars): (Vec<usize>, Vec<usize>) =
            own_stars.partition(|&star| sheets.exits[first_node(star)].is_empty());

        // The sheet's unknowns are numbered afresh, with those on ports last, as the Schur complement wants them.
        let mut slots = vec![0; stars.count()];
        for (slot, unknown) in
            inner_stars.iter().chain(&port_stars).flat_map(|&star| stars.of_class(star)).enumerate()
        {
            slots[unknown] = slot;
        }
        let inner: Vec<usize> = inner_stars.iter().flat_map(|&star| stars.of_class(star)).collect();

        let mut rows = Vec::new();
        let mut green_terms = Vec::new();
        for &star in &port_stars {
            let row_of = |unknown: usize| (slots[unknown] - inner.len()) as u32;
            green_terms.extend(green_terms_of(view, first_node(star), stars.of_class(star), row_of, spans));
            rows.extend(
                stars.of_class(star).map(|unknown| PortRow::new(view, unknown, first_node(star), spans)),
            );
        }
        Self {
            site_class: sheets.first_of_class(class).site_class,
            sheet_count: sheets.classes.classes[class].size,
            rows,
            components: channel.size,
            green_terms,
            inner,
            cut_rows: cut_rows(view, class, &slots),
        }
    }

    /// Folds the outside in, given the bare conductances and their Green function for each class of spans.
    pub fn outside(&self, conductances: &[f64], green: &[f64], harmonic: &Harmonic) -> Outside {
        let mut between_ports = self.green_between_ports(green);
        // Where rounding has eaten a diagonal element, its size is still a fair scale.
        let scale_of = |(index, row): (usize, &PortRow)| {
            between_ports.diagonal(index).abs().max(f64::EPSILON * green[row.on_site])
        };
        let diagonal: Vec<f64> = self.rows.iter().enumerate().map(scale_of).collect();
        let roots: Vec<f64> = diagonal.iter().map(|element| element.sqrt()).collect();
        between_ports.rescale(&roots.iter().map(|root| root.recip()).collect::<Vec<_>>());
        let cholesky = between_ports.factorise();
        let inverse = cholesky.inverse();

        let mut admittance = self.admittance_of_cut_edges(conductances);
        admittance.rescale(&roots);
        admittance.subtract_from(&inverse);

        let steps = harmonic.steps.iter().enumerate();
        let bare_currents: Vec<Columns> =
            steps.map(|(row, step)| step * conductances[row / self.components]).collect();
        let lost = if cholesky.growth.is_finite() { 0.0 } else { f64::INFINITY };
        let rows = || self.rows.iter().zip(&diagonal);
        let gains: Vec<f64> = rows().map(|(row, own)| (green[row.on_site] / own).sqrt()).collect();
        let cancelled = rows().enumerate().map(|(index, (row, own))| {
            inverse.diagonal(index) + own * apply(&row.jump_counts, conductances) + lost
        });
        Outside {
            ln_weights: diagonal.iter().map(|element| -element.ln()).collect(),
            offsets: self.rows.iter().map(|row| -apply(&row.shift, &harmonic.shifts)).collect(),
            currents: rows().map(|(row, own)| apply(&row.exit_current, &bare_currents) * *own).collect(),
            cancelled: cancelled.collect(),
            probes: self.probes(conductances, &gains, &inverse),
            gains,
            admittance,
            inverse,
        }
    }

    /// Ĝ: the paper's g⁰_ij of eq. (98), on the ports alone.
    fn green_between_ports(&self, green: &[f64]) -> Symmetric {
        let mut matrix = Symmetric::zeros(self.rows.len());
        for term in &self.green_terms {
            matrix.row_mut(term.row as usize)[term.column as usize] +=
                term.coefficient * green[term.span_class as usize];
        }
        matrix
    }

    /// Ŝ: the Laplacian of the cut edges, with the nodes that are not ports left to settle.
    fn admittance_of_cut_edges(&self, conductances: &[f64]) -> Symmetric {
        let mut laplacian = Symmetric::zeros(self.inner.len() + self.rows.len());
        for row in &self.cut_rows {
            laplacian.add_square(row.count * conductances[row.bare_class], &row.terms);
        }
        laplacian.schur_complement(self.inner.len())
    }

    /// Each unknown that is not on ports, with the potential that it would settle to in the bare sheet, when the ports
    /// are held at `potentials`.
    pub fn settled(
        &self,
        conductances: &[f64],
        potentials: &[Columns],
    ) -> impl Iterator<Item = (usize, Columns)> {
        let inner_count = self.inner.len();
        let mut laplacian = Symmetric::zeros(inner_count);
        let mut settled = vec![Columns::zeros(); inner_count];
        let mut on_inner = Sparse::new();
        for row in &self.cut_rows {
            let conductance = row.count * conductances[row.bare_class];
            let mut voltage = Columns::zeros();
            on_inner.clear();
            for &(slot, coefficient) in &row.terms {
                match slot.checked_sub(inner_count) {
                    Some(port) => voltage += potentials[port] * coefficient,
                    None => on_inner.push((slot, coefficient)),
                }
            }
            laplacian.add_square(conductance, &on_inner);
            on_inner
                .iter()
                .for_each(|&(slot, coefficient)| settled[slot] -= voltage * (conductance * coefficient));
        }
        laplacian.factorise().solve(&mut settled);
        self.inner.iter().copied().zip(settled)
    }

    /// Ĝ⁻¹ times potentials of random sign, each the size of its row's gain: the currents that an error of G would drive.
    fn probes(&self, conductances: &[f64], gains: &[f64], inverse: &Symmetric) -> Vec<Columns> {
        let on = || conductances.iter().copied().filter(|&conductance| conductance > 0.0);
        if largest(on()) <= NEARLY_EQUAL * on().fold(f64::INFINITY, f64::min) {
            return Vec::new();
        }
        let mut random = SplitMix64::seed_from_u64(0);
        let potentials = gains.iter().map(|gain| {
            let signs = random.next_u64();
            let size = gain / (self.sheet_count as f64).sqrt();
            Columns::from_fn(|column, _| if signs >> column & 1 == 0 { size } else { -size })
        });
        inverse.times(&potentials.collect::<Vec<_>>())
    }
}

/// The rows of the cut edges on one class of sheets. `slots` numbers that class's unknowns.
fn cut_rows(
    InChannel { circuit, channel, stars, .. }: InChannel,
    class: usize,
    slots: &[usize],
) -> Vec<CutRow> {
    let mut rows = Vec::new();
    for edge in
        circuit.cut_edges.iter().filter(|edge| circuit.sheets.class_of_node(edge.ends[0]) == Some(class))
    {
        let ends = edge.ends.map(|node| circuit.stars().place(node));
        for component in 0..channel.size {
            let terms = stars.difference(ends, component, channel);
            let terms =
                terms.into_iter().map(|(unknown, coefficient)| (slots[unknown], coefficient)).collect();
            rows.push(CutRow { bare_class: edge.bare_class, count: edge.count, terms });
        }
    }
    rows
}

/// Ĝ_ij = Σ_b v_i(a) · v_j(b) G(a, b) / (the size of j's star), for the vector stars i of a star whose first node is a,
/// and for j ≤ i. By symmetry every other node of i's star would give the same sum.
fn green_terms_of(
    InChannel { circuit, channel, stars, .. }: InChannel,
    node: usize,
    own_unknowns: Range<usize>,
    row_of: impl Fn(usize) -> u32,
    spans: &mut SpanClasses,
) -> Vec<GreenTerm> {
    let mut terms = Vec::new();
    for &other in circuit.sheets.of_node[node].iter().flat_map(|&sheet| &circuit.sheets.all[sheet].ports) {
        let share = 1.0 / circuit.stars().size_of_class(other) as f64;
        for (column, value) in
            stars.at(circuit.stars().place(other), channel).filter(|own| own.0 < own_unknowns.end)
        {
            let span_class = spans.class(&circuit.span(node, other)) as u32;
            terms.extend((own_unknowns.start.max(column)..own_unknowns.end).map(|unknown| GreenTerm {
                row: row_of(unknown),
                column: row_of(column),
                span_class,
                coefficient: share * stars.vectors[unknown].dot(&value),
            }));
        }
    }
    let place = |term: &GreenTerm| fields([term.row, term.column, term.span_class].map(i64::from));
    let terms = sorted_by_key(&terms, place);
    let summed = terms
        .chunk_by(|a, b| place(a) == place(b))
        .map(|like| GreenTerm { coefficient: like.iter().map(|term| term.coefficient).sum(), ..like[0] });
    summed.filter(|term| term.coefficient != 0.0).collect()
}

impl PortRow {
    fn new(view: InChannel, unknown: usize, node: usize, spans: &mut SpanClasses) -> Self {
        let InChannel { circuit, channel, stars, lone_walk } = view;
        let graph = &circuit.graph;
        let vector = stars.vectors[unknown];
        let state = circuit.in_graph(node).node;
        let star_size = circuit.stars().size_of_class(node) as f64;

        // An exit is an image of its class's first jump, so its current is that jump's, rotated and perhaps reversed.
        let exit_current = circuit.sheets.exits[node].iter().flat_map(|&jump| {
            let place = graph.jump_classes.place(jump);
            let signed_size = if place.reversed { -star_size } else { star_size };
            let along = channel.rotations[place.operation].tr_mul(&vector) * signed_size;
            (0..channel.size).map(move |component| (place.class * channel.size + component, along[component]))
        });
        let on_state = lone_walk.stars.at(graph.state_classes.place(state), channel);
        let jump_counts = graph.jumps_from(state).map(|jump| (graph.jump_classes.class(jump), star_size));
        Self {
            unknown,
            node,
            shift: merged(on_state.map(|(lone_unknown, value)| (lone_unknown, vector.dot(&value))).collect()),
            exit_current: merged(exit_current.collect()),
            on_site: spans.class(&Span::on_site(state)),
            jump_counts: merged(jump_counts.collect()),
        }
    }
}
