//! The Dyson step in one channel, as a least-squares problem. It replaces the paper's eqs. (93) to (100).
//!
//! The power of the endless circuit is endless too, so that of the bare sheets is taken off it. What is left is finite:
//!
//! ```text
//! N L = min [ Σ_edges c (d + Δη)² + the outside ]  −  Σ_cut c⁰ P_s (d + Δη⁰)²  +  κ N Dv
//! ```
//!
//! The last two terms belong to the defect alone, and are its *bare balance*. κ N Dv is there because the bare sheets
//! count the defect on the solute's own site too; with it a tracer has L1vv = 0.
//!
//! The rows are those of the outside, and then one for each component of each class of edges. The outside comes in one of
//! two forms. From a Green function in doubles it is a dense [`Outside`] on the ports. From one in longer floats it is a
//! set of [resistors](with_resistors) between ports, which doubles hold however unequal they are.

mod flows;
mod with_resistors;

use std::ops::Range;
use std::sync::Arc;

use nalgebra::Matrix3;

pub use self::flows::Flows;
use super::free_walk::{FreeWalk, Harmonic};
use super::graded::{Graded, Minimisation, Turn, displacement};
use super::ports::{InChannel, Outside, Ports};
use super::weights::Weights;
use crate::crystal::{Channel, VectorStars};
use crate::green::SpanClasses;
use crate::limits::{self, Excess};
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::row_basis::{Sparse, merged};
use crate::pair::Circuit;

/// What does not depend on the rates. A clone shares the large parts.
#[derive(Clone)]
pub struct Dyson {
    /// Which directions it solves for.
    pub channel: Channel,
    /// One for each class of sheets that has rows.
    pub ports: Arc<Vec<Ports>>,
    /// The number of vector stars on the circuit's nodes.
    pub unknowns: usize,
    circuit: Arc<Circuit>,
    stars: Arc<VectorStars>,
    lone_walk: FreeWalk,
    solute_walk: FreeWalk,
    system: LeastSquares,
    /// How many rows the ports have. The edges' follow them.
    port_row_count: usize,
    /// The displacement of each of the edges' rows.
    edge_offsets: Arc<Vec<Columns>>,
    /// ln of the number of members of each edge.
    ln_edge_counts: Arc<Vec<f64>>,
    /// For each class of bare jumps: the edges that are cut from the sheets of each class of site, per edge of a cell.
    cut_shares: Arc<Vec<Sparse>>,
}

/// What depends on the bare rates alone.
pub struct Background {
    /// The lone defect.
    pub harmonic: Harmonic,
    /// One for each of [`Dyson::ports`]; none where resistors stand for the outside.
    pub outsides: Vec<Outside>,
}

/// The minima of one channel at one temperature.
pub struct Solved {
    /// That of the circuit.
    pub circuit: Graded,
    /// The same with both species in the solute's frame, if `circuit` does not have them so.
    pub in_one_frame: Option<Graded>,
    /// The row of the first edge.
    pub first_edge_row: usize,
    /// That of the solute's walk without correlation.
    pub uncorrelated: Graded,
    /// The bare balance, in the unit of the harmonic shares.
    pub bare_balance: Matrix3<f64>,
    /// The sum of the sizes of the terms in the bare balance.
    pub bare_magnitude: Matrix3<f64>,
}

/// Where one class of edges is among the rows.
pub struct EdgeRows {
    /// The index by which its conductance is given.
    pub class: usize,
    /// Its rows in the circuit's minimum.
    pub in_circuit: Range<usize>,
    /// Its rows in the solute's uncorrelated walk; none if it does not move the solute.
    pub in_solute_walk: Range<usize>,
}

impl Dyson {
    /// Writes the equations, and adds to `spans` the values of the Green function that they need.
    pub fn new(circuit: &Arc<Circuit>, channel: Channel, spans: &mut SpanClasses) -> Result<Self, Excess> {
        let stars = VectorStars::new(circuit.stars(), &channel);
        if stars.count() > limits::UNKNOWNS {
            return Err(Excess::Unknowns(stars.count()));
        }
        let lone_walk = FreeWalk::of_defect(&circuit.graph, &channel);
        let view = InChannel { circuit, channel: &channel, stars: &stars, lone_walk: &lone_walk };
        let ports = (0..circuit.sheets.classes.count()).map(|class| Ports::new(view, class, spans));
        let ports: Vec<Ports> = ports.filter(|ports| !ports.rows.is_empty()).collect();

        // λ has a vector star for each direction that a sheet's symmetry leaves free: the paper's origin-state vectors.
        let at_infinity = VectorStars::new(&circuit.sheets.classes, &channel);
        let mut rows = port_rows(view, &ports, &at_infinity);
        let port_row_count = rows.len();
        let mut edge_offsets = Vec::new();
        for edge in &circuit.edges {
            for component in 0..channel.size {
                rows.push(stars.difference(edge.ends, component, &channel));
                edge_offsets.push(displacement(&channel, component, &edge.solute_step, &edge.defect_step));
            }
        }
        Ok(Self {
            ports: Arc::new(ports),
            unknowns: stars.count(),
            circuit: Arc::clone(circuit),
            system: LeastSquares::new(rows, stars.count() + at_infinity.count()),
            stars: Arc::new(stars),
            lone_walk,
            solute_walk: FreeWalk::of_solute(circuit, &channel),
            port_row_count,
            edge_offsets: Arc::new(edge_offsets),
            ln_edge_counts: Arc::new(circuit.edges.iter().map(|edge| edge.count.ln()).collect()),
            cut_shares: Arc::new(cut_shares(circuit)),
            channel,
        })
    }

    /// Solves the lone defect and folds in the outside.
    pub fn background(&mut self, weights: &Weights, conductances: &[f64], green: &[f64]) -> Background {
        let harmonic = self.lone_walk.harmonic(&weights.ln_bare);
        let outsides = self.ports.iter().map(|ports| ports.outside(conductances, green, &harmonic)).collect();
        Background { harmonic, outsides }
    }

    /// Solves with the solute's conductances.
    pub fn solve(&mut self, weights: &Weights, background: &Background) -> Solved {
        let mut ln_weights = Vec::new();
        let mut offsets = Vec::new();
        let mut currents = Vec::new();
        let mut probes = Vec::new();
        for (ports, outside) in self.ports.iter().zip(&background.outsides) {
            // Every conductance of a sheet is the bare one times the P_s of its site.
            ln_weights
                .extend(outside.ln_weights.iter().map(|bare| bare + weights.ln_sites[ports.site_class]));
            offsets.extend(&outside.offsets);
            currents.extend(&outside.currents);
            probes.extend(&outside.probes);
        }
        self.add_edge_rows(weights, &mut ln_weights, &mut offsets);
        let blocks = background.outsides.iter().map(|outside| &outside.admittance).collect();
        let minimisation = Minimisation {
            coupling: Coupling { blocks, diagonal: &[], currents: &currents, probes: &probes },
            turn: self.turn(Turn::Both),
            ..Minimisation::new(&ln_weights, &offsets, self.circuit.graph.longest_move)
        };
        let (minimum, _) = Graded::new(&mut self.system, minimisation);
        self.completed(minimum, self.port_row_count, weights, &background.harmonic)
    }

    fn add_edge_rows(&self, weights: &Weights, ln_weights: &mut Vec<f64>, offsets: &mut Vec<Columns>) {
        for (edge, ln_count) in self.circuit.edges.iter().zip(self.ln_edge_counts.iter()) {
            ln_weights
                .extend(std::iter::repeat_n(weights.ln_edges[edge.class] + ln_count, self.channel.size));
        }
        offsets.extend(self.edge_offsets.iter());
    }

    /// `wanted`, if the channel's right-hand sides are directions that symmetry leaves free.
    fn turn(&self, wanted: Turn) -> Turn {
        if self.channel.size == 1 && self.channel.maps.len() > 1 { wanted } else { Turn::Neither }
    }

    /// The circuit's minimum, with the bare balance and the solute's uncorrelated walk.
    fn completed(
        &mut self,
        circuit: Graded,
        first_edge_row: usize,
        weights: &Weights,
        harmonic: &Harmonic,
    ) -> Solved {
        let mut bare_balance = Matrix3::zeros();
        let mut bare_magnitude = Matrix3::zeros();
        for (share, cut) in harmonic.shares.iter().zip(self.cut_shares.iter()) {
            let removed: f64 = cut.iter().map(|&(class, count)| count * weights.ln_sites[class].exp()).sum();
            bare_balance += share * (weights.overlap - removed);
            bare_magnitude += share * (weights.overlap_size + removed);
        }
        let moving_solute = self.circuit.edges.iter().filter(|edge| edge.solute_ends.is_some());
        let ln_conductances: Vec<f64> = moving_solute.map(|edge| weights.ln_edges[edge.class]).collect();
        let uncorrelated = self.solute_walk.minimum(&ln_conductances, self.turn(Turn::Both));
        Solved { circuit, in_one_frame: None, first_edge_row, uncorrelated, bare_balance, bare_magnitude }
    }

    /// The rows of each class of edges, when the first is `first_edge_row`.
    pub fn edge_rows(&self, first_edge_row: usize) -> impl Iterator<Item = EdgeRows> {
        let components = self.channel.size;
        let mut walk_row = 0;
        self.circuit.edges.iter().enumerate().map(move |(index, edge)| {
            let row = first_edge_row + index * components;
            let first_walk_row = walk_row;
            walk_row += if edge.solute_ends.is_some() { components } else { 0 };
            EdgeRows {
                class: edge.class,
                in_circuit: row..row + components,
                in_solute_walk: first_walk_row..walk_row,
            }
        })
    }
}

/// η − λ for each vector star on ports. The unknowns of λ, in `at_infinity`, are numbered after those of η.
fn port_rows(
    InChannel { circuit, channel, stars, .. }: InChannel,
    ports: &[Ports],
    at_infinity: &VectorStars,
) -> Vec<Sparse> {
    let rows = ports.iter().flat_map(|ports| &ports.rows).map(|row| {
        let sheet = circuit.sheets.of_node[row.node].expect("a port is on a sheet");
        let of_sheet = at_infinity.at(circuit.sheets.classes.place(sheet), channel);
        let terms = of_sheet
            .map(|(unknown, value)| (stars.count() + unknown, -stars.vectors[row.unknown].dot(&value)));
        terms.chain([(row.unknown, 1.0)]).collect()
    });
    rows.collect()
}

/// See [`Dyson::cut_shares`]. Like edges have like shares of Dv, so the bare balance needs only these counts.
fn cut_shares(circuit: &Circuit) -> Vec<Sparse> {
    let bare_classes = &circuit.graph.jump_classes.classes;
    let mut shares = vec![Vec::new(); bare_classes.len()];
    for edge in &circuit.cut_edges {
        let in_cell = bare_classes[edge.bare_class].edge_count();
        shares[edge.bare_class].push((circuit.site_class(edge.ends[0]), edge.count / in_cell));
    }
    shares.into_iter().map(merged).collect()
}
