//! Dipoles through an edit that replaces a document's energies, and from the few components that a person gives.

use std::collections::BTreeMap;

use crate::crystal::tensors::{
    COMPONENTS, MANDEL_FACTORS, Mandel, Turnings, mandel, relations, voigt_indices,
};
use crate::document::dipoles::allowed_dipoles;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry, Numbers};
use crate::document::tensors::{matrix, symmetric_rows};
use crate::document::{ClassKind, Member, Problem};
use crate::math::order::sorted_by_key;
use crate::solver::Solver;
use crate::solver::kept::HOLDS_STRAIN;
use crate::{Error, Result};

impl Solver {
    /// The document with a dipole for one of the analysis's classes, from components such as `xx` and `xy` in eV. The rest follow
    /// by symmetry, or are 0. With no component, the class has its default dipole again.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` for a class or a component that does not exist.
    pub fn with_dipole(
        &mut self,
        problem: &Problem,
        class: usize,
        components: &BTreeMap<String, f64>,
    ) -> Result<Problem> {
        let classes = self.analyze(problem)?.classes;
        let class = classes
            .get(class)
            .ok_or_else(|| Error::invalid("class", "Give an index into the analysis's classes."))?;
        let mut given = [None; 6];
        for (name, &value) in components {
            let mut within = voigt_indices(6, problem.crystal.lattice.len()).into_iter();
            let unknown = || {
                Error::invalid(
                    name.clone(),
                    "Name a component as the class's dipoleComponents do, as in xx or xy.",
                )
            };
            given[within.find(|&index| COMPONENTS[index] == name).ok_or_else(unknown)?] = Some(value);
        }
        let geometry = self.kept.geometry(problem)?;
        let dipole = (!components.is_empty())
            .then(|| completed_dipole(&geometry, class.kind, &class.member, &given))
            .transpose()?;

        let mut changed = problem.clone();
        let entries: Vec<Entry> =
            class.entries.iter().filter_map(|&index| lists::entry(problem, class.kind, index)).collect();
        for (number, entry) in entries.iter().enumerate() {
            let own = dipole.clone().filter(|_| number == 0);
            lists::replace(&mut changed, entry, &entry.member, entry.numbers.clone().with_dipole(own));
        }
        if entries.is_empty() && dipole.is_some() {
            let numbers = Numbers::default().with_dipole(dipole);
            let inherits = class.kind.role() == Role::PairJump;
            lists::push(
                &mut changed,
                class.kind,
                &class.member,
                if inherits { numbers.inheriting() } else { numbers },
            );
        }
        Ok(changed)
    }
}

/// Gives `after` each dipole of `before` that it lacks. A dipole is turned to the member that its class now has.
pub(crate) fn keep_dipoles(solver: &mut Solver, before: &Problem, after: &mut Problem) -> Result<()> {
    let with_dipoles: Vec<Entry> =
        lists::all(before).filter(|entry| entry.numbers.dipole.is_some()).collect();
    if with_dipoles.is_empty() {
        return Ok(());
    }
    // This checks their shapes, and a module that lacks dipoles refuses here.
    solver.analyze(before)?;
    if !HOLDS_STRAIN {
        return Ok(());
    }
    let geometry = solver.kept.geometry(after)?;
    let turnings = Turnings::new(&geometry.graph().symmetry.cartesian);
    let mut first_entries: Vec<Option<(Entry, usize)>> =
        geometry.catalogue.items.iter().map(|_| None).collect();
    let mut has_dipole = vec![false; first_entries.len()];
    for entry in lists::all(after) {
        let place = geometry.classify(&entry)?;
        has_dipole[place.class] |= entry.numbers.dipole.is_some();
        first_entries[place.class].get_or_insert((entry, place.operation));
    }

    for old in with_dipoles {
        let place = geometry.classify(&old).ok();
        // A network that has narrowed has no place for it, as it has none for its energy.
        let is_outside = place.is_none() && after.defect.is_none();
        if is_outside || place.is_some_and(|place| std::mem::replace(&mut has_dipole[place.class], true)) {
            continue;
        }
        match place.and_then(|place| Some((place, first_entries[place.class].as_ref()?))) {
            Some((place, (entry, operation))) => {
                let dipole = mandel(&matrix(old.numbers.dipole.as_deref().unwrap_or_default()));
                let turned = turnings.each[*operation] * turnings.each[place.operation].tr_mul(&dipole);
                lists::set_dipole(
                    after,
                    entry,
                    symmetric_rows(&turned, geometry.crystal.structure.dimension),
                );
            }
            None => {
                let numbers = Numbers::default().with_dipole(old.numbers.dipole);
                let inherits = old.kind.role() == Role::PairJump;
                lists::push(
                    after,
                    old.kind,
                    &old.member,
                    if inherits { numbers.inheriting() } else { numbers },
                );
            }
        }
    }
    Ok(())
}

/// A member's dipole from some of its components, in Voigt's order. One that is not given follows from those by symmetry,
/// or else is 0.
pub(crate) fn completed_dipole(
    geometry: &Geometry,
    kind: ClassKind,
    member: &Member,
    given: &[Option<f64>; 6],
) -> Result<Vec<Vec<f64>>> {
    let dimension = geometry.crystal.structure.dimension;
    let place = geometry.form.classify(geometry, kind, member, &String::new)?;
    let turnings = Turnings::new(&geometry.graph().symmetry.cartesian);
    let given_first =
        sorted_by_key(&voigt_indices(6, dimension), |&component| given[component].is_none().into());
    let implied =
        relations(&allowed_dipoles(geometry, &turnings, place.class, place.operation), &given_first)
            .complete(|component| given[component].unwrap_or_default());
    let dipole = Mandel::from_fn(|component, _| {
        given[component].unwrap_or(implied[component]) * MANDEL_FACTORS[component]
    });
    Ok(symmetric_rows(&dipole, dimension))
}
