//! The least-squares problem of one channel: rows for the outside, then the solute's jumps, then its exchanges.
//!
//! The outside comes in one of two forms. From a Green function in doubles it is a dense [`Exterior`] on the boundary's
//! fields. From one in longer floats it is a set of [`Resistor`]s between boundary states, which doubles hold however
//! unequal they are.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::{Matrix3, Vector3};

use super::boundary::{Boundary, Exterior, InnerEdge, Layout};
use super::equivalent::Resistor;
use super::graded::{Graded, Source, Task, Turn, displacement};
use super::site_walk::{Harmonic, Loop, SiteWalk};
use super::weights::Weights;
use crate::crystal::{Channel, Network, VectorStars};
use crate::error::{Error, Result};
use crate::green::PairClasses;
use crate::limits;
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::row_basis::{apply, merged};
use crate::pair::{PairSpace, Sheets};

/// What does not depend on the rates. A clone shares the large parts.
#[derive(Clone)]
pub struct Dyson {
    /// Which directions it solves for.
    pub channel: Channel,
    /// One for each class of sheets.
    pub boundaries: Arc<Vec<Boundary>>,
    /// The number of fields on pair states.
    pub unknowns: usize,
    stars: Arc<VectorStars>,
    walk: SiteWalk,
    system: LeastSquares,
    /// The displacements of the rows after the boundary's.
    offsets: Arc<Vec<Columns>>,
    /// ln of the number of edges in each class of jump, and then of exchange.
    ln_edge_counts: Vec<f64>,
    jump_count: usize,
    boundary_rows: usize,
    /// For each class of bare jump: classes of solute site, and the edges that each replaces per edge of the cell.
    replaced: Vec<Vec<(usize, f64)>>,
    length: f64,
}

/// What depends on the bare rates alone.
pub struct Background {
    /// The bare vacancy.
    pub harmonic: Harmonic,
    /// One for each boundary; none where resistors stand for the outside.
    pub exteriors: Vec<Exterior>,
}

/// The solved networks of one channel at one temperature.
pub struct Solved {
    /// Solute and vacancy together.
    pub pair: Graded,
    /// The same with both species in the solute's frame, if `pair` does not have them so.
    pub in_one_frame: Option<Graded>,
    /// The row of the first solute jump.
    pub first_jump_row: usize,
    /// The solute without correlation.
    pub uncorrelated: Graded,
    /// ⟨P_s P_v⟩ Dv less the bare edges that the solute replaced, in the unit of the harmonic shares.
    pub bare_balance: Matrix3<f64>,
    /// The sizes of the terms in that.
    pub bare_magnitude: Matrix3<f64>,
}

impl Dyson {
    /// Writes the equations, and adds to `pairs` the Green function values that they need.
    pub fn new(
        network: &Network,
        space: &PairSpace,
        sheets: &Sheets,
        channel: Channel,
        pairs: &mut PairClasses,
    ) -> Result<Self> {
        let (stars, walk) = (VectorStars::new(&space.stars, &channel), SiteWalk::new(network, &channel));
        if stars.count() > limits::UNKNOWNS {
            let message = format!(
                "The Dyson system would have {} unknowns; the limit is {}. Use fewer shells, down to 1, or a \
                 shorter cutoff that still joins the sites, and remove the entries that fall outside.",
                stars.count(),
                limits::UNKNOWNS
            );
            return Err(Error::too_large(
                if space.shells > 1 { "solute.shells" } else { "network.cutoff" },
                message,
            ));
        }
        let layout = Layout { network, space, sheets, channel: &channel, stars: &stars, walk: &walk };
        let inner = inner_edges(network, space);
        let boundaries = (0..sheets.classes.count()).map(|class| Boundary::new(layout, class, &inner, pairs));
        let boundaries: Vec<Boundary> = boundaries.filter(|boundary| !boundary.fields.is_empty()).collect();

        // u = η − λ, with one λ field for each direction that a sheet's symmetry leaves free.
        let levels = VectorStars::new(&sheets.classes, &channel);
        let mut rows = Vec::new();
        for field in boundaries.iter().flat_map(|boundary| &boundary.fields) {
            let of_sheet = levels.at(sheets.classes.place(sheets.of_state[field.state]), &channel);
            let terms = of_sheet
                .map(|(level, value)| (stars.count() + level, -stars.vectors[field.field].dot(&value)));
            rows.push(terms.chain([(field.field, 1.0)]).collect());
        }
        let (boundary_rows, mut offsets) = (rows.len(), Vec::new());
        let jumps = space.distinct_jumps.iter().rev().map(|jump| {
            ((jump.start, jump.end), Vector3::zeros(), network.sites.vector(&network.jumps[jump.jump]))
        });
        let exchanges = network
            .distinct_jumps()
            .map(|jump| (space.exchange(jump), network.sites.vector(jump), -network.sites.vector(jump)));
        for ((start, end), solute, vacancy) in jumps.chain(exchanges) {
            for component in 0..channel.size {
                rows.push(stars.difference(
                    space.stars.place(start),
                    space.stars.place(end),
                    component,
                    &channel,
                ));
                offsets.push(displacement(&channel, component, &solute, &vacancy));
            }
        }

        let mut replaced = vec![Vec::new(); network.jump_classes.count()];
        for edge in &inner {
            let in_cell = network.jump_classes.classes[edge.bare_class].size as f64 / 2.0;
            let solute_class = network.site_classes.class(space.states[edge.ends[0]].from);
            replaced[edge.bare_class].push((solute_class, edge.count / in_cell));
        }
        let classes = space.jump_classes.classes.iter().rev().chain(&network.jump_classes.classes);
        Ok(Self {
            boundaries: Arc::new(boundaries),
            unknowns: stars.count(),
            system: LeastSquares::new(rows, stars.count() + levels.count()),
            stars: Arc::new(stars),
            offsets: Arc::new(offsets),
            ln_edge_counts: classes.map(|class| (class.size as f64 / 2.0).ln()).collect(),
            jump_count: space.distinct_jumps.len(),
            boundary_rows,
            replaced: replaced.into_iter().map(merged).collect(),
            length: network.longest_jump(),
            walk,
            channel,
        })
    }

    /// Solves the bare vacancy and folds in the outside.
    pub fn background(&mut self, weights: &Weights, conductances: &[f64], green: &[f64]) -> Background {
        let harmonic = self.walk.harmonic(&weights.ln_bare);
        let exteriors = self
            .boundaries
            .iter()
            .map(|boundary| boundary.exterior(conductances, green, &harmonic))
            .collect();
        Background { harmonic, exteriors }
    }

    /// Solves with the solute's conductances.
    pub fn solve(&mut self, weights: &Weights, background: &Background) -> Solved {
        let (mut ln_weights, mut offsets, mut pulls) = (Vec::new(), Vec::new(), Vec::new());
        for (boundary, exterior) in self.boundaries.iter().zip(&background.exteriors) {
            ln_weights
                .extend(exterior.ln_weights.iter().map(|own| own + weights.ln_solute[boundary.solute_class]));
            offsets.extend(&exterior.offsets);
            pulls.extend(&exterior.pulls);
        }
        self.add_solute_rows(weights, &mut ln_weights, &mut offsets);
        let blocks = background.exteriors.iter().map(|exterior| &exterior.stiffness).collect();
        let probes: Vec<Columns> =
            background.exteriors.iter().flat_map(|exterior| &exterior.probes).copied().collect();
        let task = Task {
            coupling: Coupling { blocks, diagonal: &[], pulls: &pulls, probes: &probes },
            turn: self.turn(Turn::Both),
            ..Task::new(&ln_weights, &offsets, self.length)
        };
        let pair = Graded::new(&mut self.system, task).0;
        self.solved(weights, &background.harmonic, (pair, None), self.boundary_rows)
    }

    /// Solves with resistors for the outside.
    pub fn solve_with_resistors(
        &mut self,
        network: &Network,
        space: &PairSpace,
        weights: &Weights,
        resistors: &[Resistor],
    ) -> (Background, Solved) {
        let harmonic = self.walk.harmonic(&weights.ln_bare);
        let (mut rows, mut ln_weights, mut offsets, mut signs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for resistor in resistors {
            let [start, end] = resistor.ends.map(|state| space.stars.place(state));
            let [from, to] = resistor.ends.map(|state| network.site_classes.place(space.states[state].to));
            let solute_class = network.site_classes.class(space.states[resistor.ends[0]].from);
            for component in 0..self.channel.size {
                // The outside feels the potentials less the bare vacancy's own.
                let shift = self.walk.stars.difference(from, to, component, &self.channel);
                rows.push(self.stars.difference(start, end, component, &self.channel));
                offsets.push(-apply(&shift, &harmonic.shifts));
                ln_weights.push(resistor.conductance.abs().ln() + weights.ln_solute[solute_class]);
                signs.push(resistor.conductance.signum());
            }
        }
        let first_jump_row = rows.len();
        rows.extend_from_slice(&self.system.rows()[self.boundary_rows..]);
        self.add_solute_rows(weights, &mut ln_weights, &mut offsets);
        signs.resize(rows.len(), 1.0);
        let no_pulls = vec![Columns::zeros(); rows.len()];
        let mut system = LeastSquares::new(rows, self.unknowns);

        // The vacancy's fast direction need not be the solute's. So its tensors come from Cartesian columns, in which a
        // slow axis keeps its digits, and drag from a second solution in the solute's frame.
        let mut solve = |dyson: &mut Self, turn: Turn, frame: &Matrix3<f64>| {
            let loops = dyson.walk.loops(&weights.ln_bare, frame);
            let task = Task {
                coupling: Coupling { diagonal: &signs, pulls: &no_pulls, ..Coupling::NONE },
                sources: &dyson.sources(weights, &harmonic, &loops),
                turn,
                ..Task::new(&ln_weights, &offsets, dyson.length)
            };
            Graded::new(&mut system, task).0
        };
        let turn = self.turn(Turn::Solute);
        let pair = solve(self, turn, &Matrix3::identity());
        let in_one_frame = (turn != Turn::Neither).then(|| solve(self, Turn::Both, &pair.frame));
        let solved = self.solved(weights, &harmonic, (pair, in_one_frame), first_jump_row);
        (Background { harmonic, exteriors: Vec::new() }, solved)
    }

    /// The bias j of the jumps that lead out of the boundary, one loop of the bare current at a time.
    fn sources(&self, weights: &Weights, harmonic: &Harmonic, loops: &[Loop]) -> Vec<Source> {
        let mut sources = Vec::new();
        for current in loops.iter().filter(|current| current.step != Columns::zeros()) {
            let mut shares = vec![0.0; harmonic.steps.len()];
            current.shares.iter().for_each(|&(row, share)| shares[row] = share);
            for boundary in self.boundaries.iter() {
                let of_fields =
                    boundary.fields.iter().enumerate().map(|(k, field)| (k, apply(&field.bias, &shares)));
                let of_fields = merged(of_fields.collect());
                let shift =
                    |&(k, bias): &(usize, f64)| apply(&boundary.fields[k].shift, &harmonic.shifts) * -bias;
                sources.push(Source {
                    terms: of_fields.iter().map(|&(k, bias)| (boundary.fields[k].field, bias)).collect(),
                    offset: of_fields.iter().map(shift).sum(),
                    step: current.step,
                    ln_conductance: current.ln_conductance + weights.ln_solute[boundary.solute_class],
                });
            }
        }
        sources
    }

    fn add_solute_rows(&self, weights: &Weights, ln_weights: &mut Vec<f64>, offsets: &mut Vec<Columns>) {
        let ln_conductances = weights.ln_jumps.iter().rev().chain(&weights.ln_exchanges);
        for (ln_conductance, ln_count) in ln_conductances.zip(&self.ln_edge_counts) {
            ln_weights.extend(std::iter::repeat_n(ln_conductance + ln_count, self.channel.size));
        }
        offsets.extend(self.offsets.iter());
    }

    /// `wanted`, if the channel's right-hand sides are directions that symmetry leaves free.
    fn turn(&self, wanted: Turn) -> Turn {
        if self.channel.size == 1 && self.channel.maps.len() > 1 { wanted } else { Turn::Neither }
    }

    fn solved(
        &mut self,
        weights: &Weights,
        harmonic: &Harmonic,
        (pair, in_one_frame): (Graded, Option<Graded>),
        first_jump_row: usize,
    ) -> Solved {
        let (mut bare_balance, mut bare_magnitude) = (Matrix3::zeros(), Matrix3::zeros());
        for (share, replaced) in harmonic.shares.iter().zip(&self.replaced) {
            let removed: f64 =
                replaced.iter().map(|&(class, count)| count * weights.ln_solute[class].exp()).sum();
            bare_balance += share * (weights.overlap - removed);
            bare_magnitude += share * (weights.overlap + removed);
        }
        let uncorrelated = self.walk.uncorrelated(&weights.ln_exchanges, self.turn(Turn::Both));
        Solved { pair, in_one_frame, first_jump_row, uncorrelated, bare_balance, bare_magnitude }
    }

    /// For each class of jump and then of exchange, its rows here, and those of the uncorrelated walk.
    pub fn class_rows(&self, first_jump_row: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let size = self.channel.size;
        let rows = move |first: usize, index: usize| first + index * size..first + (index + 1) * size;
        let jumps = (0..self.jump_count).rev().map(move |index| (rows(first_jump_row, index), 0..0));
        let exchanges = 0..self.ln_edge_counts.len() - self.jump_count;
        jumps.chain(
            exchanges.map(move |index| (rows(first_jump_row, self.jump_count + index), rows(0, index))),
        )
    }
}

/// The bare edges with an end in range or on the solute's own site.
fn inner_edges(network: &Network, space: &PairSpace) -> Vec<InnerEdge> {
    let beside =
        space.distinct_jumps.iter().zip(&space.jump_classes.classes).map(|(jump, class)| InnerEdge {
            ends: [jump.start, jump.end],
            bare_class: network.jump_classes.class(jump.jump),
            count: class.size as f64 / 2.0,
        });
    let from_origin = space.stars.classes.iter().filter_map(|star| {
        let state = &space.states[star.first];
        let bare_class = network.jump_classes.class(network.find_jump(state)?);
        Some(InnerEdge { ends: [state.from, star.first], bare_class, count: star.size as f64 })
    });
    beside.chain(from_origin).collect()
}
