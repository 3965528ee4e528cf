//! A document that has a class for everything that the runs show.
//!
//! A vacancy stays on its `network` while that can hold what is seen, with a longer cutoff or more shells if need be. Anything else
//! is written as a `defect`.

use std::sync::Arc;

use super::cast::{Cast, has_numbers};
use super::host::Host;
use super::sightings::Sightings;
use super::table::Table;
use crate::crystal::Place;
use crate::document::Problem;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::lists::{self, Numbers};
use crate::editing::as_defect::as_defect;
use crate::editing::network::{NetworkOptions, choose_network, cutoff_for};
use crate::editing::shells::fit_shells;
use crate::editing::solute::rename_solute;
use crate::math::largest;
use crate::runs::figure::{Figure, Naming};
use crate::runs::planning::{PERFECT, title};
use crate::solver::Solver;
use crate::{Error, Result};

pub struct Adopted {
    /// The document to fill: with its own numbers, in the form and with the cutoff that the runs need.
    pub problem: Problem,
    /// The same with every class that was seen, as far as the limits allow.
    pub geometry: Arc<Geometry>,
    /// For each of its classes, whether the lone defect or the solute had no such state or jump before.
    pub is_new: Vec<bool>,
    /// Whether the defect itself comes from the runs.
    pub is_inferred: bool,
    /// Whether the runs or the document name a solute.
    pub has_solute: bool,
    /// Of each class, along its first member and against it.
    labels: [Vec<String>; 2],
}

impl Adopted {
    /// A figure's class; `None` for the perfect crystal, and past the solute's range.
    pub fn place(&self, figure: &Figure) -> Option<Place> {
        let (kind, member) = Naming::of(&self.geometry).member(figure)?;
        self.geometry.form.classify(&self.geometry, kind, &member, &String::new).ok()
    }

    /// As in `pair 1nn`.
    pub fn title(&self, figure: &Figure) -> String {
        match self.place(figure) {
            Some(Place { class, reversed, .. }) => self.class_title(class, reversed),
            None if figure.role().is_none() => PERFECT.to_owned(),
            None => "state out of range".to_owned(),
        }
    }

    pub fn class_title(&self, class: usize, reversed: bool) -> String {
        title(self.geometry.kind(class), &self.labels[usize::from(reversed)][class])
    }
}

pub fn adopt(
    solver: &mut Solver,
    host: &Host,
    cast: &Cast,
    given: &Problem,
    sightings: &Sightings,
    table: &mut Table,
) -> Result<Adopted> {
    let mut figures: Vec<Figure> = sightings.figures().filter(|own| own.role().is_some()).cloned().collect();
    let lone_states = || figures.iter().filter(|own| own.role() == Some(Role::LoneState));
    let shows_other_states =
        lone_states().next().is_some() && !lone_states().any(|own| sightings.of_document.holds(host, own));
    let is_inferred = !cast.is_of_document || (shows_other_states && !has_numbers(given));
    let mut problem = given.clone();
    if is_inferred {
        if !figures.iter().any(Figure::has_defect) {
            return Err(Error::invalid(
                "",
                format!("No run that can be used has a defect. Add one. {}", table.commonest_doubts())
                    .trim_end(),
            ));
        }
        if given.names_defect() {
            table.warn("", "The runs show another defect than the document's, which had no energies. Theirs takes its place.");
        }
        (problem.network, problem.vacancy, problem.defect, problem.solute) = (None, None, None, None);
        add_lone_counterparts(host, &mut figures);
    }
    let replaces = name_solute(solver, &mut problem, cast, &figures, table)?;

    let old_cutoff = problem.network.as_ref().map_or(0.0, |network| network.cutoff);
    let (problem, geometry) = match on_network(solver, host, cast, &problem, &figures)? {
        Some(on_network) => on_network,
        None => with_defect(solver, host, cast, problem, replaces, &figures)?,
    };
    if let Some(network) = problem.network.as_ref().filter(|own| !is_inferred && own.cutoff > old_cutoff) {
        table.warn(
            "network.cutoff",
            format!("The cutoff was raised to {} Å, to take in the longest band.", network.cutoff),
        );
    }

    let items = &geometry.catalogue.items;
    let mut is_new: Vec<bool> = match problem.network {
        Some(_) => items
            .iter()
            .map(|item| item.role == Role::LoneJump && geometry.distance(item) > Some(old_cutoff))
            .collect(),
        None => items.iter().map(|item| item.needs_entry(&geometry.alloy)).collect(),
    };
    for entry in lists::all(&problem) {
        is_new[geometry.classify(&entry)?.class] = false;
    }
    let labels = [false, true].map(|reversed| geometry.form.labels(&geometry, &vec![reversed; items.len()]));
    let named = problem.solute.as_ref().is_some_and(|solute| solute.name.is_some());
    Ok(Adopted {
        has_solute: geometry.alloy.species.is_some() && named,
        problem,
        geometry,
        is_new,
        is_inferred,
        labels,
    })
}

/// With no run of the lone defect, it is taken to have the states and the jumps that it has with the solute.
fn add_lone_counterparts(host: &Host, figures: &mut Vec<Figure>) {
    for (lone, with_solute) in [(Role::LoneState, Role::Pair), (Role::LoneJump, Role::PairJump)] {
        let of_role = |role| figures.iter().filter(move |own| own.role() == Some(role));
        let states: Vec<_> = of_role(Role::LoneState).map(|own| host.class_key(own)).collect();
        let has_ends = |own: &Figure| {
            lone == Role::LoneState
                || [own.start(), own.end()].iter().all(|end| states.contains(&host.class_key(end)))
        };
        let counterparts: Vec<Figure> = of_role(with_solute).map(Figure::bare).filter(has_ends).collect();
        if of_role(lone).next().is_none() {
            figures.extend(counterparts);
        }
    }
}

/// Gives the document the runs' solute, and drops the entries of any other. Gives the species that it replaces.
fn name_solute(
    solver: &mut Solver,
    problem: &mut Problem,
    cast: &Cast,
    figures: &[Figure],
    table: &mut Table,
) -> Result<Option<usize>> {
    let Some(seen) = cast.solute.as_ref().filter(|_| figures.iter().any(|own| own.solute.is_some())) else {
        return Ok(None);
    };
    let replaced = problem
        .names_defect()
        .then(|| solver.kept.geometry(problem))
        .transpose()?
        .and_then(|own| own.alloy.species);
    if replaced.is_some_and(|own| own != seen.replaces)
        && lists::all(problem).any(|entry| entry.kind.role().is_of_solute())
    {
        lists::remove(problem, &|entry| entry.kind.role().is_of_solute());
        let site = &cast.species[seen.replaces];
        table.warn("solute", format!("The runs' solute is on the sites of {site}, and the document's was not, so its entries were dropped."));
    }
    rename_solute(problem, &seen.element)
        .into_iter()
        .for_each(|warning| table.warn(&warning.path, warning.message));
    Ok(Some(seen.replaces))
}

/// The document with a `network` and its geometry, if a network can hold the figures.
fn on_network(
    solver: &mut Solver,
    host: &Host,
    cast: &Cast,
    given: &Problem,
    figures: &[Figure],
) -> Result<Option<(Problem, Arc<Geometry>)>> {
    let Some(species) = cast.balance.iter().position(|&extra| extra == -1) else { return Ok(None) };
    let solute_fits = figures.iter().all(|own| own.solute.is_none())
        || cast.solute.as_ref().is_some_and(|own| own.replaces == species);
    if given.defect.is_some()
        || !solute_fits
        || !figures.iter().all(|own| !own.has_defect() || own.is_of_vacancy())
    {
        return Ok(None);
    }
    let longest = |role| {
        largest(
            figures
                .iter()
                .filter(|own| own.role() == Some(role))
                .flat_map(Figure::movers)
                .map(|own| (own.to - own.from).norm()),
        )
    };
    let (name, mut problem) = (&cast.species[species], given.clone());
    let is_too_short =
        problem.network.as_ref().map_or(0.0, |network| network.cutoff) < longest(Role::LoneJump);
    if is_too_short || problem.network.is_none() {
        let cutoff = is_too_short
            .then(|| cutoff_for(solver, &problem.crystal, name, longest(Role::LoneJump)))
            .transpose()?;
        choose_network(
            solver,
            &mut problem,
            &NetworkOptions { species: Some(name.clone()), cutoff, shells: None },
        )?;
    }
    if problem.network.as_ref().is_some_and(|network| network.cutoff < longest(Role::PairJump)) {
        return Ok(None);
    }

    let naming = Naming { crystal: &host.crystal, species: &cast.species, is_network: true };
    let members: Vec<_> = figures.iter().filter_map(|own| naming.member(own)).collect();
    let mut widest = problem.clone();
    fit_shells(solver, &mut widest, &members)?;
    // A far pair is not worth a document that can no longer be solved.
    let least = problem.solute.as_ref().and_then(|solute| solute.shells).unwrap_or(1);
    while solver.kept.is_too_large(&widest) {
        let Some(shells) =
            widest.solute.as_mut().and_then(|solute| solute.shells.as_mut()).filter(|own| **own > least)
        else {
            break;
        };
        *shells -= 1;
    }
    Ok(Some((problem, solver.kept.geometry(&widest)?)))
}

/// The document with a `defect`, and the geometry that it has once every figure is listed too.
fn with_defect(
    solver: &mut Solver,
    host: &Host,
    cast: &Cast,
    given: Problem,
    replaces: Option<usize>,
    figures: &[Figure],
) -> Result<(Problem, Arc<Geometry>)> {
    let mut problem = match given.network {
        Some(_) => as_defect(solver, &given)?,
        None => Problem { version: 2, defect: Some(given.defect.clone().unwrap_or_default()), ..given },
    };
    if let Some(species) = replaces {
        problem.solute.get_or_insert_default().replaces = Some(cast.species[species].clone());
    }
    let naming = Naming { crystal: &host.crystal, species: &cast.species, is_network: false };
    let mut union = problem.clone();
    // In a small supercell, a jump may end beside another image of the solute than the one that its last image was read with.
    let ends = figures
        .iter()
        .filter(|own| own.role() == Some(Role::PairJump))
        .flat_map(|own| [own.start(), own.end()]);
    for (kind, member) in figures.iter().cloned().chain(ends).filter_map(|own| naming.member(&own)) {
        lists::push(&mut union, kind, &member, Numbers::default());
    }
    let blame = |error: Error| Error {
        message: format!("The states and jumps of the runs make no document. {}", error.message),
        ..error
    };
    Ok((problem, solver.kept.geometry(&union).map_err(blame)?))
}
