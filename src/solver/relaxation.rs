//! `relaxation`: the lone defect's modes, and how strongly a strain drives them.

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::{Relaxation, RelaxationMode};
use super::strain_response::tensor4;
use crate::crystal::tensors::{
    COMPONENTS, MANDEL_FACTORS, Mandel, Turnings, stiffness_relations, voigt_index, voigt_pairs,
};
use crate::document::Problem;
use crate::document::settings::brief;
use crate::error::{Result, Warning};
use crate::transport::relaxation::{Mode, Modes, SLOWEST_RATE, modes};
use crate::transport::{Levels, Weights};

/// A lone defect, ready to relax at any temperature.
pub(crate) struct Relaxing {
    checked: Checked,
    /// Without the solute's.
    levels: Levels,
    turnings: Turnings,
    /// Of each class of states.
    dipoles: Vec<Mandel>,
    pub warnings: Vec<Warning>,
}

impl Solver {
    /// The modes in which the lone defect's states come to equilibrium, at a temperature in K. Only those that a strain
    /// can drive are listed. The defect need not diffuse: closed cages relax too.
    ///
    /// # Errors
    /// With the field at fault, if the document is malformed or past a limit.
    pub fn relaxation(&mut self, problem: &Problem, temperature: f64) -> Result<Relaxation> {
        let relaxing = self.relaxing(problem)?;
        let (Modes { modes, underflows }, _) = relaxing.at(temperature)?;
        let dimension = problem.crystal.lattice.len();
        let pairs = voigt_pairs(dimension);
        let independent =
            stiffness_relations(&relaxing.turnings, &pairs, &(0..pairs.len()).collect::<Vec<_>>())
                .independent;
        let components = independent
            .into_iter()
            .map(|own| [COMPONENTS[pairs[own].0], COMPONENTS[pairs[own].1]].concat())
            .collect();
        let mut warnings = relaxing.warnings;
        if underflows {
            let message = format!(
                "At {} K some jumps are slower than {SLOWEST_RATE:e}/s, and their modes are left out.",
                brief(temperature)
            );
            warnings.push(Warning::new("temperature", message));
        }
        let plain = |Mode { rate, strength }: Mode| {
            let element = |[i, j, k, l]: [usize; 4]| {
                let (row, column) = (voigt_index(i, j), voigt_index(k, l));
                strength[(row, column)] / (MANDEL_FACTORS[row] * MANDEL_FACTORS[column])
            };
            RelaxationMode { rate, strength: tensor4(dimension, element) }
        };
        Ok(Relaxation { temperature, modes: modes.into_iter().map(plain).collect(), components, warnings })
    }

    pub(crate) fn relaxing(&mut self, problem: &Problem) -> Result<Relaxing> {
        let checked = self.check_allowing_cages(problem)?;
        let of = checked.strainable();
        let (turnings, dipoles) = (of.turnings, of.dipoles.states);
        let mut warnings = checked.warnings.clone();
        if dipoles.iter().all(|dipole| *dipole == Mandel::zeros()) {
            let list = checked.unstrained.kind(0).list();
            warnings.push(Warning::new(list, "No state has a `dipole`, so a strain drives no relaxation."));
        }
        Ok(Relaxing {
            levels: Levels { edges: Vec::new(), ..checked.levels.clone() },
            checked,
            turnings,
            dipoles,
            warnings,
        })
    }
}

impl Relaxing {
    /// The modes at a temperature in K, and ln of the states' weight per site.
    pub fn at(&self, temperature: f64) -> Result<(Modes, f64)> {
        let temperature = Temperature::given(temperature)?;
        let geometry = &self.checked.geometry;
        let weights = Weights::new(&geometry.census, &self.levels, temperature.kelvin);
        let found = modes(geometry.graph(), &self.turnings, &self.dipoles, &weights);
        Ok((found.ok_or_else(|| self.checked.overflow(temperature))?, weights.ln_state_mean))
    }

    /// The unstrained volume for each of the sites that concentrations count, in Å³.
    pub fn volume_per_site(&self) -> f64 {
        let geometry = &self.checked.unstrained;
        geometry.crystal.structure.volume() / geometry.alloy.site_count as f64
    }
}
