//! The weight or conductance of every class: as listed, by default, or interpolated.

use super::catalogue::{End, Item};
use super::geometry::Geometry;
use super::kinds::Role;
use super::lists::{self, Entry};
use super::problem::{Problem, Unlisted};
use super::settings::{brief, within};
use crate::defect::Switches;
use crate::error::{Error, Result};
use crate::limits;
use crate::transport::{ByClass, Level, Levels};

/// Two entries agree on a class if their energies and the logarithms of their prefactors are this close.
const AGREEMENT: f64 = 1e-9;

/// An entry with its numbers checked.
pub struct Listed {
    pub entry: Entry,
    /// Its own weight or rate.
    pub level: Level,
    /// Whether it runs against its class's first member.
    pub reversed: bool,
    /// The operation that takes that member to its own.
    pub operation: usize,
}

pub struct Energies {
    /// The entries of each class. The first is the one in force.
    pub listed: Vec<Vec<Listed>>,
    /// Each class's own weight, or its conductance.
    pub levels: Vec<Level>,
    /// Whether the document lists the lone defect's jumps, and so must list them all.
    pub lists_jumps: bool,
    pub unlisted: Unlisted,
}

impl Energies {
    pub fn new(geometry: &Geometry, problem: &Problem) -> Result<Self> {
        let mut listed: Vec<Vec<Listed>> = geometry.catalogue.items.iter().map(|_| Vec::new()).collect();
        for entry in lists::all(problem) {
            let found = geometry.classify(&entry)?;
            check_inheritance(geometry, &entry, found.class)?;
            listed[found.class].push(Listed {
                level: own_level(&entry)?,
                reversed: found.reversed,
                operation: found.operation,
                entry,
            });
        }
        // A state that is listed once to say that it exists, and again with its numbers, has those.
        for entries in listed.iter_mut().filter(|entries| entries.iter().any(|own| !own.entry.only_names())) {
            entries.retain(|own| !own.entry.only_names());
        }
        let lists_jumps = problem.defect.is_some()
            || problem.vacancy.as_ref().is_some_and(|vacancy| vacancy.jumps.is_some());
        let unlisted = problem.solute.as_ref().and_then(|solute| solute.unlisted).unwrap_or_default();
        let mut energies = Self { listed, levels: Vec::new(), lists_jumps, unlisted };
        energies.levels = energies.levels_with(geometry, 0, 0.0);
        energies.check_agreement(geometry)?;
        Ok(energies)
    }

    /// The levels when one class's energy or barrier is raised, and the interpolated ones follow.
    pub fn levels_with(&self, geometry: &Geometry, changed: usize, energy: f64) -> Vec<Level> {
        let mut levels: Vec<Level> = Vec::with_capacity(self.listed.len());
        for (class, (item, listed)) in geometry.catalogue.items.iter().zip(&self.listed).enumerate() {
            let mut level = match listed.first() {
                Some(listed) => self.in_force(listed, geometry, item, &levels),
                None => self.unlisted(geometry, item, &levels),
            };
            level.energy += if class == changed { energy } else { 0.0 };
            levels.push(level);
        }
        levels
    }

    /// A jump's conductance is its rate times the weight of the state that the entry starts in.
    fn in_force(&self, listed: &Listed, geometry: &Geometry, item: &Item, levels: &[Level]) -> Level {
        if !item.role.is_jump() {
            return listed.level;
        }
        let mut conductance = listed.level + weight(&item.ends(listed.reversed)[0], levels);
        if listed.entry.numbers.inherits_barrier() {
            conductance.energy = self.unlisted(geometry, item, levels).energy;
        }
        if listed.entry.numbers.inherits_frequency() {
            conductance.ln_prefactor = self.unlisted(geometry, item, levels).ln_prefactor;
        }
        between_real_states(conductance, item, levels)
    }

    /// The level of a class that has no entry, from those of the classes before it. Near the solute that is the paper's
    /// LIMB: the bare jump's conductance, times the geometric mean of what the solute adds to the weights of its ends.
    /// With `bare-saddle`, only its site counts there, and not the pair.
    fn unlisted(&self, geometry: &Geometry, item: &Item, levels: &[Level]) -> Level {
        let Some(jump) = item.jump else { return Level::default() };
        if item.role == Role::LoneJump {
            return mean(item.ends.map(|end| weight(&end, levels)));
        }
        let pair = |end: &End| end.pair.filter(|_| self.unlisted == Unlisted::Interpolated);
        let of_solute = item.ends.map(|end| weight(&End { state: None, pair: pair(&end), ..end }, levels));
        let bare = geometry.catalogue.lone_jump_class(&geometry.alloy, jump);
        between_real_states(bare.map_or(Level::OFF, |class| levels[class]) + mean(of_solute), item, levels)
    }

    fn check_agreement(&self, geometry: &Geometry) -> Result<()> {
        for ((item, listed), level) in geometry.catalogue.items.iter().zip(&self.listed).zip(&self.levels) {
            for other in listed.iter().skip(1) {
                let own = self.in_force(other, geometry, item, &self.levels);
                let gap = own - *level;
                if (own.is_on() || level.is_on()) && gap.energy.abs().max(gap.ln_prefactor.abs()) > AGREEMENT
                {
                    let reverse = if other.reversed == listed[0].reversed { "" } else { ", run backwards," };
                    let message = format!(
                        "By symmetry this{reverse} is the same as {}, which implies {} eV here, and their numbers \
                         disagree. Remove one, or lower crystal.tolerance if they are really distinct.",
                        listed[0].entry.path(),
                        brief(other.level.energy - gap.energy)
                    );
                    return Err(Error::invalid(other.entry.path(), message));
                }
            }
        }
        Ok(())
    }

    /// Every entry, class by class.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.listed.iter().flatten().map(|listed| &listed.entry)
    }

    /// Whether a class's entry runs against its first member. The class is then shown that way.
    pub fn is_reversed(&self, class: usize) -> bool {
        self.listed[class].first().is_some_and(|first| first.reversed)
    }

    /// Refuses a list of vacancy jumps that leaves a class out.
    pub fn check_complete(&self, geometry: &Geometry) -> Result<()> {
        let bare = geometry.catalogue.of_role(Role::LoneJump);
        let missing: Vec<usize> =
            bare.clone().filter(|&class| self.lists_jumps && self.listed[class].is_empty()).collect();
        let Some(item) = missing.first().map(|&class| &geometry.catalogue.items[class]) else {
            return Ok(());
        };
        let member = geometry.member(item);
        let [from, to] = [member.from, member.to]
            .map(|end| end.into_iter().flatten().map(brief).collect::<Vec<_>>().join(", "));
        let message = format!(
            "No barrier is given for {} of the {} distinct jumps. Add the one of {:.3} Å from [{from}] to [{to}], \
             with `frequency: 0` if it is off, or shorten network.cutoff.",
            missing.len(),
            bare.len(),
            geometry.distance(item).unwrap_or_default()
        );
        Err(geometry.crystal.blame_symmetry(Error::invalid("vacancy.jumps", message)))
    }

    /// The operation that takes a class's first member to the one that is shown, which is its entry's.
    pub fn shown_operation(&self, class: usize) -> usize {
        self.listed[class].first().map_or(0, |first| first.operation)
    }
}

/// The weight or rate that an entry gives.
fn own_level(entry: &Entry) -> Result<Level> {
    let energy =
        within(entry.energy(), -limits::ENERGY..=limits::ENERGY, || entry.energy_path(), "an energy in eV")?;
    let (least, wanted) = match entry.kind.role() {
        Role::LoneJump | Role::PairJump => (0.0, "a frequency in THz, or 0 to turn the jump off"),
        Role::LoneState | Role::Pair => (0.0, "a factor above 0"),
        Role::SoluteSite => (f64::MIN_POSITIVE, "a factor above 0"),
    };
    let factor = within(entry.factor(), least..=f64::MAX, || entry.factor_path(), wanted)?;
    Ok(Level { ln_prefactor: factor.ln(), energy })
}

/// A jump that the lone defect lacks has no bare saddle to inherit from.
fn check_inheritance(geometry: &Geometry, entry: &Entry, class: usize) -> Result<()> {
    let is_added =
        geometry.catalogue.items[class].jump.is_some_and(|jump| !geometry.alloy.is_lone_jump(jump));
    if is_added && (entry.numbers.inherits_barrier() || entry.numbers.inherits_frequency()) {
        let message = "The lone defect has no such jump, so there is nothing to inherit. Give its barrier and frequency.";
        return Err(Error::invalid(format!("{}.inherit", entry.path()), message));
    }
    Ok(())
}

/// A jump's conductance, turned off if a state at either end has been removed.
fn between_real_states(conductance: Level, item: &Item, levels: &[Level]) -> Level {
    let is_real = item.ends.iter().all(|end| weight(end, levels).is_on());
    if is_real { conductance } else { Level { energy: conductance.energy, ..Level::OFF } }
}

/// The weight of a state.
pub fn weight(end: &End, levels: &[Level]) -> Level {
    [end.state, end.site, end.pair]
        .into_iter()
        .flatten()
        .fold(Level::default(), |sum, class| sum + levels[class])
}

/// The geometric mean.
fn mean([start, end]: [Level; 2]) -> Level {
    (start + end) * 0.5
}

impl Geometry {
    /// Something for each class of the catalogue, as `transport` takes it. `off` is for the graph's jumps that the lone
    /// defect lacks.
    pub fn by_role<T: Clone>(&self, all: &[T], off: T) -> ByClass<T> {
        let of = |role| all[self.catalogue.of_role(role)].to_vec();
        let mut bare = of(Role::LoneJump);
        bare.resize(self.graph().jump_classes.count(), off);
        ByClass { states: of(Role::LoneState), sites: of(Role::SoluteSite), bare, edges: of(Role::PairJump) }
    }

    /// The same for levels.
    pub fn split(&self, levels: &[Level]) -> Levels {
        self.by_role(levels, Level::OFF)
    }

    /// Which states and jumps the lone defect has at some levels.
    pub fn switches(&self, levels: &[Level]) -> Switches {
        let mut on = self.all_on();
        for (switches, role) in [(&mut on.states, Role::LoneState), (&mut on.jumps, Role::LoneJump)] {
            let levels = &levels[self.catalogue.of_role(role)];
            switches.iter_mut().zip(levels).for_each(|(switch, level)| *switch = level.is_on());
        }
        on
    }
}
