//! From a member to its class, and back.

use super::places::Places;
use super::reading::{Marked, Reader, Reading};
use crate::crystal::Place;
use crate::defect::{Mechanism, Seed};
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::located::Located;
use crate::document::{ClassKind, Member};
use crate::error::{Error, Result};
use crate::pair::{Alloy, Pair};

/// The pair that a state with the solute is, if the mechanism has its configuration.
pub(super) fn pair_of(alloy: &Alloy, marked: &Marked) -> Option<Pair> {
    let solute = marked.solute.filter(|solute| solute.node < alloy.mechanism.positions.count())?;
    Some(Pair::of(solute, alloy.mechanism.states.find(&marked.configuration)?))
}

/// The index of a jump in the graph, if the mechanism has it.
pub(super) fn jump_of(mechanism: &Mechanism, Reading { start, moves, end }: &Reading) -> Option<usize> {
    let state = |marked: &Marked| mechanism.states.find(&marked.configuration);
    mechanism.find_jump(&Seed::new(state(start)?, state(end)?, moves))
}

/// See [`Form::classify`](crate::document::form::Form::classify).
pub(super) fn classify(
    geometry: &Geometry,
    mut places: Places,
    kind: ClassKind,
    member: &Member,
    path: &dyn Fn() -> String,
) -> Result<Place> {
    let Geometry { alloy, space, catalogue, .. } = geometry;
    let (role, graph) = (kind.role(), geometry.graph());
    let in_catalogue = |place: Place| catalogue.place(role, place);
    if role == Role::SoluteSite {
        return site_place(geometry, member, path).map(in_catalogue);
    }
    let solute_species = alloy.species.filter(|_| role.is_of_solute());
    let reading = Reader { places: &mut places, solute_species, path }.read(member)?;
    let state = alloy.mechanism.states.find(&reading.start.configuration);
    let pair = pair_of(alloy, &reading.start).and_then(|pair| space.find(&pair));
    let jump = || jump_of(&alloy.mechanism, &reading);
    let found = match role {
        Role::LoneState | Role::SoluteSite => (state.filter(|state| state.node < alloy.lone.states))
            .map(|state| in_catalogue(graph.state_classes.place(state.node))),
        Role::LoneJump => jump()
            .filter(|&jump| alloy.is_lone_jump(jump))
            .map(|jump| in_catalogue(graph.jump_classes.place(jump))),
        Role::Pair => pair.and_then(|pair| catalogue.pair_place(space, pair)),
        Role::PairJump => {
            pair.zip(jump()).and_then(|(pair, jump)| space.find_jump(alloy, pair, jump)).map(in_catalogue)
        }
    };
    found.ok_or_else(|| {
        Error::invalid(path(), format!("The document has no such class. Add it to {}.", kind.list()))
    })
}

fn site_place(
    Geometry { crystal, alloy, .. }: &Geometry,
    member: &Member,
    path: &dyn Fn() -> String,
) -> Result<Place> {
    let path = || format!("{}.at", path()).trim_start_matches('.').to_owned();
    let species =
        alloy.species.ok_or_else(|| Error::invalid(path(), "There is no solute. Give solute.replaces."))?;
    let sites = super::reach::solute_sites(alloy);
    let site =
        crystal.site_among(&sites, &crystal.species[species], member.at.as_deref().unwrap_or(&[]), &path)?;
    Ok(alloy.position_classes.place(alloy.solute_sites[site.node]))
}

/// See [`Form::member`](crate::document::form::Form::member).
pub(super) fn first_member(geometry: &Geometry, places: &Places, item: &Item, reversed: bool) -> Member {
    let first = Located::first_of(geometry, item);
    let Located { configuration, solute, moves } = if reversed { first.reversed(geometry) } else { first };
    let state = places.state(&configuration, solute);
    match item.role {
        Role::SoluteSite => Member { at: state.solute, ..Member::default() },
        Role::LoneState | Role::Pair => Member::of_state(state),
        Role::LoneJump | Role::PairJump => Member::of_jump(state, places.moves(&moves)),
    }
}
