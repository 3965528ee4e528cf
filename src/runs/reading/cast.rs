//! The parts that the atoms play: which foreign element is the solute, and which defect the runs are about.
//!
//! A foreign atom that sits on a site in any run is a solute. One that never does belongs to the defect, as carbon does in iron.
//! A defect is known by its *balance*: how many atoms of each species it adds, with the solute counted as the one it replaces.

use std::collections::BTreeMap;

use super::fitting::Fitted;
use super::host::{Host, name_in_runs};
use crate::crystal::elements::element_of_name;
use crate::document::geometry::Geometry;
use crate::document::{Problem, lists, supply::Supply};
use crate::runs::Snapshot;
use crate::runs::figure::Figure;

/// A foreign atom is on a site if it is within the first part of the spacing, and no other atom is within the second.
const ON_SITE: [f64; 2] = [0.3, 0.55];

pub struct Cast {
    /// As a document names them: those of the host, and then those of any defect.
    pub species: Vec<String>,
    pub solute: Option<Solute>,
    /// That of the defect. It is all zeros if the runs show none, and the document has none.
    pub balance: Vec<i32>,
    /// Whether that is the document's own defect.
    pub is_of_document: bool,
    /// By its name in the runs, each species but the solute.
    by_name: BTreeMap<String, usize>,
}

pub struct Solute {
    pub element: String,
    /// The species of the host that it stands in for.
    pub replaces: usize,
}

/// Whether a document holds any work: a number, and not only the names of classes.
pub fn has_numbers(problem: &Problem) -> bool {
    lists::all(problem).any(|entry| entry.numbers.holds_work()) || Supply::of(problem).formation.is_some()
}

/// For one foreign element: its runs, and in how many it is on a site of each species.
#[derive(Default)]
struct Appearances {
    runs: usize,
    on_sites: BTreeMap<usize, usize>,
}

fn foreign_elements(host: &Host, runs: &[Fitted]) -> BTreeMap<String, Appearances> {
    let mut all: BTreeMap<String, Appearances> = BTreeMap::new();
    for Fitted { series, fit } in runs {
        let atoms = &series.images[0].atoms;
        let points = fit.points(host, atoms);
        for (index, name) in
            atoms.species.iter().enumerate().filter(|(_, name)| host.species_named(name).is_none())
        {
            let own = all.entry(name.to_string()).or_default();
            own.runs += 1;
            let Some(seat) = host.nearest_seat(&points[index]) else { continue };
            let is_within = |point, part: f64| {
                fit.supercell.shortest(&(seat.point - point)).norm() < part * host.crystal.shortest
            };
            if is_within(points[index], ON_SITE[0])
                && points.iter().filter(|&&point| is_within(point, ON_SITE[1])).count() == 1
            {
                *own.on_sites.entry(seat.species).or_default() += 1;
            }
        }
    }
    all
}

impl Cast {
    /// `geometry` is that of the document, if it names a defect.
    pub fn new(host: &Host, problem: &Problem, geometry: Option<&Geometry>, runs: &[Fitted]) -> Self {
        let mut foreign = foreign_elements(host, runs);
        let species = geometry.map_or(&host.crystal.species[..], Geometry::species_names).to_vec();
        let mut cast = Self {
            species,
            solute: None,
            balance: Vec::new(),
            is_of_document: false,
            by_name: BTreeMap::new(),
        };
        for (index, name) in cast.species.iter().enumerate().skip(host.species_count()) {
            let name = name_in_runs(name, &|own| foreign.contains_key(own));
            foreign.remove(name);
            cast.by_name.insert(name.to_owned(), index);
        }
        let of_document =
            |count: usize| geometry.map(|own| Figure::of(own, &own.catalogue.items[0]).balance(count));

        // A solute that is only seen in a dumbbell or between two vacant sites is known by giving the document's balance.
        let named = problem.solute.as_ref().and_then(|solute| element_of_name(solute.name.as_deref()?));
        let replaced = geometry.and_then(|own| own.alloy.species);
        let mut solutes = Vec::new();
        for (element, appearances) in &foreign {
            let seen_on = appearances
                .on_sites
                .iter()
                .max_by_key(|&(&species, count)| (Some(species) == replaced, count));
            let replaces = seen_on.map(|(&species, _)| species).or(replaced);
            cast.solute = replaces.map(|replaces| Solute { element: element.clone(), replaces });
            let mut own_runs = runs
                .iter()
                .filter(|run| run.series.images[0].atoms.species.iter().any(|name| **name == **element));
            let fits_document = own_runs.any(|run| {
                cast.balance_of(host, run)
                    .ok()
                    .is_some_and(|own| Some(own) == of_document(cast.species.len()))
            });
            match cast.solute.take().filter(|_| seen_on.is_some() || fits_document) {
                Some(solute) => solutes.push(((named == Some(element), appearances.runs), solute)),
                None => {
                    cast.by_name.insert(element.clone(), cast.species.len());
                    cast.species.push(element.clone());
                }
            }
        }
        cast.solute = solutes.into_iter().rev().max_by_key(|(merit, _)| *merit).map(|(_, solute)| solute);

        // Bands count most, since it is they that make a mechanism.
        let mut votes: BTreeMap<Vec<i32>, usize> = BTreeMap::new();
        for (run, balance) in runs.iter().filter_map(|run| Some((run, cast.balance_of(host, run).ok()?))) {
            if balance.iter().any(|&extra| extra != 0) {
                *votes.entry(balance).or_default() +=
                    if run.series.images.len() > 1 { runs.len() } else { 1 };
            }
        }
        let kept = of_document(cast.species.len())
            .filter(|own| votes.is_empty() || votes.contains_key(own) || has_numbers(problem));
        cast.is_of_document = kept.is_some();
        let commonest = votes.into_iter().rev().max_by_key(|&(_, count)| count).map(|(balance, _)| balance);
        cast.balance = kept.or(commonest).unwrap_or(vec![0; cast.species.len()]);
        cast
    }

    /// Each atom's species, and the index of the solute; or why the run is not about this solute.
    pub fn parts(&self, host: &Host, atoms: &Snapshot) -> Result<(Vec<usize>, Option<usize>), String> {
        let (mut species, mut solute) = (Vec::new(), None);
        for (index, name) in atoms.species.iter().enumerate() {
            species.push(match (host.species_named(name).or(self.by_name.get(&**name).copied()), &self.solute) {
                (Some(own), _) => own,
                (None, Some(own)) if own.element == **name && solute.replace(index).is_none() => own.replaces,
                (None, Some(own)) if own.element == **name => return Err(format!("It has several atoms of {name}, and the solute is dilute.")),
                (None, own) => {
                    let taken = own.as_ref().map_or("another", |own| &own.element);
                    return Err(format!("Its solute is {name}, and {taken} was taken. To read it, name {name} as the solute."));
                }
            });
        }
        Ok((species, solute))
    }

    pub fn balance_of(&self, host: &Host, run: &Fitted) -> Result<Vec<i32>, String> {
        let mut balance = vec![0; self.species.len()];
        host.structure()
            .atoms
            .iter()
            .for_each(|atom| balance[atom.species] -= run.fit.supercell.cell_count() as i32);
        self.parts(host, &run.series.images[0].atoms)?
            .0
            .into_iter()
            .for_each(|species| balance[species] += 1);
        Ok(balance)
    }

    /// As in `1 Cu too few`.
    pub fn describe(&self, balance: &[i32]) -> String {
        let part = |(extra, name): (&i32, &String)| {
            format!("{} {name} too {}", extra.abs(), if *extra < 0 { "few" } else { "many" })
        };
        let parts: Vec<String> =
            balance.iter().zip(&self.species).filter(|(extra, _)| **extra != 0).map(part).collect();
        if parts.is_empty() { "the atoms of the perfect crystal".to_owned() } else { parts.join(" and ") }
    }
}
