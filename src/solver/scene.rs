//! The surroundings of one solute, with the members of each class, to draw.

use super::Solver;
use super::results::{Scene, SceneAtom};
use crate::crystal::{Location, Sites};
use crate::document::Problem;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::error::{Code, Error, Result};
use crate::math::largest;
use crate::pair::{Pair, Standing};

/// Atoms outside the kinetic shell are left out past this many, the furthest first.
const MOST_BYSTANDERS: f64 = 1000.0;

impl Solver {
    /// What lies around a solute on a site where the class `centre` has members, or else on the first site.
    pub(crate) fn scene(&mut self, problem: &Problem, centre: Option<usize>) -> Result<Scene> {
        let geometry = self.kept.geometry(problem)?;
        if geometry.form.as_defect().is_some() {
            let message = "A scene is of a vacancy on a `network`. For any defect, use `picture`.";
            return Err(Error::new(Code::Unsupported, "defect", message));
        }
        let Geometry { crystal, alloy, space, catalogue, .. } = &*geometry;
        let site_of_class =
            centre.and_then(|class| catalogue.items.get(class)).map_or(0, |item| match item.role {
                Role::Pair | Role::PairJump => space.pairs[item.ends[0].node].solute,
                _ => item.ends[0].node,
            });
        let centres = catalogue.of_role(Role::SoluteSite);
        let centre = centres.start + alloy.position_classes.class(site_of_class);
        let site = catalogue.items[centre].ends[0].node;
        let pairs: Vec<usize> =
            (0..space.pairs.len()).filter(|&pair| space.pairs[pair].solute == site).collect();
        let vectors = crystal.structure.lattice.column_iter().take(crystal.structure.dimension);
        Ok(Scene {
            centres: centres.collect(),
            centre,
            lattice: vectors.map(|vector| vector.into_owned().into()).collect(),
            atoms: atoms(&geometry, site, &pairs),
            members: members(&geometry, &pairs),
        })
    }
}

fn atoms(Geometry { crystal, alloy, space, .. }: &Geometry, site: usize, pairs: &[usize]) -> Vec<SceneAtom> {
    let structure = &crystal.structure;
    let vector = |pair: usize| alloy.separation(&space.pairs[pair]);
    let atom = |&pair: &usize| SceneAtom {
        species: alloy.species.map(|species| crystal.species[species].clone()).unwrap_or_default(),
        position: vector(pair).into(),
        shell: Some(space.shell[pair]),
    };
    let mut atoms: Vec<SceneAtom> = pairs[1..].iter().map(atom).collect();

    let spacing = (structure.volume() / structure.atoms.len() as f64).powf(1.0 / structure.dimension as f64);
    let most = spacing * (MOST_BYSTANDERS / 4.0).powf(1.0 / structure.dimension as f64);
    let radius = largest(pairs.iter().map(|&pair| vector(pair).norm())).clamp(1.5 * spacing, most);
    let origin = alloy.mechanism.positions.sites.positions[site];
    for (species, name) in crystal.species.iter().enumerate() {
        let sites = Sites::of(structure, species);
        sites.around(&origin, radius, |node, cell, _| {
            let at = Location { node, cell };
            if Some(species) != alloy.species || space.find(&Pair { solute: site, defect: at }).is_none() {
                let position = (sites.lattice * (sites.position(&at) - origin)).into();
                atoms.push(SceneAtom { species: name.clone(), position, shell: None });
            }
        });
    }
    atoms
}

/// `pairs` are those of the scene's solute, its hole first.
fn members(geometry: &Geometry, pairs: &[usize]) -> Vec<Vec<[[f64; 3]; 2]>> {
    let Geometry { alloy, space, catalogue, .. } = geometry;
    let mut members = vec![Vec::new(); catalogue.items.len()];
    let mut has_own_jumps = vec![false; catalogue.items.len()];
    for &node in pairs.iter().filter(|&&node| space.shell[node] <= space.shells) {
        let pair = &space.pairs[node];
        let is_hole = space.standing[node] == Standing::Hole;
        let here: [f64; 3] = alloy.separation(pair).into();
        let site_class = geometry.graph().state_classes.class(pair.defect.node);
        let sites = [Role::LoneState, Role::SoluteSite].map(|role| catalogue.first_of(role) + site_class);
        for class in sites.into_iter().chain(catalogue.pair_class(space, node)) {
            members[class].push([here, here]);
        }
        for jump in alloy.lone_jumps_from(pair.defect.node) {
            let next = alloy.after_on_sheet(pair, jump);
            let there = alloy.separation(&next).into();
            // A bare jump is shown from the centre if it can start there, and otherwise from its neighbours.
            if let Some(bare) = catalogue.lone_jump_class(alloy, jump) {
                has_own_jumps[bare] |= is_hole;
                if is_hole || !has_own_jumps[bare] && space.shell[node] == 1 {
                    members[bare].push([here, there]);
                }
            }
            let shown_from_other_end =
                space.find(&next).is_some_and(|other| space.in_range(other) && other < node);
            if let Some(place) = space.find_jump(alloy, node, jump).filter(|_| !shown_from_other_end) {
                members[catalogue.first_of(Role::PairJump) + place.class].push([here, there]);
            }
        }
    }
    members
}
