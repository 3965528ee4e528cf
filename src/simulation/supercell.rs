//! A periodic cell, and the states of one solute and one defect in it.

use rustc_hash::FxHashMap;

use super::model::Model;
use super::types::SimulatedCell;
use crate::crystal::Location;
use crate::error::{Error, Result};
use crate::limits;
use crate::math::Cell;
use crate::pair::{Pair, Standing};

const DEFAULT_SITES: u32 = 216;
/// A cell axis with less than this part of the fastest one's diffusivity is across a layer.
const ACROSS: f64 = 1e-12;

/// The solute stays in the middle cell. A state is a pair whose defect has been wrapped into the supercell.
#[derive(Clone)]
pub(super) struct Supercell {
    repeats: [i32; 3],
    /// The lone defect's states in a primitive cell.
    states_per_cell: usize,
    /// The positions that are the solute's sites.
    solute_sites: Vec<usize>,
    /// The pairs that are on no sheet, each with its place among them. They are numbered after all the others.
    off_sheet: FxHashMap<Pair, usize>,
}

/// A jump that is on.
pub(super) struct Exit {
    /// Its index in the defect's graph.
    pub jump: usize,
    pub to: Pair,
    pub conductance: f64,
    pub moves_solute: bool,
}

impl Supercell {
    /// A cell of about `sites` sites that the solute's range fits in, and that the defect takes
    /// equally long to cross each way.
    pub fn around_solute(model: &Model, sites: Option<u32>) -> Result<Self> {
        let sites = sites.unwrap_or(DEFAULT_SITES);
        if sites == 0 {
            return Err(Error::invalid("sites", "Ask for at least one site."));
        }
        let fractional = model.graph().centres.lattice.try_inverse().unwrap_or_default();
        let spread = (fractional * model.defect.diffusivity * fractional.transpose()).diagonal();
        let speeds = (spread / spread.max()).map(|part| if part > ACROSS { part.sqrt() } else { 0.0 });

        let mut cell = Self {
            repeats: model.range.map(|range| 2 * range + 1),
            states_per_cell: model.alloy().lone.states,
            solute_sites: model.alloy().solute_sites.clone(),
            off_sheet: model.off_sheet.iter().copied().zip(0..).collect(),
        };
        let shape = |width: i32, least: [i32; 3]| {
            std::array::from_fn(|axis| least[axis].max((f64::from(width) * speeds[axis]).round() as i32))
        };
        // A defect that moves at all has an axis of speed 1, so the cell grows with each width.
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
        let mut cell = self.clone();
        cell.repeats[..model.dimension()].iter_mut().for_each(|count| *count *= 2);
        cell.check_size(model)?;
        Ok(cell)
    }

    fn check_size(&self, model: &Model) -> Result<()> {
        let per_cell = self.sites_per_cell() * model.graph().jumps.len();
        let jumps = self.repeats.iter().map(|&n| f64::from(n)).product::<f64>() * per_cell as f64;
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

    /// The solute's sites in a primitive cell.
    pub fn sites_per_cell(&self) -> usize {
        self.solute_sites.len()
    }

    pub fn repeats(&self) -> [i32; 3] {
        self.repeats
    }

    fn cell_count(&self) -> usize {
        self.repeats.iter().product::<i32>() as usize
    }

    pub fn sites(&self) -> usize {
        self.sites_per_cell() * self.cell_count()
    }

    pub fn describe(&self, model: &Model) -> SimulatedCell {
        let repeats = self.repeats[..model.dimension()].iter().map(|&count| count as usize).collect();
        SimulatedCell { repeats, sites: self.sites() }
    }

    /// Every location of the lone defect, in the order of [`Self::location_index`]. Cells are counted from the middle one.
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        let [xs, ys, zs] = self.repeats.map(|count| -(count / 2)..count - count / 2);
        let rows = xs.flat_map(move |x| ys.clone().map(move |y| (x, y)));
        let cells = rows.flat_map(move |(x, y)| zs.clone().map(move |z| Cell::new(x, y, z)));
        cells.flat_map(|cell| (0..self.states_per_cell).map(move |node| Location { node, cell }))
    }

    /// The image of a location that lies in the supercell.
    pub fn wrap(&self, location: Location) -> Location {
        let wrapped = |cell: i32, count: i32| (cell + count / 2).rem_euclid(count) - count / 2;
        Location { cell: location.cell.zip_map(&Cell::from(self.repeats), wrapped), ..location }
    }

    /// Of a location of the lone defect that lies in the supercell.
    pub fn location_index(&self, location: &Location) -> usize {
        let place =
            |index, axis: usize| index * self.repeats[axis] + location.cell[axis] + self.repeats[axis] / 2;
        (0..3).fold(0, place) as usize * self.states_per_cell + location.node
    }

    /// Every state in the order of [`Self::index`], with the holes.
    pub fn states(&self, model: &Model) -> impl Iterator<Item = Pair> {
        let with_solute = |defect| self.solute_sites.iter().map(move |&solute| Pair { solute, defect });
        self.locations().flat_map(with_solute).chain(model.off_sheet.clone())
    }

    pub fn index(&self, state: &Pair) -> usize {
        match self.solute_sites.binary_search(&state.solute) {
            Ok(site) if state.defect.node < self.states_per_cell => {
                self.location_index(&state.defect) * self.sites_per_cell() + site
            }
            _ => self.sites() * self.states_per_cell + self.off_sheet[state],
        }
    }

    /// The ways out of a state; none if it is a hole.
    pub fn exits(&self, model: &Model, from: &Pair) -> Vec<Exit> {
        let alloy = model.alloy();
        if alloy.standing(from) == Standing::Hole {
            return Vec::new();
        }
        let jumps =
            model.graph().jumps_from(from.defect.node).map(|jump| (jump, model.conductance(from, jump)));
        let exits = jumps.filter(|&(_, conductance)| conductance > 0.0).map(|(jump, conductance)| {
            let Pair { solute, defect } = alloy.after(from, jump);
            let moves_solute = alloy.solute_move(from, jump).is_some();
            Exit { jump, to: Pair { solute, defect: self.wrap(defect) }, conductance, moves_solute }
        });
        exits.collect()
    }
}
