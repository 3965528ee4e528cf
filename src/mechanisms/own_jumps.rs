//! A mechanism that a person builds, one jump at a time.

use crate::crystal::Sites;
use crate::document::ideal::IdealCrystal;
use crate::document::lists::{self, Entry, Numbers};
use crate::document::{AtomMove, ClassKind, Defect, Member, Position, Problem, Site, State};
use crate::editing::as_defect::as_defect;
use crate::solver::Solver;
use crate::{Error, Result};

impl Solver {
    /// The document with one more jump of the lone defect, and with the states at its ends. What it has already is not listed
    /// again. A vacancy on a `network` is first written as a `defect`, and a bare crystal gets one.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], with the path of the new entry; `invalid` if `start` has a solute.
    pub fn with_jump(&mut self, problem: &Problem, start: &State, moves: &[AtomMove]) -> Result<Problem> {
        if start.solute.is_some() {
            return Err(Error::invalid(
                "start.solute",
                "Give a jump of the lone defect. The solute follows its atom.",
            ));
        }
        let mut grown = if problem.network.is_some() { as_defect(self, problem)? } else { problem.clone() };
        grown.version = grown.version.max(2);
        let Defect { states, jumps, .. } = grown.defect.get_or_insert_default();
        let old_counts = [(ClassKind::DefectState, states.len()), (ClassKind::DefectJump, jumps.len())];

        let end = state_after(&*self.kept.usable_crystal(&problem.crystal)?, start, moves)?;
        for state in [start.clone(), end] {
            lists::push(&mut grown, ClassKind::DefectState, &Member::of_state(state), Numbers::default());
        }
        lists::push(
            &mut grown,
            ClassKind::DefectJump,
            &Member::of_jump(start.clone(), moves.to_vec()),
            Numbers::default(),
        );

        let geometry = self.kept.least_geometry(&grown)?;
        let classes: Vec<(Entry, usize)> = lists::all(&grown)
            .map(|entry| geometry.classify(&entry).map(|place| (entry, place.class)))
            .collect::<Result<_>>()?;
        let repeats_a_class = |entry: &Entry| {
            let is_new = old_counts.iter().any(|&(kind, count)| entry.kind == kind && entry.index >= count);
            let mut of_kind =
                classes.iter().filter(|(own, _)| own.kind == entry.kind).map(|(_, class)| class);
            let earlier: Vec<&usize> = of_kind.by_ref().take(entry.index).collect();
            is_new && of_kind.next().is_some_and(|class| earlier.contains(&class))
        };
        lists::remove(&mut grown, &repeats_a_class);
        Ok(grown)
    }
}

/// Each atom that moves is taken from the added ones, or else leaves its site vacant. It is then added where it ends, unless that is
/// a vacant site of its own species.
fn state_after(crystal: &IdealCrystal, start: &State, moves: &[AtomMove]) -> Result<State> {
    let (host, structure) = (Sites::of_all(&crystal.structure), &crystal.structure);
    let point = |position: &Position| crystal.primitive_position(position, || "moves".into());
    let is_same = |a: &Position, b: &Position| match (point(a), point(b)) {
        (Ok(a), Ok(b)) => (structure.lattice * (a - b)).norm() < crystal.naming_distance(),
        _ => false,
    };
    let host_species = |position: &Position| -> Result<Option<&String>> {
        let (site, miss) = host.nearest(&point(position)?);
        Ok((miss < crystal.naming_distance()).then(|| &crystal.species[structure.atoms[site.node].species]))
    };

    let (mut end, mut arrivals) = (start.clone(), Vec::new());
    for (index, AtomMove { from, to }) in moves.iter().enumerate() {
        let is_vacant = end.vacant.iter().any(|site| is_same(site, from));
        let species =
            match (end.atoms.iter().position(|atom| is_same(&atom.position, from)), host_species(from)?) {
                (Some(added), _) => end.atoms.remove(added).species,
                (None, Some(species)) if !is_vacant => {
                    end.vacant.push(from.clone());
                    species.clone()
                }
                _ => {
                    return Err(Error::invalid(
                        format!("moves[{index}].from"),
                        "No atom is here. Start the move on one.",
                    ));
                }
            };
        arrivals.push(Site { species, position: to.clone() });
    }
    for atom in arrivals {
        let vacant = end.vacant.iter().position(|site| is_same(site, &atom.position));
        match vacant.filter(|_| host_species(&atom.position) == Ok(Some(&atom.species))) {
            Some(filled) => drop(end.vacant.remove(filled)),
            None => end.atoms.push(atom),
        }
    }
    Ok(end)
}
