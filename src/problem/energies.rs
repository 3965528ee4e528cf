//! The weight or conductance of every class: as listed, by default, or interpolated.

use super::catalogue::{End, Item};
use super::document::Problem;
use super::entries::{Entry, entries};
use super::geometry::Geometry;
use super::results::ClassKind;
use super::settings::brief;
use crate::error::{Error, Result};
use crate::transport::{Level, Levels};

/// Two entries agree on a class if their energies and the logarithms of their prefactors are this close.
const AGREEMENT: f64 = 1e-9;

/// An entry with its numbers checked.
pub struct Listed {
    pub entry: Entry,
    /// Its own weight or rate.
    pub level: Level,
    /// Whether it runs against its class's first member.
    pub reversed: bool,
}

pub struct Energies {
    /// The entries of each class. The first is the one in force.
    pub listed: Vec<Vec<Listed>>,
    /// Each class's own weight, or its conductance.
    pub levels: Vec<Level>,
    /// Whether the document has `vacancy.jumps`, and so must list them all.
    pub lists_jumps: bool,
}

impl Energies {
    pub fn new(geometry: &Geometry, problem: &Problem) -> Result<Self> {
        let mut listed: Vec<Vec<Listed>> = geometry.catalogue.items.iter().map(|_| Vec::new()).collect();
        for entry in entries(problem) {
            if problem.version < 2 && (entry.inherits_barrier || entry.inherits_frequency) {
                let message = "Only version 2 of the document has this field. Set `version` to 2.";
                return Err(Error::invalid(format!("{}.inherit", entry.path()), message));
            }
            let found = geometry.classify(entry.kind, &entry.member, &|| entry.path())?;
            listed[found.class].push(Listed { level: entry.level()?, reversed: found.reversed, entry });
        }
        let lists_jumps = problem.vacancy.as_ref().is_some_and(|vacancy| vacancy.jumps.is_some());
        let mut energies = Self { listed, levels: Vec::new(), lists_jumps };
        energies.levels = energies.levels_with(geometry, 0, 0.0);
        energies.check_agreement(geometry)?;
        Ok(energies)
    }

    /// The levels when one class's energy or barrier is raised, and the interpolated ones follow.
    pub fn levels_with(&self, geometry: &Geometry, changed: usize, energy: f64) -> Vec<Level> {
        let mut levels: Vec<Level> = Vec::with_capacity(self.listed.len());
        for (class, (item, listed)) in geometry.catalogue.items.iter().zip(&self.listed).enumerate() {
            let mut level = match listed.first() {
                Some(listed) => listed.in_force(geometry, item, &levels),
                None => unlisted(geometry, item, &levels),
            };
            level.energy += if class == changed { energy } else { 0.0 };
            levels.push(level);
        }
        levels
    }

    fn check_agreement(&self, geometry: &Geometry) -> Result<()> {
        for ((item, listed), level) in geometry.catalogue.items.iter().zip(&self.listed).zip(&self.levels) {
            for other in listed.iter().skip(1) {
                let own = other.in_force(geometry, item, &self.levels);
                let gap = own - *level;
                if (own.is_on() || level.is_on()) && gap.energy.abs().max(gap.ln_prefactor.abs()) > AGREEMENT
                {
                    let implied = other.level + *level - Level { ln_prefactor: 0.0, ..own };
                    let reverse = if other.reversed == listed[0].reversed { "" } else { ", run backwards," };
                    let message = format!(
                        "By symmetry this{reverse} is the same as {}, which implies {} eV here, and their numbers \
                         disagree. Remove one, or lower crystal.tolerance if they are really distinct.",
                        listed[0].entry.path(),
                        brief(implied.energy)
                    );
                    return Err(Error::invalid(other.entry.path(), message));
                }
            }
        }
        Ok(())
    }

    /// Refuses a list of vacancy jumps that leaves a class out.
    pub fn check_complete(&self, geometry: &Geometry) -> Result<()> {
        let bare = geometry.catalogue.of_kind(ClassKind::VacancyJump);
        let missing: Vec<usize> =
            bare.clone().filter(|&class| self.lists_jumps && self.listed[class].is_empty()).collect();
        let Some(item) = missing.first().map(|&class| &geometry.catalogue.items[class]) else {
            return Ok(());
        };
        let member = geometry.member(item);
        let [from, to] = [member.from, member.to]
            .map(|end| end.into_iter().flatten().map(brief).collect::<Vec<_>>().join(", "));
        let length =
            item.jump.map_or(0.0, |jump| geometry.network.sites.vector(&geometry.network.jumps[jump]).norm());
        let message = format!(
            "No barrier is given for {} of the {} distinct jumps. Add the one of {length:.3} Å from [{from}] to [{to}], \
             with `frequency: 0` if it is off, or shorten network.cutoff.",
            missing.len(),
            bare.len()
        );
        Err(geometry.crystal.blame_symmetry(Error::invalid("vacancy.jumps", message)))
    }

    /// Which classes of bare jump are on.
    pub fn on(&self, geometry: &Geometry) -> Vec<bool> {
        self.levels[geometry.catalogue.of_kind(ClassKind::VacancyJump)].iter().map(Level::is_on).collect()
    }

    /// Whether some jump is on beside the solute though off elsewhere.
    pub fn bridges(&self, geometry: &Geometry) -> bool {
        let is_off =
            |jump: usize| !self.levels[geometry.catalogue.bare_class(&geometry.network, jump)].is_on();
        geometry
            .catalogue
            .items
            .iter()
            .zip(&self.levels)
            .any(|(item, level)| level.is_on() && item.jump.is_some_and(is_off))
    }
}

impl Listed {
    /// A jump's conductance is its rate times the weight of the state that the entry starts in.
    fn in_force(&self, geometry: &Geometry, item: &Item, levels: &[Level]) -> Level {
        if !item.kind.is_jump() {
            return self.level;
        }
        let mut conductance = self.level + weight(&item.ends[usize::from(self.reversed)], levels);
        if self.entry.inherits_barrier {
            conductance.energy = unlisted(geometry, item, levels).energy;
        }
        if self.entry.inherits_frequency {
            conductance.ln_prefactor = unlisted(geometry, item, levels).ln_prefactor;
        }
        conductance
    }
}

/// The level of a class that has no entry, from those of the classes before it. Near the solute that is the paper's
/// LIMB: the bare jump's conductance, times the geometric mean of what the solute adds to the weights of its ends.
fn unlisted(geometry: &Geometry, item: &Item, levels: &[Level]) -> Level {
    match item.jump {
        None => Level::default(),
        Some(_) if item.kind == ClassKind::VacancyJump => mean(item.ends.map(|end| weight(&end, levels))),
        Some(jump) => {
            let of_solute = item.ends.map(|end| weight(&End { vacancy: None, ..end }, levels));
            levels[geometry.catalogue.bare_class(&geometry.network, jump)] + mean(of_solute)
        }
    }
}

/// The weight of a state.
pub fn weight(end: &End, levels: &[Level]) -> Level {
    [end.vacancy, end.solute, end.pair]
        .into_iter()
        .flatten()
        .fold(Level::default(), |sum, class| sum + levels[class])
}

/// The geometric mean.
fn mean([start, end]: [Level; 2]) -> Level {
    (start + end) * 0.5
}

impl Geometry {
    /// A level for each class, split by kind.
    pub fn split<'a>(&self, levels: &'a [Level]) -> Levels<'a> {
        let of = |kind| &levels[self.catalogue.of_kind(kind)];
        Levels {
            vacancy_sites: of(ClassKind::VacancySite),
            solute_sites: of(ClassKind::SoluteSite),
            bare: of(ClassKind::VacancyJump),
            jumps: of(ClassKind::SoluteJump),
            exchanges: of(ClassKind::Exchange),
        }
    }
}
