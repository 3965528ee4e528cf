//! Each class's numbers, from the total energies E of the runs:
//!
//! ```text
//! a state of the lone defect, or a site of the solute     E − E(the lowest of them)
//! a pair                                                  E + E(perfect) − E(solute alone) − E(defect alone)
//! formation, in an element, with n atoms added to N       E(defect alone) − E(perfect) (N + n)/N
//! a barrier                                               E(highest image) − E(start)
//! ```
//!
//! Only runs with the same [`Setting`] are subtracted.

use super::adoption::Adopted;
use super::setting::{Comparison, Relation, Setting};
use super::sightings::{Seen, Sightings};
use super::table::{Row, Table, electronvolts};
use super::{barriers, dipoles};
use crate::Result;
use crate::crystal::Place;
use crate::crystal::tensors::Mandel;
use crate::document::energies::Energies;
use crate::document::kinds::Role;
use crate::document::supply::Supply;
use crate::math::order::{real, sorted_by_key};
use crate::runs::figure::Figure;

/// In eV. Two runs of one class disagree if they are further apart.
const AGREEMENT: f64 = 0.01;

/// What the runs give for one class.
#[derive(Clone)]
pub struct Measured {
    /// The member that it is for. A barrier is from this jump's start.
    pub figure: Figure,
    /// The run that it comes from.
    pub row: Row,
    /// A state's energy or a jump's barrier, in eV. A state that is the only one of its role has none.
    pub energy: Option<f64>,
    /// In THz.
    pub frequency: Option<f64>,
    /// In eV, for the class's first member.
    pub dipole: Option<Mandel>,
}

pub struct Measurements {
    pub classes: Vec<Option<Measured>>,
    /// In eV.
    pub formation: Option<f64>,
    /// Those that the document had before.
    pub given: Energies,
}

/// A state that has an energy and a class.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub seen: &'a Seen,
    /// `None` for the perfect cell.
    pub place: Option<Place>,
    pub energy: f64,
}

/// The total energies, and what has been made of them so far.
pub struct Ledger<'a> {
    pub adopted: &'a Adopted,
    pub table: &'a mut Table,
    pub comparison: Comparison,
    /// Those in the largest supercell first, and among them the lowest.
    pub known: Vec<Known<'a>>,
    pub result: Measurements,
    /// Each lone state's and each site's energy in the document, as the runs give it.
    levels: Vec<Option<f64>>,
    has_used_relaxed_cells: bool,
}

pub fn measure(adopted: &Adopted, sightings: &Sightings, table: &mut Table) -> Result<Measurements> {
    let count = adopted.geometry.catalogue.items.len();
    let result = Measurements {
        classes: vec![None; count],
        formation: None,
        given: Energies::new(&adopted.geometry, &adopted.problem)?,
    };
    let known = known_states(adopted, sightings, table);
    let comparison = Comparison::new(&adopted.geometry.crystal.structure);
    let mut ledger = Ledger {
        adopted,
        table,
        comparison,
        known,
        result,
        levels: vec![None; count],
        has_used_relaxed_cells: false,
    };
    ledger.check_repeats();
    ledger.measure_levels(Role::LoneState);
    ledger.measure_levels(Role::SoluteSite);
    ledger.measure_formation();
    ledger.measure_pairs();
    barriers::measure(&mut ledger, sightings);
    dipoles::measure(&mut ledger, sightings);
    if ledger.has_used_relaxed_cells {
        let message = "Runs whose cells differ slightly were subtracted, as if each had relaxed to zero stress. They give no dipoles. If \
                       they did not relax so, run them in one cell.";
        ledger.table.warn("", message);
    }
    Ok(ledger.result)
}

/// Also says in the table what each run of a state was taken for.
fn known_states<'a>(adopted: &Adopted, sightings: &'a Sightings, table: &mut Table) -> Vec<Known<'a>> {
    let mut known = Vec::new();
    for seen in &sightings.states {
        let place = adopted.place(&seen.figure);
        if place.is_none() && seen.figure.role().is_some() {
            let reason = "Its defect is too far from the solute for the document to hold that pair, so it counts as unbound.";
            seen.image.is_none().then(|| table.leave_out(seen.row, reason));
            continue;
        }
        let title = adopted.title(&seen.figure);
        seen.image.is_none().then(|| table.take(seen.row, &title));
        if let Some((origin, may_be_band)) = &seen.origin {
            let subject = seen.image.map_or("It".to_owned(), |image| format!("Its image {image}"));
            let origin = adopted
                .place(origin)
                .map_or("another state".to_owned(), |_| format!("the {}", adopted.title(origin)));
            let or_band = if *may_be_band {
                " If it is a band, its highest image is an end, and it gives no barrier."
            } else {
                ""
            };
            let doubt = format!(
                "{subject} started as {origin}, and relaxed into the {title}. If the first is unstable, give it a prefactor of 0."
            );
            table.doubt(seen.row, doubt + or_band);
        }
        known.extend(seen.energy.map(|energy| Known { seen, place, energy }));
    }
    // A state's own run goes before the end of a band, unless the two disagree.
    let height = |own: &Known| real(own.energy + if own.seen.image.is_some() { AGREEMENT } else { 0.0 });
    sorted_by_key(&sorted_by_key(&known, height), |own| -(own.seen.setting.sites as i128))
}

impl Known<'_> {
    pub fn class(&self) -> Option<usize> {
        self.place.map(|place| place.class)
    }
}

impl<'a> Ledger<'a> {
    /// Those of one class, or the perfect cells.
    pub fn of_class(&self, class: Option<usize>) -> Vec<Known<'a>> {
        self.known.iter().filter(|own| own.class() == class).copied().collect()
    }

    /// The lowest run of a class that can be subtracted from one in a setting. One in the very same cell comes first.
    pub fn partner(&self, class: Option<usize>, setting: &Setting) -> Option<(Relation, Known<'a>)> {
        let related = self
            .of_class(class)
            .into_iter()
            .filter_map(|own| Some((self.comparison.relation(&own.seen.setting, setting)?, own)));
        related.min_by_key(|(relation, _)| *relation)
    }

    /// Its total energy.
    pub fn total(&mut self, class: Option<usize>, setting: &Setting) -> Option<f64> {
        let (relation, partner) = self.partner(class, setting)?;
        self.has_used_relaxed_cells |= relation == Relation::Relaxed;
        Some(partner.energy)
    }

    /// The total energy that a state or site of energy 0 would have.
    fn total_at_zero(&mut self, role: Role, setting: &Setting) -> Option<f64> {
        let mut classes = self.adopted.geometry.catalogue.of_role(role);
        classes.find_map(|class| {
            self.levels[class].and_then(|level| Some(self.total(Some(class), setting)? - level))
        })
    }

    /// Warns of runs that give one number differently. `values` has the one that is taken first.
    pub fn check_agreement(&mut self, subject: &str, values: &[(&Seen, f64)]) {
        let Some(&(taken, value)) = values.first() else { return };
        for &(other, own) in values.iter().filter(|(_, own)| (own - value).abs() > AGREEMENT) {
            let name = |seen: &Seen| {
                self.table.path(seen.row).to_owned()
                    + &seen.image.map_or(String::new(), |image| format!(", image {image},"))
            };
            let why =
                if other.setting.sites < taken.setting.sites { "in the larger supercell" } else { "lower" };
            let (name, gap) = (name(taken), electronvolts((own - value).abs()));
            self.table.doubt(
                other.row,
                format!(
                    "It and {name} disagree on the {subject} by {gap}. That one is {why}, and was taken."
                ),
            );
        }
    }

    /// Compares the total energies of each class within each cell.
    fn check_repeats(&mut self) {
        for known in self.known.clone() {
            if let Some((Relation::Same, lowest)) = self.partner(known.class(), &known.seen.setting) {
                let subject = format!("energy of the {}", self.adopted.title(&known.seen.figure));
                self.check_agreement(&subject, &[(lowest.seen, lowest.energy), (known.seen, known.energy)]);
            }
        }
    }

    /// The lowest run of a class in each cell. [`Self::check_repeats`] has compared the others with it.
    fn lowest_in_each_cell(&self, class: usize) -> Vec<Known<'a>> {
        let is_lowest = |own: &Known| {
            self.partner(Some(class), &own.seen.setting)
                .is_some_and(|(_, lowest)| std::ptr::eq(lowest.seen, own.seen))
        };
        self.of_class(Some(class)).into_iter().filter(is_lowest).collect()
    }

    fn record(&mut self, class: usize, seen: &Seen, energy: Option<f64>) {
        let number = |energy| format!("{} {}", self.adopted.class_title(class, false), electronvolts(energy));
        energy.map(number).into_iter().for_each(|number| self.table.give(seen.row, number));
        self.result.classes[class] = Some(Measured {
            figure: seen.figure.clone(),
            row: seen.row,
            energy,
            frequency: None,
            dipole: None,
        });
    }

    /// The energy that the document gave a class before.
    pub fn given_energy(&self, class: usize) -> Option<f64> {
        self.result.given.listed[class].first()?.entry.numbers.energy
    }

    /// The states of the lone defect, or the sites of the solute, each relative to the others.
    fn measure_levels(&mut self, role: Role) {
        let classes = self.adopted.geometry.catalogue.of_role(role);
        let runs: Vec<Known> = classes.clone().flat_map(|class| self.lowest_in_each_cell(class)).collect();
        let reach = |own: &&Known| {
            (
                classes
                    .clone()
                    .filter(|&class| self.partner(Some(class), &own.seen.setting).is_some())
                    .count(),
                own.seen.setting.sites,
            )
        };
        let Some(seed) = runs.iter().rev().max_by_key(reach).and_then(Known::class) else { return };
        self.levels[seed] = Some(0.0);
        // A class may be linked to the first only through another, in another supercell.
        for known in classes.clone().flat_map(|_| &runs) {
            if let Some(class) = known.class().filter(|&class| self.levels[class].is_none()) {
                self.levels[class] =
                    self.total_at_zero(role, &known.seen.setting).map(|zero| known.energy - zero);
            }
        }

        // The lowest gets 0, unless the document has energies that the runs do not replace, and whose zero must stay.
        let measured: Vec<(usize, f64)> =
            classes.clone().filter_map(|class| Some((class, self.levels[class]?))).collect();
        let keeps_some =
            classes.clone().any(|class| self.levels[class].is_none() && self.given_energy(class).is_some());
        let shared = measured
            .iter()
            .find_map(|&(class, level)| Some(self.given_energy(class)? - level))
            .filter(|_| keeps_some);
        let shift = shared.unwrap_or(-measured.iter().map(|&(_, level)| level).fold(0.0, f64::min));
        if keeps_some && shared.is_none() {
            let message = "No class has both a run and an energy in the document, so the two sets of energies may have different zeros. Add such a run.";
            self.table.warn(self.adopted.geometry.kind(seed).list(), message);
        }
        for (class, level) in measured {
            self.levels[class] = Some(level + shift);
            let is_needed = classes.len() > 1 || self.given_energy(class).is_some();
            self.record(class, self.of_class(Some(class))[0].seen, is_needed.then_some(level + shift));
        }
        for known in runs
            .iter()
            .filter(|own| own.class().is_some_and(|class| self.levels[class].is_none()))
            .collect::<Vec<_>>()
        {
            let doubt = "It gives no energy, since the runs of the other classes of its kind are missing in its supercell.";
            self.table.doubt(known.seen.row, doubt);
        }
    }

    fn measure_formation(&mut self) {
        let (geometry, supply) = (&self.adopted.geometry, Supply::of(&self.adopted.problem));
        let classes = geometry.catalogue.of_role(Role::LoneState);
        let runs: Vec<Known> = classes.flat_map(|class| self.lowest_in_each_cell(class)).collect();
        let Some(first) =
            runs.first().filter(|_| geometry.species_names().len() == 1 && supply.concentration.is_none())
        else {
            return;
        };
        let added = f64::from(first.seen.figure.balance(1)[0]);
        let mut values = Vec::new();
        for Known { seen, .. } in sorted_by_key(&runs, |own| -(own.seen.setting.sites as i128))
            .into_iter()
            .filter(|own| own.seen.charge.abs() < 1e-3)
        {
            let (sites, setting) = (seen.setting.sites as f64, &seen.setting);
            let totals = self.total_at_zero(Role::LoneState, setting).zip(self.total(None, setting));
            values.extend(totals.map(|(defect, perfect)| (seen, defect - perfect * (sites + added) / sites)));
        }
        self.check_agreement("formation energy", &values);
        match values.first() {
            Some(&(seen, energy)) => {
                self.table.give(seen.row, format!("formation {}", electronvolts(energy)))
            }
            None if first.seen.charge.abs() >= 1e-3 => {
                self.table.warn(&supply.path("formation"), "The defect is charged, so its formation energy depends on the Fermi level. Give it by hand.");
            }
            None => self.table.warn(
                &supply.path("formation"),
                lacking("formation energy", "perfect cell", &self.table.paths(&[first.seen.row])),
            ),
        }
        self.result.formation = values.first().map(|&(_, energy)| energy);
    }

    fn measure_pairs(&mut self) {
        let catalogue = &self.adopted.geometry.catalogue;
        let mut in_need: [Vec<Row>; 3] = Default::default();
        for class in catalogue.of_role(Role::Pair) {
            let (end, mut values, mut lacks) = (catalogue.items[class].ends[0], Vec::new(), Vec::new());
            for Known { seen, energy, .. } in self.lowest_in_each_cell(class) {
                // Off its sites the solute has the weight of a site of energy 0, and so has a state that the lone defect lacks.
                let mut alone = |own: Option<usize>, role| match own {
                    Some(class) => self
                        .total(Some(class), &seen.setting)
                        .or_else(|| Some(self.total_at_zero(role, &seen.setting)? + self.levels[class]?)),
                    None => self.total_at_zero(role, &seen.setting),
                };
                let parts = [
                    alone(end.site, Role::SoluteSite),
                    alone(end.state, Role::LoneState),
                    self.total(None, &seen.setting),
                ];
                match parts {
                    [Some(solute), Some(defect), Some(perfect)] => {
                        values.push((seen, energy + perfect - solute - defect))
                    }
                    _ => lacks
                        .extend((0..3).filter(|&part| parts[part].is_none()).map(|part| (part, seen.row))),
                }
            }
            self.check_agreement(
                &format!("energy of the {}", self.adopted.class_title(class, false)),
                &values,
            );
            match values.first() {
                Some(&(seen, energy)) => self.record(class, seen, Some(energy)),
                None => lacks.into_iter().for_each(|(part, row)| in_need[part].push(row)),
            }
        }
        for (rows, run) in in_need
            .iter()
            .zip(["solute alone", "defect alone", "perfect cell"])
            .filter(|(rows, _)| !rows.is_empty())
        {
            self.table.warn("solute", lacking("pair energy", run, &self.table.paths(rows)));
        }
    }
}

/// That a number cannot be had from some runs, for want of another.
pub fn lacking(number: &str, run: &str, paths: &str) -> String {
    format!(
        "No {number} follows from {paths}, since the run of the {run} is missing. Add it, in the same supercell and with the same code and cutoff."
    )
}
