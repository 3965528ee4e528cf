//! `diffusivity`: the lone defect's Dv alone, which is there at once for any rates.

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::{Point, Solution};
use super::solution::tensor;
use crate::document::Problem;
use crate::document::settings::brief;
use crate::error::{Result, Warning};
use crate::transport::{LoneWalk, Weights};

impl Solver {
    /// The lone defect's diffusivity at each of the document's temperatures. The points have `dv` and its own
    /// `error`, and no other tensor. It needs no Green function, so it takes no time to speak of.
    ///
    /// # Errors
    /// With the field at fault, if the document is malformed, leaves sites in closed clusters, or is past a limit.
    pub fn diffusivity(&mut self, problem: &Problem) -> Result<Solution> {
        let checked = self.check_allowing_chains(problem)?;
        let mut solution = checked.diffusivity(&Temperature::all_of(problem)?)?;
        solution.warnings =
            [checked.warnings.clone(), checked.network_warnings(), solution.warnings].concat();
        Ok(solution)
    }
}

impl Checked {
    /// Dv at some of the document's temperatures, and a warning if it underflows.
    pub fn diffusivity(&self, temperatures: &[Temperature]) -> Result<Solution> {
        let geometry = &self.geometry;
        let mut walk = None;
        let (mut points, mut too_cold) = (Vec::new(), Vec::new());
        for &temperature in temperatures {
            let weights = Weights::new(&geometry.census, &self.levels, temperature.kelvin);
            let found =
                walk.get_or_insert_with(|| LoneWalk::new(geometry.graph(), &self.nets)).diffusivity(&weights);
            if !found.tensor.iter().all(|element| element.is_finite()) {
                return Err(self.overflow(temperature));
            }
            too_cold.extend(found.underflows.then_some(temperature.kelvin));
            let dv = tensor(&found.tensor, geometry.crystal.structure.dimension);
            points.push(Point::of_lone_defect(temperature.kelvin, dv, found.error));
        }
        let warning = too_cold.into_iter().reduce(f64::max).map(|warmest| {
            let message = format!(
                "At {} K and below, Dv falls under 1e-300 m²/s and loses its digits or shows as 0.",
                brief(warmest)
            );
            Warning::new("temperatures", message)
        });
        Ok(Solution { points, warnings: warning.into_iter().collect() })
    }

    /// What to say of a network that does not spread in all the crystal's dimensions.
    pub fn network_warnings(&self) -> Vec<Warning> {
        let vacuum = &self.geometry.crystal.vacuum;
        let message = match self.nets.dimension() {
            1 if self.geometry.alloy.species.is_none() => {
                "The jumps make only chains, and the defect does not move across them, so there is Dv along them and \
                 nothing more. If it should cross, add a jump between them."
                    .to_owned()
            }
            1 => format!(
                "The jumps join sites only into chains, so only Dv is given: in single file an atom cannot pass its \
                 neighbours, and has no diffusivity of its own. For the other tensors the chains must be joined. {}",
                self.geometry.form.how_to_connect(&self.unstrained, &self.unstrained.switches(&self.energies.levels))
            ),
            dimension if dimension == vacuum.endless_directions && vacuum.width().is_some() => format!(
                "The cell has {:.1} Å of vacuum, so it is taken as a slab and solved in its plane.",
                vacuum.width().unwrap_or_default()
            ),
            dimension if dimension < self.geometry.crystal.structure.dimension && self.geometry.form.as_defect().is_some() => {
                "The jumps form separate layers, and the defect does not move across them. If it should, add a jump \
                 between them."
                    .to_owned()
            }
            dimension if dimension < self.geometry.crystal.structure.dimension => {
                "The jumps form separate layers, and the vacancy does not move across them. If it should, turn a jump \
                 between them on, or raise the cutoff and give the new jumps their barriers."
                    .to_owned()
            }
            _ => return Vec::new(),
        };
        vec![Warning::new(self.geometry.form.path_of_jumps(), message)]
    }
}
