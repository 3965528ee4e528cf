//! A periodic cell, and the states of one solute and one vacancy in it.

use nalgebra::Matrix3;

use super::model::Model;
use super::types::SimulatedCell;
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{PairState, WalkJump};

const DEFAULT_SITES: u32 = 216;
/// A cell axis with less than this part of the fastest one's diffusivity is across a layer.
const ACROSS: f64 = 1e-12;

/// The solute stays in the middle, and a state is the two sites and the vacancy's cell.
pub(super) struct Cell {
    repeats: [i32; 3],
    basis: usize,
}

/// A jump that is on.
pub(super) struct Edge {
    /// Its index among the jumps from the vacancy's site.
    pub jump: usize,
    pub to: PairState,
    pub conductance: f64,
    pub exchange: bool,
}

impl Cell {
    /// A cell of about `sites` sites that the solute's range fits in, and that the vacancy takes
    /// equally long to cross each way.
    pub fn around_solute(model: &Model, sites: Option<u32>) -> Result<Self> {
        let sites = sites.unwrap_or(DEFAULT_SITES);
        if sites == 0 {
            return Err(Error::invalid("sites", "Ask for at least one site."));
        }
        let fractional = Matrix3::from(model.walk.lattice()).try_inverse().unwrap_or_default();
        let spread = (fractional * model.vacancy.diffusivity * fractional.transpose()).diagonal();
        let speeds = (spread / spread.max()).map(|part| if part > ACROSS { part.sqrt() } else { 0.0 });

        let basis = model.walk.site_count();
        let mut cell = Self { repeats: model.range.map(|range| 2 * range + 1), basis };
        let shape = |width: i32, least: [i32; 3]| {
            std::array::from_fn(|axis| least[axis].max((f64::from(width) * speeds[axis]).round() as i32))
        };
        // A vacancy that moves at all has an axis of speed 1, so the cell grows with each width.
        for width in 1..=limits::SIMULATION_JUMPS as i32 {
            cell.check_size(model)?;
            if cell.sites() >= sites as usize {
                break;
            }
            cell.repeats = shape(width, cell.repeats);
        }
        Ok(cell)
    }

    /// Twice as wide in each of the crystal's dimensions.
    pub fn doubled(&self, model: &Model) -> Result<Self> {
        let mut cell = Self { ..*self };
        cell.repeats[..model.walk.dimension()].iter_mut().for_each(|count| *count *= 2);
        cell.check_size(model)?;
        Ok(cell)
    }

    fn check_size(&self, model: &Model) -> Result<()> {
        let per_cell: usize = (0..self.basis).map(|site| model.walk.jumps(site).len()).sum();
        let jumps =
            self.repeats.iter().map(|&n| f64::from(n)).product::<f64>() * (self.basis * per_cell) as f64;
        let most = limits::SIMULATION_JUMPS;
        if jumps > most as f64 {
            let message = format!(
                "The simulation's cell would hold more than {most} jumps between pair states. \
                 Ask for fewer sites; if that is not enough, the crystal or the solute's range is too large to \
                 simulate. The solver is not affected."
            );
            return Err(Error::too_large("sites", message));
        }
        Ok(())
    }

    /// Sites in the primitive cell.
    pub fn basis(&self) -> usize {
        self.basis
    }

    pub fn repeats(&self) -> [i32; 3] {
        self.repeats
    }

    pub fn sites(&self) -> usize {
        self.basis * self.repeats.iter().product::<i32>() as usize
    }

    pub fn describe(&self, model: &Model) -> SimulatedCell {
        let repeats = self.repeats[..model.walk.dimension()].iter().map(|&count| count as usize).collect();
        SimulatedCell { repeats, sites: self.sites() }
    }

    /// The primitive cells, counted from the middle one, in the order of [`Self::site_index`].
    pub fn offsets(&self) -> impl Iterator<Item = [i32; 3]> {
        let [xs, ys, zs] = self.repeats.map(|count| -(count / 2)..count - count / 2);
        xs.flat_map(move |x| ys.clone().map(move |y| (x, y)))
            .flat_map(move |(x, y)| zs.clone().map(move |z| [x, y, z]))
    }

    /// The image of an offset that lies in the cell.
    pub fn wrap(&self, offset: [i32; 3]) -> [i32; 3] {
        std::array::from_fn(|axis| {
            let count = self.repeats[axis];
            (offset[axis] + count / 2).rem_euclid(count) - count / 2
        })
    }

    /// Of a site whose offset lies in the cell.
    pub fn site_index(&self, site: usize, offset: [i32; 3]) -> usize {
        let place = |index, axis: usize| index * self.repeats[axis] + offset[axis] + self.repeats[axis] / 2;
        (0..3).fold(0, place) as usize * self.basis + site
    }

    /// Every state in the order of [`Self::index`], with those that put both on one site.
    pub fn states(&self) -> impl Iterator<Item = PairState> {
        let basis = self.basis;
        self.offsets().flat_map(move |cell| {
            (0..basis * basis).map(move |k| PairState { solute: k % basis, vacancy: k / basis, cell })
        })
    }

    pub fn index(&self, state: PairState) -> usize {
        self.site_index(state.vacancy, state.cell) * self.basis + state.solute
    }

    /// The ways out of a state; none if it puts both on one site.
    pub fn edges<'a>(&'a self, model: &'a Model, from: PairState) -> impl Iterator<Item = Edge> + 'a {
        let on_solute = move |site, cell| site == from.solute && cell == [0; 3];
        let jumps = if on_solute(from.vacancy, from.cell) { &[] } else { model.walk.jumps(from.vacancy) };
        let edge = move |(index, jump): (usize, &WalkJump)| {
            let cell = std::array::from_fn(|axis| from.cell[axis] + jump.cell[axis]);
            let exchange = on_solute(jump.to, cell);
            let to = if exchange {
                PairState { solute: from.vacancy, vacancy: from.solute, cell: jump.cell }
            } else {
                PairState { solute: from.solute, vacancy: jump.to, cell: self.wrap(cell) }
            };
            Edge { jump: index, to, conductance: model.conductance(from, index), exchange }
        };
        jumps.iter().enumerate().map(edge).filter(|edge| edge.conductance > 0.0)
    }
}
