//! What `analyze` says of strain: the dipole that each class has, and the dipoles that its symmetry allows.

use super::results::Analysis;
use super::straining::Straining;
use crate::crystal::Place;
use crate::crystal::tensors::{COMPONENTS, Mandel, Turnings, relations, voigt_index, voigt_indices};
use crate::document::dipoles::allowed_dipoles;
use crate::document::elasticity::Elasticity;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::tensors::symmetric_rows;
use crate::document::{Problem, versions};
use crate::error::Result;
use crate::math::independent::Relations;

/// A coefficient is written to one part in this many.
const STEPS: f64 = 1e4;

pub(super) fn add_dipoles(
    analysis: &mut Analysis,
    problem: &Problem,
    geometry: &Geometry,
    energies: &Energies,
) -> Result<()> {
    let dimension = geometry.crystal.structure.dimension;
    let turnings = Turnings::new(&geometry.graph().symmetry.cartesian);
    let order = voigt_indices(6, dimension);
    for (index, class) in analysis.classes.iter_mut().enumerate() {
        let relations =
            relations(&allowed_dipoles(geometry, &turnings, index, energies.shown_operation(index)), &order);
        let element = |i: usize, j: usize| in_terms_of_independent(&relations, voigt_index(i, j));
        class.dipole_form = (0..dimension).map(|i| (0..dimension).map(|j| element(i, j)).collect()).collect();
        class.dipole_components = relations.independent.iter().map(|&own| COMPONENTS[own].into()).collect();
    }
    if !versions::speaks_of_strain(problem) {
        return Ok(());
    }

    let straining = Straining::new(problem, geometry, energies, Mandel::zeros())?;
    for (class, shown) in analysis.classes.iter_mut().enumerate().filter(|_| straining.has_dipoles()) {
        let member = Place { class, operation: energies.shown_operation(class), reversed: false };
        shown.dipole = Some(symmetric_rows(&straining.dipoles.at(member), dimension));
    }
    let loading = &straining.loading;
    analysis.strain = loading.path.map(|_| symmetric_rows(&loading.strain, dimension));
    analysis.elastic_constants = loading.elasticity.as_ref().map(Elasticity::voigt_rows);
    analysis.warnings.extend(straining.warnings());
    Ok(())
}

/// As in `0.866 xx - 0.866 yy`.
fn in_terms_of_independent(relations: &Relations, component: usize) -> String {
    let mut text = String::new();
    for (&coefficient, &independent) in relations.coefficients[component].iter().zip(&relations.independent) {
        let size = (coefficient.abs() * STEPS).round() / STEPS;
        if size == 0.0 {
            continue;
        }
        text += match (text.is_empty(), coefficient < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if size != 1.0 {
            text += &format!("{size} ");
        }
        text += COMPONENTS[independent];
    }
    if text.is_empty() { "0".into() } else { text }
}
