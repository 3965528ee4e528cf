//! `analyze`: a crystal's symmetry, its neighbour shells, and the classes that take energies.

use super::catalogue::End;
use super::cell::{IdealCrystal, tidy};
use super::document::{Crystal, Problem, Site};
use super::energies::{Energies, weight};
use super::geometry::Geometry;
use super::results::{
    Analysis, Class, ClassKind, DistinctSite, NeighbourShell, Neighbours, NetworkSummary, Origin, SpaceGroup,
};
use super::slips::slips;
use super::solver::Solver;
use crate::crystal::{Sites, suggested};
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
    /// The crystal's symmetry and, with a `network`, every distinct site, pair and jump.
    ///
    /// Missing vacancy jumps and a disconnected network are only warnings here, so that a form can be shown.
    ///
    /// # Errors
    /// With the field at fault.
    pub fn analyze(&mut self, problem: &Problem) -> Result<Analysis> {
        if problem.network.is_none() {
            return Ok(describe(&*self.crystal(problem)?));
        }
        let geometry = self.geometry(problem)?;
        let mut analysis = describe(&geometry.crystal);
        let energies = Energies::new(&geometry, problem)?;
        let (network, on) = (&geometry.network, energies.on(&geometry));
        let sites = network.site_count();
        analysis.network = Some(NetworkSummary {
            sites,
            coordination: network.jumps_on(&on).count() as f64 / sites as f64,
            dimension: geometry.nets(&on).dimension(),
            volume_per_site: geometry.crystal.structure.volume() / sites as f64,
            five_frequency: geometry.is_five_frequency(),
        });
        let reversed: Vec<bool> =
            energies.listed.iter().map(|listed| listed.first().is_some_and(|first| first.reversed)).collect();
        let labels = geometry.labels(&reversed).into_iter().enumerate();
        analysis.classes =
            labels.map(|(index, label)| class(&geometry, &energies, index, reversed[index], label)).collect();
        let unsolvable = geometry.connected_nets(&on, 1).err().or(energies.check_complete(&geometry).err());
        analysis.warnings = [geometry.warnings.clone(), slips(&geometry, &energies, problem)].concat();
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
    let mut orbits = rustc_hash::FxHashSet::default();
    let distinct_sites =
        structure.atoms.iter().filter(|atom| orbits.insert(atom.orbit)).map(|atom| DistinctSite {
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

fn class(geometry: &Geometry, energies: &Energies, index: usize, reversed: bool, label: String) -> Class {
    let Geometry { network, space, catalogue, .. } = geometry;
    let (item, listed, levels) = (&catalogue.items[index], &energies.listed[index], &energies.levels);
    let [start, end] = if reversed { [item.ends[1], item.ends[0]] } else { item.ends };
    let is_jump = item.kind.is_jump();
    // Sums and differences of typed numbers are shown as they would be typed.
    let numbers = |level: Level| {
        let prefactor = level.ln_prefactor.min(709.0).exp();
        ((level.energy * 1e14).round() / 1e14 + 0.0, format!("{prefactor:.14e}").parse().unwrap_or(prefactor))
    };
    let own = if is_jump { levels[index] - weight(&start, levels) } else { levels[index] };
    let (mut energy, mut prefactor) = numbers(own);
    if let Some(entry) = listed.first().map(|first| &first.entry) {
        energy = if entry.inherits_barrier { energy } else { entry.energy };
        prefactor = if entry.inherits_frequency { prefactor } else { entry.prefactor };
    }
    let (reverse_barrier, reverse_frequency) = numbers(levels[index] - weight(&end, levels));

    let star_size = |end: &End| space.stars.classes[space.stars.class(end.state)].size;
    let alike = space.stars.class(start.state) == space.stars.class(end.state);
    let multiplicity = match item.kind {
        ClassKind::VacancySite | ClassKind::SoluteSite => item.size,
        ClassKind::Pair => item.size / start.solute.map_or(1, |class| catalogue.items[class].size),
        _ => item.size / star_size(&start) / if alike { 1 } else { 2 },
    };
    let span = item.jump.map(|jump| &network.jumps[jump]).or(start.pair.map(|_| &space.states[start.state]));
    let state_class = |end: End| {
        if item.kind == ClassKind::VacancyJump { end.vacancy } else { end.pair.filter(|_| is_jump) }
    };
    Class {
        kind: item.kind,
        label,
        multiplicity,
        member: listed.first().map_or_else(|| geometry.member(item), |first| first.entry.member.clone()),
        distance: span.map(|pair| network.sites.vector(pair).norm()),
        origin: match item.kind {
            _ if !listed.is_empty() => Origin::Listed,
            ClassKind::VacancyJump if energies.lists_jumps => Origin::Missing,
            ClassKind::SoluteJump | ClassKind::Exchange => Origin::Interpolated,
            _ => Origin::Default,
        },
        entries: listed.iter().map(|listed| listed.entry.index).collect(),
        energy: (!is_jump).then_some(energy),
        prefactor: (!is_jump).then_some(prefactor),
        barrier: is_jump.then_some(energy),
        frequency: is_jump.then_some(prefactor),
        reverse_barrier: is_jump.then_some(reverse_barrier),
        reverse_frequency: is_jump.then_some(reverse_frequency),
        level: numbers(if is_jump { levels[index] } else { weight(&start, levels) }).0,
        start: state_class(start),
        end: state_class(end),
    }
}
