//! A walk recorded jump by jump.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::model::Model;
use super::supercell::{Exit, Supercell};
use super::types::{Hop, SimulationOptions, Trajectory};
use crate::crystal::Location;
use crate::document::Problem;
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::solver::Solver;

const DEFAULT_STEPS: u64 = 1000;

impl Solver {
    /// Records a walk that starts with the defect beside the solute, in the middle of a periodic cell.
    pub(crate) fn trajectory(
        &mut self,
        problem: &Problem,
        options: &SimulationOptions,
    ) -> Result<Trajectory> {
        let (steps, most) = (options.steps.unwrap_or(DEFAULT_STEPS), limits::TRAJECTORY_STEPS);
        if steps > most {
            return Err(Error::too_large("steps", format!("Ask for at most {most} steps of a trajectory.")));
        }
        if problem.defect.is_some() {
            let message =
                "A trajectory is of a vacancy on a `network`. For any other defect, use `simulate`.";
            return Err(Error::new(Code::Unsupported, "defect", message));
        }
        let model = Model::new(self, problem, options.temperature)?;
        let cell = Supercell::around_solute(&model, options.sites)?;
        let mut state = cell
            .states(&model)
            .find(|state| cell.exits(&model, state).iter().any(|exit| exit.moves_solute))
            .ok_or_else(|| Error::invalid("solute.exchanges", "Every exchange is off. Turn one on."))?;
        let solute = cell.location_index(&Location::home(state.solute));

        let graph = model.graph();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(options.seed.unwrap_or(0));
        // The defect's location in the crystal, where the state has it relative to the solute.
        let mut defect = state.defect;
        let hop = |_| {
            let exit = choose(cell.exits(&model, &state), random.next_u64());
            let jump = &graph.jumps[exit.jump];
            let from = cell.location_index(&defect);
            defect = cell.wrap(jump.span.end().shifted(&defect.cell));
            state = exit.to;
            Hop {
                from,
                to: cell.location_index(&defect),
                displacement: jump.displacement.into(),
                exchange: exit.moves_solute,
            }
        };
        let hops = (0..steps).map(hop).collect();

        let vectors = &graph.centres.lattice;
        let side = |axis| (vectors.column(axis) * f64::from(cell.repeats()[axis])).into();
        Ok(Trajectory {
            cell: (0..model.dimension()).map(side).collect(),
            sites: cell
                .locations()
                .map(|location| (vectors * graph.centres.position(&location)).into())
                .collect(),
            solute,
            hops,
        })
    }
}

/// One of the exits, in proportion to its conductance. A state that a jump leads to has at least the way back.
fn choose(mut exits: Vec<Exit>, random: u64) -> Exit {
    let mut left = random as f64 / 2f64.powi(64) * exits.iter().map(|exit| exit.conductance).sum::<f64>();
    let chosen = exits.iter().position(|exit| {
        left -= exit.conductance;
        left < 0.0
    });
    exits.swap_remove(chosen.unwrap_or(0))
}
