//! One particle's uncorrelated walk over the sites: the bare vacancy, or the solute if it never turned back.

use nalgebra::Matrix3;

use super::graded::{Graded, Task, Turn, VACANCY, block, displacement, each_species};
use crate::crystal::{Channel, Network, VectorStars};
use crate::math::least_squares::{Columns, LeastSquares};
use crate::math::row_basis::Sparse;

/// The walk's network in one channel. Each class of jump has one row for each component.
#[derive(Clone)]
pub struct SiteWalk {
    /// The fields on the sites.
    pub stars: VectorStars,
    size: usize,
    offsets: Vec<Columns>,
    ln_edge_counts: Vec<f64>,
    length: f64,
    vacancy: LeastSquares,
    solute: LeastSquares,
}

/// The bare vacancy's solution.
pub struct Harmonic {
    /// η⁰: how far each field moves the sites, so that no site has a bias.
    pub shifts: Vec<Columns>,
    /// Each row's displacement between the moved sites.
    pub steps: Vec<Columns>,
    /// Each class's Σ c · step², over the right-hand sides. They add up to the diffusivity.
    pub shares: Vec<Matrix3<f64>>,
    /// ln of the unit of `shares`.
    pub ln_unit: f64,
}

/// A part of the bare current that is conserved on its own, by geometry and not by the balance of rounded numbers. It
/// passes through one row that is not in the basis, and returns through rows that are, and are no slower.
pub struct Loop {
    /// The part of it that each row carries.
    pub shares: Sparse,
    /// The current is a conductance times this step.
    pub step: Columns,
    /// ln of that conductance.
    pub ln_conductance: f64,
}

impl SiteWalk {
    /// Sets up the rows.
    pub fn new(network: &Network, channel: &Channel) -> Self {
        let stars = VectorStars::new(&network.site_classes, channel);
        let (mut rows, mut offsets) = (Vec::new(), Vec::new());
        for jump in network.distinct_jumps() {
            let [start, end] = [jump.from, jump.to].map(|site| network.site_classes.place(site));
            let vector = network.sites.vector(jump);
            for component in 0..channel.size {
                rows.push(stars.difference(start, end, component, channel));
                offsets.push(displacement(channel, component, &vector, &vector));
            }
        }
        Self {
            size: channel.size,
            offsets,
            ln_edge_counts: network
                .jump_classes
                .classes
                .iter()
                .map(|class| (class.size as f64 / 2.0).ln())
                .collect(),
            length: network.longest_jump(),
            vacancy: LeastSquares::new(rows.clone(), stars.count()),
            solute: LeastSquares::new(rows, stars.count()),
            stars,
        }
    }

    fn ln_weights(&self, ln_conductances: &[f64]) -> Vec<f64> {
        let of_classes =
            ln_conductances.iter().zip(&self.ln_edge_counts).map(|(conductance, count)| conductance + count);
        of_classes.flat_map(|ln_weight| std::iter::repeat_n(ln_weight, self.size)).collect()
    }

    /// Relaxes the bare vacancy's network.
    pub fn harmonic(&mut self, ln_conductances: &[f64]) -> Harmonic {
        let (ln_weights, offsets) = (&self.ln_weights(ln_conductances), &self.offsets);
        let (graded, basis) = Graded::new(&mut self.vacancy, Task::new(ln_weights, offsets, self.length));
        let share =
            |class: usize| block(&graded.share(class * self.size..(class + 1) * self.size), VACANCY, VACANCY);
        Harmonic {
            shifts: basis.unknowns_from(|row| of_vacancy(graded.step(row) - offsets[row])),
            steps: (0..offsets.len()).map(|row| of_vacancy(graded.step(row))).collect(),
            shares: (0..ln_conductances.len()).map(share).collect(),
            ln_unit: graded.ln_units[1],
        }
    }

    /// The bare vacancy's current, for fields along the rows of `frame`, as a sum of loops.
    pub fn loops(&mut self, ln_conductances: &[f64], frame: &Matrix3<f64>) -> Vec<Loop> {
        let turn = each_species(frame, frame);
        let offsets: Vec<Columns> = self.offsets.iter().map(|offset| turn * offset).collect();
        let ln_weights = self.ln_weights(ln_conductances);
        let (graded, basis) = Graded::new(&mut self.vacancy, Task::new(&ln_weights, &offsets, self.length));
        let ln_count = |row: usize| self.ln_edge_counts[row / self.size];
        let mut loops = Vec::new();
        for (row, terms) in basis.rows.iter().enumerate() {
            let Some(terms) = terms.as_ref().filter(|_| basis.chosen.binary_search(&row).is_err()) else {
                continue;
            };
            // By Kirchhoff's law the basis rows carry back what this row carries.
            let back = terms.iter().map(|&(slot, coefficient)| {
                let other = basis.chosen[slot];
                (other, -coefficient * (ln_count(row) - ln_count(other)).exp())
            });
            loops.push(Loop {
                shares: back.chain([(row, 1.0)]).collect(),
                step: of_vacancy(graded.step(row)),
                ln_conductance: ln_conductances[row / self.size],
            });
        }
        loops
    }

    /// The solute's walk with the exchanges' conductances.
    pub fn uncorrelated(&mut self, ln_conductances: &[f64], turn: Turn) -> Graded {
        let ln_weights = self.ln_weights(ln_conductances);
        Graded::new(&mut self.solute, Task { turn, ..Task::new(&ln_weights, &self.offsets, self.length) }).0
    }
}

/// The vacancy's columns alone.
fn of_vacancy(columns: Columns) -> Columns {
    Columns::from_fn(|k, _| if k < VACANCY { 0.0 } else { columns[k] })
}
