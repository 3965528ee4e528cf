//! The document with what was measured, and the runs that it still lacks.

use super::adoption::Adopted;
use super::measuring::{Measured, Measurements};
use super::sightings::Sightings;
use super::table::Table;
use crate::Result;
use crate::crystal::tensors::{Turnings, from_mandel};
use crate::document::energies::{Energies, weight};
use crate::document::kinds::Role;
use crate::document::lists::{self, Numbers};
use crate::document::supply::{Supply, set_formation};
use crate::document::{ClassKind, Formation, Member, Problem};
use crate::editing::dipoles::keep_dipoles;
use crate::editing::shells::fit_shells;
use crate::runs::figure::{Figure, Naming};
use crate::runs::planning::folders;
use crate::solver::Solver;
use crate::wording::listed;

/// Energies and dipoles, in eV, are written to so many decimals; and frequencies to so many digits.
const ENERGY_DECIMALS: i32 = 8;
const DIPOLE_DECIMALS: i32 = 6;
const FREQUENCY_DIGITS: usize = 8;

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0
}

/// A number to some significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The filled document, and the names of the folders that are still missing.
pub fn write(
    solver: &mut Solver,
    adopted: &Adopted,
    measured: &Measurements,
    sightings: &Sightings,
    table: &mut Table,
) -> Result<(Problem, Vec<String>)> {
    let mut writer = Writer {
        adopted,
        measured,
        table,
        turnings: Turnings::new(&adopted.geometry.graph().symmetry.cartesian),
    };
    let entries: Vec<(usize, Figure, Numbers)> =
        (0..measured.classes.len()).filter_map(|class| writer.entry(class)).collect();
    writer.warn_of_frequencies(&entries);
    let naming = Naming::of(&adopted.geometry);
    let members: Vec<(ClassKind, Member)> =
        entries.iter().filter_map(|(_, figure, _)| naming.member(figure)).collect();

    let mut problem = adopted.problem.clone();
    if problem.network.is_some() {
        fit_shells(solver, &mut problem, &members)?;
    }
    // The scope of what counts as missing is the document's own range, and not the wider one that the ends of its bands give it.
    let mut scope = adopted.problem.clone();
    let mut is_written = vec![false; measured.classes.len()];
    for ((class, _, numbers), (kind, member)) in entries.into_iter().zip(&members) {
        match measured.given.listed[class].first() {
            Some(old) => lists::replace(&mut problem, &old.entry, member, numbers),
            None => drop(lists::push(&mut problem, *kind, member, numbers)),
        }
        adopted.is_new[class].then(|| lists::push(&mut scope, *kind, member, Numbers::default()));
        is_written[class] = true;
    }
    let is_second_entry = |entry: &lists::Entry| {
        let mut classes =
            measured.given.listed.iter().zip(&is_written).filter(|(_, is_written)| **is_written);
        classes.any(|(listed, _)| {
            listed.iter().skip(1).any(|own| (own.entry.kind, own.entry.index) == (entry.kind, entry.index))
        })
    };
    lists::remove(&mut problem, &is_second_entry);
    if let Some(energy) = measured.formation {
        let entropy = Supply::of(&problem).formation.and_then(|formation| formation.entropy);
        set_formation(&mut problem, Some(Formation { energy: rounded(energy, ENERGY_DECIMALS), entropy }));
    }
    if !adopted.is_inferred {
        keep_dipoles(solver, &adopted.problem, &mut problem)?;
    }
    solver.analyze(&problem)?;
    let missing = missing(solver, &problem, &scope, adopted, sightings, table)?;
    Ok((problem, missing))
}

struct Writer<'a> {
    adopted: &'a Adopted,
    measured: &'a Measurements,
    table: &'a mut Table,
    turnings: Turnings,
}

impl Writer<'_> {
    fn has_barrier(&self, class: usize) -> bool {
        self.adopted.geometry.catalogue.items[class].role.is_jump() && self.measured.classes[class].is_some()
    }

    /// Whether a band with a barrier starts or ends in a class of states.
    fn is_reached(&self, class: usize) -> bool {
        let items = &self.adopted.geometry.catalogue.items;
        let mut ends =
            (0..items.len()).filter(|&jump| self.has_barrier(jump)).flat_map(|jump| items[jump].ends);
        ends.any(|end| {
            if end.pair.is_some() {
                end.pair == Some(class)
            } else {
                end.site.is_none() && end.state == Some(class)
            }
        })
    }

    /// The entry that a class gets, if the runs change it.
    fn entry(&mut self, class: usize) -> Option<(usize, Figure, Numbers)> {
        let Adopted { geometry, is_new, is_inferred, .. } = self.adopted;
        let (item, title) = (&geometry.catalogue.items[class], self.adopted.class_title(class, false));
        let list = geometry.kind(class).list();
        let has_any_barrier = geometry.catalogue.of_role(Role::LoneJump).any(|jump| self.has_barrier(jump));
        let old = self.measured.given.listed[class].first();
        let (figure, mut numbers) = match &self.measured.classes[class] {
            Some(own) => (own.figure.clone(), self.numbers(class, own)),
            None if item.role == Role::LoneJump && !is_new[class] && self.is_bypassed(class) => {
                self.table.warn(list, format!("The {title} has no band, and the runs make it in two steps through a new state. It was turned off."));
                let figure = Figure::of(geometry, item);
                let figure = if old.is_some_and(|own| own.reversed) { figure.reversed() } else { figure };
                return Some((
                    class,
                    figure,
                    Numbers::new(old.and_then(|own| own.entry.numbers.energy), Some(0.0)),
                ));
            }
            None if !is_new[class] => return None,
            None => (Figure::of(geometry, item), Numbers::default()),
        };

        if item.role.is_jump() && numbers.energy.is_none() {
            if has_any_barrier || !is_inferred {
                self.table.warn(list, format!("No band gives the barrier of the {title}, so it is turned off. If it matters, add one."));
                numbers.factor = Some(0.0);
            } else if geometry.form.as_network().is_some() {
                return None;
            }
        } else if is_new[class]
            && item.role == Role::LoneState
            && !self.is_reached(class)
            && (has_any_barrier || !is_inferred)
        {
            let message = format!(
                "A run shows the {title}, which the document lacked. It was added with a prefactor of 0, since no band reaches it. If it is \
                 stable, add such a band; if it is a saddle, put it between its two ends in numbered folders."
            );
            self.table.warn(list, message);
            numbers.factor = Some(0.0);
        } else if is_new[class] && !is_inferred {
            self.table
                .warn(list, format!("The runs show the {title}, which the document lacked. It was added."));
        }
        (is_new[class] || numbers != Numbers::default()).then_some((class, figure, numbers))
    }

    /// What was measured, with the factor that the document had where the runs give none.
    fn numbers(&mut self, class: usize, own: &Measured) -> Numbers {
        let (geometry, given) = (&self.adopted.geometry, &self.measured.given);
        let (item, place) = (&geometry.catalogue.items[class], self.adopted.place(&own.figure));
        let mut kept = given.listed[class].first().and_then(|old| old.entry.numbers.factor);
        if kept == Some(0.0) && (item.role.is_jump() || self.is_reached(class)) {
            self.table
                .doubt(own.row, "The document had its class turned off. A band shows it, so it is now on.");
            kept = None;
        }
        // The entry may now run the other way, between states whose prefactors differ.
        if let Some((old, place)) = given.listed[class].first().zip(place).filter(|_| item.role.is_jump()) {
            let ln_prefactor = |reversed: bool| weight(&item.ends(reversed)[0], &given.levels).ln_prefactor;
            let ratio = Some((ln_prefactor(old.reversed) - ln_prefactor(place.reversed)).exp())
                .filter(|own| own.is_normal());
            kept = kept.map(|frequency| lists::tidy(frequency * ratio.unwrap_or(1.0)));
        }
        let factor = own.frequency.map(|frequency| significant(frequency, FREQUENCY_DIGITS)).or(kept);
        let dipole = own.dipole.zip(place).map(|(of_first, place)| {
            let tensor = from_mandel(&(self.turnings.each[place.operation] * of_first));
            tensor
                .row_iter()
                .map(|row| row.iter().map(|&element| rounded(element, DIPOLE_DECIMALS)).collect())
                .collect()
        });
        let numbers = Numbers::new(own.energy.map(|energy| rounded(energy, ENERGY_DECIMALS)), factor)
            .with_dipole(dipole);
        // Version 1 cannot inherit, and need not while every frequency is 1 THz.
        let can_inherit =
            item.role == Role::PairJump && !item.needs_entry(&geometry.alloy) && self.has_any_factor();
        if can_inherit { numbers.inheriting() } else { numbers }
    }

    fn has_any_factor(&self) -> bool {
        lists::all(&self.adopted.problem)
            .any(|entry| entry.numbers.factor.is_some_and(|factor| factor != 0.0))
            || self.measured.classes.iter().flatten().any(|own| own.frequency.is_some())
    }

    /// Whether two bands lead from the start of a lone jump to its end, through a state that is new.
    fn is_bypassed(&self, class: usize) -> bool {
        let (geometry, graph) = (&self.adopted.geometry, self.adopted.geometry.graph());
        let Some(direct) = geometry.catalogue.items[class].jump.map(|jump| graph.jumps[jump].span) else {
            return false;
        };
        let has_band = |jump: &usize| {
            geometry
                .catalogue
                .lone_jump_class(&geometry.alloy, *jump)
                .is_some_and(|own| self.has_barrier(own))
        };
        let spans_from =
            |state: usize| graph.jumps_from(state).filter(has_band).map(|jump| graph.jumps[jump].span);
        let mut firsts =
            spans_from(direct.from).filter(|first| self.adopted.is_new[graph.state_classes.class(first.to)]);
        firsts
            .any(|first| spans_from(first.to).any(|second| second.end().shifted(&first.cell) == direct.end()))
    }

    fn warn_of_frequencies(&mut self, entries: &[(usize, Figure, Numbers)]) {
        let lacks_one = |(class, _, numbers): &&(usize, Figure, Numbers)| {
            self.has_barrier(*class) && numbers.factor.is_none() && numbers.inherit.is_none()
        };
        let titles: Vec<String> = entries
            .iter()
            .filter(lacks_one)
            .map(|(class, ..)| self.adopted.class_title(*class, false))
            .collect();
        let which =
            if self.has_any_factor() { format!("the {}", listed(&titles)) } else { "any jump".to_owned() };
        if !titles.is_empty() {
            let message = format!(
                "No vibrational runs give the attempt frequency of {which}, so it is taken as 1 THz. That scales D0, and leaves Q as it is."
            );
            self.table.warn("", message);
        }
    }
}

/// Names the folders of `supercells` that are in the `scope`, and have neither a run nor a number.
fn missing(
    solver: &mut Solver,
    problem: &Problem,
    scope: &Problem,
    adopted: &Adopted,
    sightings: &Sightings,
    table: &mut Table,
) -> Result<Vec<String>> {
    let (scope, geometry) = (solver.kept.geometry(scope)?, solver.kept.geometry(problem)?);
    let energies = Energies::new(&geometry, problem)?;
    let class_of = |figure: &Figure| adopted.place(figure).map(|place| place.class);
    let run: Vec<Option<usize>> = sightings
        .states
        .iter()
        .filter(|seen| {
            seen.energy.is_some() && (seen.figure.role().is_none() || class_of(&seen.figure).is_some())
        })
        .map(|seen| class_of(&seen.figure))
        .collect();
    let is_in_scope = |figure: &Figure| {
        Naming::of(&geometry)
            .member(figure)
            .is_none_or(|(kind, member)| scope.form.classify(&scope, kind, &member, &String::new).is_ok())
    };

    let mut folders = folders(&geometry, &energies, adopted.has_solute);
    // A reference counts only if it is among these runs, since it is from them that energies are subtracted.
    folders
        .retain(|own| is_in_scope(&own.figure) && (own.is_band() || !run.contains(&class_of(&own.figure))));
    let lacks_number = folders.iter().any(|own| !own.is_covered(&geometry, &energies, problem));
    folders
        .retain(|own| !own.is_covered(&geometry, &energies, problem) || (own.is_reference() && lacks_number));

    let list_of = |class: Option<usize>| class.map_or("", |class| geometry.kind(class).list());
    for alike in folders.chunk_by(|a, b| list_of(a.class) == list_of(b.class)) {
        let names: Vec<String> = alike.iter().map(|own| format!("{} ({})", own.title, own.name)).collect();
        let outcome = match alike[0].class.map(|class| &geometry.catalogue.items[class]) {
            Some(item) if item.role == Role::PairJump && !item.needs_entry(&geometry.alloy) => {
                " Their barriers stay unlisted, and are interpolated."
            }
            Some(item) if item.role.is_jump() => " The result needs their barriers.",
            Some(item) if item.role == Role::Pair => " Their energies stay unlisted, and count as 0.",
            _ => "",
        };
        table.warn(list_of(alike[0].class), format!("These runs are missing: {}.{outcome}", listed(&names)));
    }
    Ok(folders.into_iter().map(|own| own.name).collect())
}
