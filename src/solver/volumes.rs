//! `volumes`: dipoles as the volumes that people quote. With S the compliance, a stress σ makes the strain S:σ, so
//!
//! ```text
//! ΔE = −P:ε = −σ:V,        V = S:P
//! ```
//!
//! The trace of V is a state's *relaxation volume*: how much it swells a crystal that is free to relax. That of a saddle less
//! that of the jump's start is the *migration volume*.

use super::Solver;
use super::results::{ClassVolume, Volumes};
use super::straining::Straining;
use crate::crystal::tensors::{COMPONENTS, Mandel, from_mandel, relations, voigt_indices};
use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::tensors::symmetric_rows;
use crate::error::{Result, Warning};

impl Solver {
    /// The names of the elastic constants that a crystal's symmetry leaves independent, as in `C11`. There are none if it is turned so
    /// that they must be given as a matrix.
    ///
    /// # Errors
    /// If the crystal is refused.
    pub fn elastic_constant_names(&mut self, crystal: &crate::document::Crystal) -> Result<Vec<String>> {
        Ok(crate::document::elasticity::independent_names(&self.kept.usable_crystal(crystal)?.structure))
    }

    /// The relaxation volume of each of the analysis's states, and the migration volume of each jump.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` if the document has no elastic constants.
    pub fn volumes(&mut self, problem: &Problem) -> Result<Volumes> {
        let geometry = self.kept.geometry(problem)?;
        let analysis = self.analyze(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let straining = Straining::new(problem, &geometry, &energies, Mandel::zeros())?;
        let elasticity = straining.loading.needed_elasticity("A volume")?;
        let (dipoles, dimension) = (&straining.dipoles, geometry.crystal.structure.dimension);

        let mut classes = Vec::new();
        for (class, (item, shown)) in geometry.catalogue.items.iter().zip(analysis.classes).enumerate() {
            let mut dipole = dipoles.whole[class];
            if item.role.is_jump() {
                dipole -= dipoles.of_start(&geometry, item, energies.is_reversed(class));
            }
            let operation = energies.shown_operation(class);
            let tensor = elasticity.volume_per_dipole() * (dipoles.turnings.each[operation] * dipole);
            // A jump's start is not symmetric under its reversal.
            let allowed = dipoles
                .turnings
                .carried(&dipoles.turnings.mean_over(&geometry.orbit(class).stabiliser), operation);
            let independent = relations(&allowed, &voigt_indices(6, dimension)).independent;
            let volume = from_mandel(&tensor).trace() + 0.0;
            classes.push(ClassVolume {
                kind: shown.kind,
                label: shown.label,
                listed: dipoles.is_listed[class],
                volume,
                tensor: symmetric_rows(&tensor, dimension),
                components: independent.into_iter().map(|own| COMPONENTS[own].into()).collect(),
                energy_per_pressure: volume * elasticity.unit,
            });
        }
        let mut warnings = analysis.warnings;
        if !straining.has_dipoles() {
            warnings.push(Warning::new("", "No entry has a `dipole`, so every volume is 0."));
        }
        Ok(Volumes { unit: elasticity.volume_unit().into(), classes, warnings })
    }
}
