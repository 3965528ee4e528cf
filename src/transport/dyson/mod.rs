//! The least-squares problem of one channel: rows for the outside, then the solute's jumps, then its exchanges.
//!
//! The outside comes in one of two forms. From a Green function in doubles it is a dense [`Exterior`] on the boundary's
//! fields. From one in longer floats it is a set of [resistors](with_resistors) between boundary states, which doubles hold however
//! unequal they are.

mod with_resistors;

use std::ops::Range;
use std::sync::Arc;

use nalgebra::{Matrix3, Vector3};

use super::boundary::{Boundary, Exterior, InnerEdge, Layout};
use super::graded::{Graded, Task, Turn, displacement};
use super::site_walk::{Harmonic, SiteWalk};
use super::weights::Weights;
use crate::crystal::{Channel, Network, VectorStars};
use crate::error::{Error, Result};
use crate::green::PairClasses;
use crate::limits;
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::row_basis::merged;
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
