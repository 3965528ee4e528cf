//! The elastic dipole of every class: as listed, or by default. It is that of the whole configuration, or of a jump's saddle.
//!
//! | Without an entry | It is |
//! |---|---|
//! | a state of the lone defect, a site of the solute | 0 |
//! | a bare saddle | the mean of its ends |
//! | a pair | the site's plus the state's |
//! | a saddle near the solute | the bare saddle's, plus the mean of what the solute adds at its ends |
//!
//! These are the rules for the energies, so a strain leaves an interpolated jump interpolated.

use nalgebra::Matrix6;

use super::catalogue::Item;
use super::geometry::Geometry;
use super::kinds::Role;
use super::lists::{self, Entry};
use super::problem::{Problem, Unlisted};
use super::settings::brief;
use super::tensors::read_symmetric;
use crate::crystal::Place;
use crate::crystal::tensors::{Mandel, Turnings, from_mandel};
use crate::error::{Error, Result, Warning};
use crate::limits;

/// Averaging over symmetry is reported if it changes an element by this part of the largest, and by this many eV.
const NOTICEABLE: (f64, f64) = (0.01, 1e-3);
/// Two entries agree on a dipole if their elements are this close, in eV.
const AGREEMENT: f64 = 1e-6;
/// In eV. No point defect has a larger dipole.
const STRONGEST: f64 = 200.0;

/// In eV, and for each class's first member.
pub struct ClassDipoles {
    /// For each class of the catalogue.
    pub whole: Vec<Mandel>,
    /// Whether an entry gives it.
    pub is_listed: Vec<bool>,
    /// How the crystal's operations act on them.
    pub turnings: Turnings,
    pub warnings: Vec<Warning>,
    /// What a state that exists only with the solute has for its defect's part: the plain mean over a cell's states.
    mean_of_states: Mandel,
    /// The same for a solute that is off its sites.
    mean_of_sites: Mandel,
}

impl ClassDipoles {
    pub fn new(geometry: &Geometry, problem: &Problem, unlisted: Unlisted) -> Result<Self> {
        let count = geometry.catalogue.items.len();
        let mut dipoles = Self {
            whole: vec![Mandel::zeros(); count],
            is_listed: vec![false; count],
            turnings: Turnings::new(&geometry.graph().symmetry.cartesian),
            warnings: Vec::new(),
            mean_of_states: Mandel::zeros(),
            mean_of_sites: Mandel::zeros(),
        };
        dipoles.read_entries(geometry, problem)?;
        dipoles.mean_of_states = dipoles.plain_mean(geometry, Role::LoneState);
        dipoles.mean_of_sites = dipoles.plain_mean(geometry, Role::SoluteSite);
        // Each role's defaults need only the roles before it.
        for (class, item) in geometry.catalogue.items.iter().enumerate() {
            if !dipoles.is_listed[class] {
                dipoles.whole[class] = dipoles.by_default(geometry, item, unlisted);
            }
        }
        Ok(dipoles)
    }

    fn read_entries(&mut self, geometry: &Geometry, problem: &Problem) -> Result<()> {
        let mut first_paths = vec![String::new(); self.whole.len()];
        for entry in lists::all(problem) {
            let Some(rows) = &entry.numbers.dipole else { continue };
            let path = format!("{}.dipole", entry.path());
            let given = read_symmetric(rows, geometry.crystal.structure.dimension, &|| path.clone())?;
            let Place { class, operation, .. } = geometry.classify(&entry)?;
            let averaged = allowed_dipoles(geometry, &self.turnings, class, operation) * given;
            self.check(&entry, &path, &given, &averaged)?;

            let of_first = self.turnings.each[operation].tr_mul(&averaged);
            if !std::mem::replace(&mut self.is_listed[class], true) {
                (self.whole[class], first_paths[class]) = (of_first, entry.path());
            } else if (of_first - self.whole[class]).amax() > AGREEMENT {
                let message = format!(
                    "By symmetry this is the same as {}, and their dipoles disagree. Remove one. A dipole is for the \
                     member that its own entry names, and turns with it.",
                    first_paths[class]
                );
                return Err(Error::invalid(path, message));
            }
        }
        Ok(())
    }

    /// Refuses a dipole past the limit, and warns of one that is probably not what was meant.
    fn check(&mut self, entry: &Entry, path: &str, given: &Mandel, averaged: &Mandel) -> Result<()> {
        let size = from_mandel(given).amax();
        let how = "A dipole is in eV: the cell's volume times the stress that the defect takes away, with 1 GPa Å³ = 0.00624 eV.";
        if size > limits::DIPOLE {
            return Err(Error::too_large(
                path,
                format!("{} eV is past the limit of {} eV. {how}", brief(size), limits::DIPOLE),
            ));
        }
        if size > STRONGEST {
            self.warnings.push(Warning::new(path, format!("{} eV is very large. {how}", brief(size))));
        }
        let change = from_mandel(&(averaged - given)).amax();
        if change > (NOTICEABLE.0 * size).max(NOTICEABLE.1) {
            let message = format!(
                "This member's symmetry does not allow this dipole, so it was averaged, which changes an element by {change:.3} \
                 eV. Check that it is for the member that the entry names, in the Cartesian frame of the lattice."
            );
            self.warnings.push(Warning::new(path, message));
        }
        if entry.kind.role() == Role::PairJump && entry.numbers.is_empty() && entry.numbers.inherit.is_none()
        {
            let message = "This jump has a dipole and no other number, so it runs at 1 THz with no barrier. To keep its \
                           interpolated rate, add \"inherit\": \"both\".";
            self.warnings.push(Warning::new(entry.path(), message));
        }
        Ok(())
    }

    fn plain_mean(&self, geometry: &Geometry, role: Role) -> Mandel {
        let sizes = || {
            geometry.catalogue.of_role(role).map(|class| (class, geometry.catalogue.items[class].size as f64))
        };
        let sum: Mandel = sizes().map(|(class, size)| self.whole[class] * size).sum();
        self.turnings.mean * sum / sizes().map(|(_, size)| size).sum::<f64>().max(1.0)
    }

    fn by_default(&self, geometry: &Geometry, item: &Item, unlisted: Unlisted) -> Mandel {
        let mean =
            |of_end: &dyn Fn(usize) -> Mandel| (of_end(item.ends[0].node) + of_end(item.ends[1].node)) / 2.0;
        let pairs = &geometry.space.pairs;
        match (item.role, item.jump) {
            (Role::Pair, _) => self.of_parts(geometry, item.ends[0].node),
            (Role::LoneJump, _) => mean(&|state| self.of_state(geometry, state)),
            (Role::PairJump, Some(jump)) if geometry.alloy.is_lone_jump(jump) => {
                let added_by_solute = |pair: usize| match unlisted {
                    Unlisted::Interpolated => {
                        self.of_pair(geometry, pair) - self.of_state(geometry, pairs[pair].defect.node)
                    }
                    Unlisted::BareSaddle => self.of_site(geometry, pairs[pair].solute),
                };
                let bare =
                    geometry.catalogue.place(Role::LoneJump, geometry.graph().jump_classes.place(jump));
                self.at(bare) + mean(&added_by_solute)
            }
            (Role::PairJump, _) => mean(&|pair| self.of_pair(geometry, pair)),
            (Role::LoneState | Role::SoluteSite, _) => Mandel::zeros(),
        }
    }

    /// That of any member of a class of the catalogue.
    pub fn at(&self, member: Place) -> Mandel {
        self.turnings.each[member.operation] * self.whole[member.class]
    }

    /// That of the state in which a jump's first member starts, when it is run forwards or `reversed`.
    pub fn of_start(&self, geometry: &Geometry, jump: &Item, reversed: bool) -> Mandel {
        let node = jump.ends(reversed)[0].node;
        if jump.role == Role::LoneJump { self.of_state(geometry, node) } else { self.of_pair(geometry, node) }
    }

    fn of_state(&self, geometry: &Geometry, state: usize) -> Mandel {
        match state < geometry.alloy.lone.states {
            true => self
                .at(geometry.catalogue.place(Role::LoneState, geometry.graph().state_classes.place(state))),
            false => self.mean_of_states,
        }
    }

    fn of_site(&self, Geometry { alloy, catalogue, .. }: &Geometry, position: usize) -> Mandel {
        match alloy.site_class(position) {
            Some(_) => self.at(catalogue.place(Role::SoluteSite, alloy.position_classes.place(position))),
            None => self.mean_of_sites,
        }
    }

    fn of_parts(&self, geometry: &Geometry, pair: usize) -> Mandel {
        let pair = &geometry.space.pairs[pair];
        self.of_state(geometry, pair.defect.node) + self.of_site(geometry, pair.solute)
    }

    fn of_pair(&self, geometry: &Geometry, pair: usize) -> Mandel {
        let place = geometry.catalogue.pair_place(&geometry.space, pair);
        place.map_or_else(|| self.of_parts(geometry, pair), |place| self.at(place))
    }

    /// The dipole of each class's own level, which is what a strain changes.
    ///
    /// A pair's level is only what it adds to those of its state and its site. And a solute off its sites has the level 0,
    /// so its dipole is taken off everything that holds a solute; P_s is normalised, and no result changes.
    pub fn of_levels(&self, geometry: &Geometry) -> Vec<Mandel> {
        let own = |(class, item): (usize, &Item)| match item.role {
            Role::LoneState | Role::LoneJump => self.whole[class],
            Role::SoluteSite | Role::PairJump => self.whole[class] - self.mean_of_sites,
            Role::Pair => {
                // A state that the lone defect lacks has no level of its own either.
                let uncounted =
                    if item.ends[0].state.is_none() { self.mean_of_states } else { Mandel::zeros() };
                self.whole[class] - self.of_parts(geometry, item.ends[0].node) + uncounted
            }
        };
        geometry.catalogue.items.iter().enumerate().map(own).collect()
    }
}

/// The projector onto the dipoles that symmetry allows the member which an operation makes of a class's first.
pub fn allowed_dipoles(
    geometry: &Geometry,
    turnings: &Turnings,
    class: usize,
    operation: usize,
) -> Matrix6<f64> {
    turnings.carried(&turnings.allowed(geometry.orbit(class)), operation)
}
