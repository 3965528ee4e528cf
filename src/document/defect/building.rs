//! From the members that a document lists to its mechanism: their images are all the states and jumps that there are.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::places::Places;
use super::reading::{Marked, Reader, Reading};
use super::{DefectForm, Shape, doubts};
use crate::crystal::Symmetry;
use crate::defect::{Configuration, Mechanism, Positions, Seed, States};
use crate::document::geometry::{Extent, Geometry};
use crate::document::ideal::IdealCrystal;
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry};
use crate::document::spelling::state_text;
use crate::document::{ClassKind, Problem};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::pair::{Alloy, Lone, Pair};
use crate::wording::listed;

/// An entry with what it names.
pub(super) struct Named {
    pub entry: Entry,
    pub reading: Reading,
}

/// The geometry of a document that has a `defect`.
pub fn geometry(crystal: Arc<IdealCrystal>, problem: &Problem, extent: Extent) -> Result<Geometry> {
    let mut places = Places::new(&crystal);
    let mut warnings = crystal.warnings.clone();
    let of_defect = read_all(&mut places, problem, &[ClassKind::DefectState, ClassKind::DefectJump], None)?;
    let species = solute_species(&places, problem, &of_defect, &mut warnings)?;
    if let Some(species) = species {
        places.positions.to_mut().add_sites_of(&crystal.structure, species);
    }
    // A position names the nearest point, so all the points must be known before any entry is read for good.
    let of_solute = [ClassKind::SoluteState, ClassKind::SoluteJump];
    read_all(&mut places, problem, &of_solute, species)?;
    let mut named = read_all(&mut places, problem, &[ClassKind::DefectState, ClassKind::DefectJump], None)?;
    named.append(&mut read_all(&mut places, problem, &of_solute, species)?);

    let (mechanism, lone) = mechanism(&places, &named)?;
    let alloy = Alloy::new(mechanism, lone, species, crystal.structure.atoms.len());
    let pair = |marked: &Marked| super::members::pair_of(&alloy, marked);
    let pairs: Vec<Pair> = of_role(&named, Role::Pair).filter_map(|own| pair(&own.reading.start)).collect();
    check_ends_with_solute(&places, &alloy, &named, &pairs)?;
    let jumps: Vec<(Pair, usize)> = of_role(&named, Role::PairJump)
        .filter_map(|own| {
            pair(&own.reading.start).zip(super::members::jump_of(&alloy.mechanism, &own.reading))
        })
        .collect();
    warnings.extend(doubts::all(&places, &alloy, &named));

    let form = DefectForm { shape: Shape::of(problem), species: places.species.into_owned(), pairs, jumps };
    Geometry::new(Arc::clone(&crystal), Arc::new(form), Arc::new(alloy), extent, warnings)
}

pub(super) fn of_role(named: &[Named], role: Role) -> impl Iterator<Item = &Named> {
    named.iter().filter(move |own| own.entry.kind.role() == role)
}

fn read_all(
    places: &mut Places,
    problem: &Problem,
    kinds: &[ClassKind],
    solute_species: Option<usize>,
) -> Result<Vec<Named>> {
    let read = |entry: Entry| {
        let reading = Reader { places, solute_species, path: &|| entry.path() }.read(&entry.member)?;
        Ok(Named { entry, reading })
    };
    kinds.iter().flat_map(|&kind| lists::of_kind(problem, kind)).map(read).collect()
}

/// The species that `solute.replaces` names, or else the one host species that the jumps move.
fn solute_species(
    places: &Places,
    problem: &Problem,
    of_defect: &[Named],
    warnings: &mut Vec<Warning>,
) -> Result<Option<usize>> {
    const PATH: &str = "solute.replaces";
    let crystal = places.crystal;
    let is_moved = |&species: &usize| {
        of_defect.iter().any(|Named { reading: Reading { start, moves, .. }, .. }| {
            moves
                .iter()
                .any(|own| start.configuration.species_at(&own.from, &places.positions) == Some(species))
        })
    };
    let moved: Vec<usize> = (0..crystal.species.len()).filter(is_moved).collect();
    let names =
        |all: &[usize]| listed(&all.iter().map(|&own| crystal.species[own].clone()).collect::<Vec<_>>());
    let species = match (problem.solute.as_ref().map(|solute| &solute.replaces), &moved[..]) {
        (Some(Some(name)), _) => crystal.species_named(name, PATH)?,
        (_, &[only]) => only,
        (None, []) => return Ok(None),
        (None, _) => {
            let message = format!(
                "The jumps move {}, so only Dv is given. Name one, to follow a tracer of it.",
                names(&moved)
            );
            warnings.push(Warning::new(PATH, message));
            return Ok(None);
        }
        (Some(None), _) => {
            let (which, choices) = match moved.is_empty() {
                true => ("no species of the host", listed(&crystal.species)),
                false => ("several species", names(&moved)),
            };
            let message =
                format!("The jumps move {which}. Say which the solute stands in for, from: {choices}.");
            return Err(Error::invalid(PATH, message));
        }
    };
    if crystal.structure.atoms.iter().filter(|atom| atom.species == species).count() > limits::SITES {
        return Err(Error { path: PATH.into(), ..crate::document::network::too_many_sites() });
    }
    Ok(Some(species))
}

/// The lone defect's states and jumps come first, and then those that are listed only with the solute.
fn mechanism(places: &Places, named: &[Named]) -> Result<(Mechanism, Lone)> {
    let positions: Positions = places.positions.clone().into_owned();
    let symmetry = Symmetry::of_sites(&places.crystal.structure, &positions.sites);
    let mut states = States::default();
    add_states(&mut states, &symmetry, of_role(named, Role::LoneState), limits::STATES)?;
    let lone_states = states.count();
    if lone_states == 0 {
        let message = "Give at least one state: the sites that are `vacant`, and the `atoms` that are added.";
        return Err(Error::invalid(ClassKind::DefectState.list(), message));
    }
    let seeds_of = |role, states: &States| -> Result<Vec<Seed>> {
        of_role(named, role).map(|own| seed(places, states, own)).collect()
    };
    let lone_seeds = seeds_of(Role::LoneJump, &states)?;
    add_states(&mut states, &symmetry, of_role(named, Role::Pair), limits::STATES_WITH_SOLUTE)?;
    let seeds = [lone_seeds.clone(), seeds_of(Role::PairJump, &states)?].concat();

    let mechanism = Mechanism::new(positions, symmetry, states, seeds).map_err(|_| too_many_jumps())?;
    let classes = lone_seeds.iter().filter_map(|seed| mechanism.find_jump(seed));
    let jump_classes = classes.map(|jump| mechanism.graph.jump_classes.class(jump) + 1).max().unwrap_or(0);
    Ok((mechanism, Lone { states: lone_states, jump_classes }))
}

fn add_states<'a>(
    states: &mut States,
    symmetry: &Symmetry,
    named: impl Iterator<Item = &'a Named>,
    limit: usize,
) -> Result<()> {
    for Named { entry, reading } in named {
        states.add([reading.start.configuration.clone()], symmetry);
        if states.count() > limit {
            let message = format!(
                "With this and its images, a primitive cell has more than the limit of {limit} states. List fewer, and \
                 put their atoms on the symmetry that they should have."
            );
            return Err(Error::too_large(entry.path(), message));
        }
    }
    Ok(())
}

pub(super) fn too_many_jumps() -> Error {
    let message = format!(
        "With their images, there are more than the limit of {} jumps in a primitive cell. List fewer.",
        limits::JUMPS
    );
    Error::too_large(ClassKind::DefectJump.list(), message)
}

fn seed(places: &Places, states: &States, named: &Named) -> Result<Seed> {
    let Reading { start, moves, end } = &named.reading;
    let find = |marked: &Marked, is_end| {
        states.find(&marked.configuration).ok_or_else(|| unlisted_end(places, named, is_end))
    };
    Ok(Seed::new(find(start, false)?, find(end, true)?, moves))
}

/// A configuration that the lone defect lacks is a state only with the solute just where an entry has it.
fn check_ends_with_solute(places: &Places, alloy: &Alloy, named: &[Named], listed: &[Pair]) -> Result<()> {
    let is_complex = |pair: &Pair| pair.defect.node >= alloy.lone.states;
    let images =
        |pair| (0..alloy.mechanism.symmetry.order()).map(move |operation| alloy.image(operation, pair));
    let complexes: FxHashSet<Pair> = listed.iter().filter(|pair| is_complex(pair)).flat_map(images).collect();
    for jump in of_role(named, Role::PairJump) {
        for (marked, is_end) in [(&jump.reading.start, false), (&jump.reading.end, true)] {
            let pair = super::members::pair_of(alloy, marked);
            if pair.is_none_or(|pair| is_complex(&pair) && !complexes.contains(&pair)) {
                return Err(unlisted_end(places, jump, is_end));
            }
        }
    }
    Ok(())
}

fn unlisted_end(places: &Places, Named { entry, reading }: &Named, is_end: bool) -> Error {
    let Marked { configuration, solute } = if is_end { &reading.end } else { &reading.start };
    let list = if solute.is_some() { ClassKind::SoluteState } else { ClassKind::DefectState }.list();
    if *configuration == Configuration::default() {
        let message =
            "The jump ends in the perfect crystal, and a defect that vanishes does not diffuse. Remove it.";
        return Error::invalid(entry.path(), message);
    }
    let (path, verb, mend) = match is_end {
        true => (entry.path(), "ends", "check that every atom that moves is in `moves`"),
        false => (
            format!("{}.start", entry.path()),
            "starts",
            "give its atoms the positions of a state that is there",
        ),
    };
    let state = state_text(&places.state(configuration, *solute));
    Error::invalid(
        path,
        format!("The jump {verb} in a state that is not listed: {state}. Add it to {list}, or {mend}."),
    )
}
