//! `analyze`: a crystal's symmetry, its neighbour shells, and the classes that take energies.

use super::Solver;
use super::dipole_forms::add_dipoles;
use super::kept::HOLDS_STRAIN;
use super::results::{
    Analysis, Class, DistinctSite, NeighbourShell, Neighbours, NetworkSummary, Origin, SpaceGroup,
};
use crate::crystal::{Sites, suggested};
use crate::document::catalogue::{End, Item};
use crate::document::energies::{Energies, weight};
use crate::document::geometry::Geometry;
use crate::document::ideal::{IdealCrystal, tidy};
use crate::document::kinds::Role;
use crate::document::slips::slips;
use crate::document::{Crystal, Problem, Site, versions};
use crate::error::{Result, Warning};
use crate::limits;
use crate::transport::Level;

/// Each plane group, by the space group of a stack of its copies.
#[rustfmt::skip]
const PLANE_GROUPS: [(u32, &str); 17] = [
    (6, "p1"), (10, "p2"), (25, "pm"), (26, "pg"), (38, "cm"), (47, "p2mm"), (51, "p2mg"), (55, "p2gg"), (65, "c2mm"),
    (83, "p4"), (123, "p4mm"), (127, "p4gm"), (174, "p3"), (187, "p3m1"), (189, "p31m"), (175, "p6"), (191, "p6mm"),
];
/// Neighbour shells are listed for this many species at most.
const MOST_SPECIES: usize = 32;

impl Solver {
    /// The crystal's symmetry and, with a `network` or a `defect`, every distinct state, pair and jump.
    ///
    /// Missing vacancy jumps and a disconnected network are only warnings here, so that a form can be shown.
    ///
    /// # Errors
    /// With the field at fault.
    pub fn analyze(&mut self, problem: &Problem) -> Result<Analysis> {
        if !problem.names_defect() {
            versions::check_version(problem.version)?;
            return Ok(describe(&*self.kept.crystal(&problem.crystal)?));
        }
        let geometry = self.kept.geometry(problem)?;
        let mut analysis = describe(&geometry.crystal);
        let energies = Energies::new(&geometry, problem)?;
        let (graph, on) = (geometry.graph(), geometry.switches(&energies.levels));
        analysis.network = Some(NetworkSummary {
            sites: geometry.alloy.lone.states,
            coordination: graph.jumps_on(&on).count() as f64 / geometry.alloy.lone.states as f64,
            dimension: graph.nets(&on).dimension(),
            volume_per_site: geometry.crystal.structure.volume() / geometry.alloy.site_count as f64,
            five_frequency: geometry.is_five_frequency(),
        });
        let reversed: Vec<bool> =
            (0..energies.listed.len()).map(|class| energies.is_reversed(class)).collect();
        let labels = geometry.form.labels(&geometry, &reversed).into_iter().enumerate();
        analysis.classes = labels.map(|(index, label)| class(&geometry, &energies, index, label)).collect();
        let unsolvable = geometry.connected_nets(&on, 1).err().or(energies.check_complete(&geometry).err());
        analysis.warnings = [geometry.warnings.clone(), slips(&geometry, &energies, problem)].concat();
        if HOLDS_STRAIN {
            add_dipoles(&mut analysis, problem, &geometry, &energies)?;
        }
        analysis.warnings.extend(unsolvable.map(|error| Warning::new(error.path, error.message)));
        Ok(analysis)
    }
}

fn describe(crystal: &IdealCrystal) -> Analysis {
    let (structure, dimension) = (&crystal.structure, crystal.structure.dimension);
    let plane_group = PLANE_GROUPS.iter().find(|group| dimension == 2 && group.0 == structure.number);
    let sites = structure.atoms.iter().map(|atom| Site {
        species: crystal.species[atom.species].clone(),
        position: tidy(&atom.position.map(into_cell), dimension),
    });
    let distinct_sites = structure.distinct_atoms().map(|atom| DistinctSite {
        species: crystal.species[atom.species].clone(),
        position: crystal.document_position(&atom.position),
        wyckoff: atom.wyckoff.clone(),
        site_symmetry: atom.site_symmetry.clone(),
    });
    Analysis {
        space_group: SpaceGroup {
            number: structure.number,
            symbol: structure.symbol.clone(),
            plane_group: plane_group.map(|group| group.1.to_owned()),
        },
        primitive: Crystal {
            lattice: structure
                .lattice
                .column_iter()
                .take(dimension)
                .map(|vector| tidy(&vector.into(), dimension))
                .collect(),
            sites: sites.collect(),
            tolerance: crystal.given.tolerance,
        },
        distinct_sites: distinct_sites.collect(),
        neighbours: (0..crystal.species.len()).map(|species| neighbours(crystal, species)).collect(),
        network: None,
        classes: Vec::new(),
        strain: None,
        elastic_constants: None,
        warnings: crystal.warnings.clone(),
    }
}

/// A fractional coordinate from 0 up to 1. One that is whole but for rounding gives 0.
fn into_cell(coordinate: f64) -> f64 {
    /// What the sums over the atoms of the largest cell lose.
    const ROUNDING: f64 = 1e-12;
    if (coordinate - coordinate.round()).abs() < ROUNDING { 0.0 } else { coordinate - coordinate.floor() }
}

fn neighbours(crystal: &IdealCrystal, species: usize) -> Neighbours {
    let sites = Sites::of(&crystal.structure, species);
    let searched = species < MOST_SPECIES && sites.positions.len() <= limits::SITES;
    let directions = crystal.vacuum.endless_directions;
    let shells = if searched { sites.shells(directions, |_| true) } else { Vec::new() };
    let suggested_cutoff = suggested(&shells, directions).map(|shell| shells[shell].cutoff());
    let shells = shells.iter().map(|shell| NeighbourShell {
        distance: shell.distance,
        count: shell.count,
        cutoff: shell.cutoff(),
        dimension: shell.dimension,
    });

    Neighbours { species: crystal.species[species].clone(), suggested_cutoff, shells: shells.collect() }
}

fn class(geometry: &Geometry, energies: &Energies, index: usize, label: String) -> Class {
    let (item, listed, levels) =
        (&geometry.catalogue.items[index], &energies.listed[index], &energies.levels);
    let [start, end] = item.ends(energies.is_reversed(index));
    let is_jump = item.role.is_jump();
    let (mut energy, mut factor) =
        as_typed(if is_jump { levels[index] - weight(&start, levels) } else { levels[index] });
    if let Some(entry) = listed.first().map(|first| &first.entry) {
        energy = if entry.numbers.inherits_barrier() { energy } else { entry.energy() };
        factor = if entry.numbers.inherits_frequency() { factor } else { entry.factor() };
    }
    let (reverse_barrier, reverse_frequency) = as_typed(levels[index] - weight(&end, levels));
    let needs_entry = geometry.form.as_defect().map(|_| item.needs_entry(&geometry.alloy));
    let is_only_named = needs_entry == Some(true) && listed.iter().all(|own| own.entry.numbers.is_empty());
    let class_of_end = |end: End| match item.role {
        Role::LoneJump => end.state,
        Role::PairJump => end.pair,
        _ => None,
    };
    Class {
        kind: geometry.kind(index),
        label,
        multiplicity: multiplicity(geometry, item, [start, end]),
        member: listed.first().map_or_else(|| geometry.member(item), |first| first.entry.member.clone()),
        distance: geometry.distance(item),
        origin: match item.role {
            _ if is_only_named => Origin::Default,
            _ if !listed.is_empty() => Origin::Listed,
            Role::LoneJump if energies.lists_jumps => Origin::Missing,
            Role::PairJump => Origin::Interpolated,
            _ => Origin::Default,
        },
        entries: listed.iter().map(|listed| listed.entry.index).collect(),
        needs_entry,
        energy: (!is_jump).then_some(energy),
        prefactor: (!is_jump).then_some(factor),
        barrier: is_jump.then_some(energy),
        frequency: is_jump.then_some(factor),
        reverse_barrier: is_jump.then_some(reverse_barrier),
        reverse_frequency: is_jump.then_some(reverse_frequency),
        level: as_typed(if is_jump { levels[index] } else { weight(&start, levels) }).0,
        start: class_of_end(start),
        end: class_of_end(end),
        dipole: None,
        dipole_components: Vec::new(),
        dipole_form: Vec::new(),
    }
}

/// A level's energy and prefactor. Sums and differences of typed numbers are shown as they would be typed.
fn as_typed(level: Level) -> (f64, f64) {
    /// The largest whose exponential fits in a double.
    const LN_LARGEST: f64 = 709.0;
    let prefactor = if level.is_on() { level.ln_prefactor.min(LN_LARGEST).exp() } else { 0.0 };
    ((level.energy * 1e14).round() / 1e14 + 0.0, format!("{prefactor:.14e}").parse().unwrap_or(prefactor))
}

/// See [`Class::multiplicity`].
fn multiplicity(geometry: &Geometry, item: &Item, [start, end]: [End; 2]) -> usize {
    let states = match item.role {
        Role::LoneState | Role::SoluteSite => return item.size,
        Role::Pair if start.site.is_none() => return item.size,
        Role::Pair => {
            return item.size
                / geometry.alloy.position_classes.size_of_class(geometry.space.pairs[start.node].solute);
        }
        Role::LoneJump => &geometry.graph().state_classes,
        Role::PairJump => &geometry.space.stars,
    };
    // A class holds both directions, and only if its ends are alike do both start in one class of states.
    let directions = if states.class(start.node) == states.class(end.node) { 1 } else { 2 };
    item.size / states.size_of_class(start.node) / directions
}
