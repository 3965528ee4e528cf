//! From a member, as the document gives it, to its configuration and its moves. An impossible one is refused.

use super::places::Places;
use crate::crystal::{Location, Sites};
use crate::defect::{Configuration, Move};
use crate::document::settings::brief;
use crate::document::{AtomMove, Member, State};
use crate::error::{Error, Result};
use crate::limits;

/// No two atoms are closer, in Å.
const CLOSEST_ATOMS: f64 = 0.1;

/// A state with the solute counted as a host atom, and where the solute is.
#[derive(Clone)]
pub struct Marked {
    pub configuration: Configuration,
    pub solute: Option<Location>,
}

/// A member that has been read. For a state, there are no moves and the two ends are the same.
pub struct Reading {
    pub start: Marked,
    pub moves: Vec<Move>,
    pub end: Marked,
}

/// Reads one member.
pub struct Reader<'a, 'b> {
    pub places: &'a mut Places<'b>,
    /// The species that the solute stands in for, if this member must have a solute.
    pub solute_species: Option<usize>,
    /// Of its entry.
    pub path: &'a dyn Fn() -> String,
}

impl Reader<'_, '_> {
    pub fn read(&mut self, member: &Member) -> Result<Reading> {
        let of_entry = self.path;
        let field = |name: &str| format!("{}.{name}", of_entry()).trim_matches('.').to_owned();
        let of_start =
            |name: &str| if member.start.is_some() { field(&format!("start.{name}")) } else { field(name) };
        let start = self.state(&member.state(), &of_start)?;
        let moves = match &member.moves {
            Some(moves) => self.moves(&start.configuration, moves, &field)?,
            None => Vec::new(),
        };
        self.check_reach(&start, &moves)?;
        let end = Marked {
            configuration: start.configuration.after(&moves, &self.places.positions),
            solute: start.solute.map(|solute| Move::destination(&moves, solute)),
        };
        Ok(Reading { start, moves, end })
    }

    /// `field` gives the path of one of the state's fields.
    fn state(&mut self, state: &State, field: &dyn Fn(&str) -> String) -> Result<Marked> {
        for (name, count) in [("vacant", state.vacant.len()), ("atoms", state.atoms.len())] {
            if count > limits::STATE_SIZE {
                let message = format!(
                    "There are {count}; the limit is {}. List only what differs from the perfect crystal, and leave out \
                     the atoms that merely relax.",
                    limits::STATE_SIZE
                );
                return Err(Error::too_large(field(name), message));
            }
        }
        let mut vacant = Vec::new();
        for (index, position) in state.vacant.iter().enumerate() {
            let path = || field(&format!("vacant[{index}]"));
            let site = self.site(position, &path)?;
            if vacant.contains(&site) {
                return Err(Error::invalid(path(), "This site is listed twice. Remove one."));
            }
            vacant.push(site);
        }
        let mut atoms = Vec::new();
        for (index, atom) in state.atoms.iter().enumerate() {
            let path = |name: &str| field(&format!("atoms[{index}].{name}"));
            let species = self.places.species(&atom.species, &|| path("species"))?;
            let at = self.places.locate(&atom.position, &|| path("position"))?;
            self.check_room(&at, &vacant, &atoms, &|| path("position"))?;
            atoms.push((species, at));
        }
        let solute = self.add_solute(state, &vacant, &mut atoms, &|| field("solute"))?;
        let configuration = Configuration::new(&vacant, &atoms, &self.places.positions);
        if configuration.differences().is_empty() {
            let message = "This state has no defect in it. List the sites that are `vacant`, or the `atoms` that are added; \
                           an atom on a vacant site of its own species cancels it.";
            return Err(Error::invalid(field("").trim_end_matches('.'), message));
        }
        Ok(Marked { configuration, solute })
    }

    fn site(&mut self, position: &[f64], path: &dyn Fn() -> String) -> Result<Location> {
        let location = self.places.locate(position, path)?;
        if self.places.positions.host_species(&location).is_none() {
            let crystal = self.places.crystal;
            crystal.site_among(&Sites::of_all(&crystal.structure), "host", position, path)?;
        }
        Ok(location)
    }

    /// The solute is one more added atom, unless it stands in for the atom of a site.
    fn add_solute(
        &mut self,
        state: &State,
        vacant: &[Location],
        atoms: &mut Vec<(usize, Location)>,
        path: &dyn Fn() -> String,
    ) -> Result<Option<Location>> {
        let (position, species) = match (&state.solute, self.solute_species) {
            (Some(position), Some(species)) => (position, species),
            (None, None) => return Ok(None),
            (None, Some(_)) => {
                return Err(Error::invalid(path(), "The solute's position is missing. Add it."));
            }
            (Some(_), None) => {
                let message =
                    "The lone defect has no solute. Remove this, or move the entry to solute.jumps.";
                return Err(Error::invalid(path(), message));
            }
        };
        let at = self.places.locate(position, path)?;
        if atoms.iter().any(|&(_, other)| other == at) {
            return Err(Error::invalid(
                path(),
                "An added atom is here too. Leave the solute out of `atoms`.",
            ));
        }
        if self.places.positions.host_species(&at) != Some(species) || vacant.contains(&at) {
            self.check_room(&at, vacant, atoms, path)?;
            atoms.push((species, at));
        }
        Ok(Some(at))
    }

    /// The moves that go somewhere.
    fn moves(
        &mut self,
        start: &Configuration,
        given: &[AtomMove],
        field: &dyn Fn(&str) -> String,
    ) -> Result<Vec<Move>> {
        if given.len() > limits::MOVES {
            let message = format!(
                "There are {}; the limit is {}. Leave out the atoms that merely relax.",
                given.len(),
                limits::MOVES
            );
            return Err(Error::too_large(field("moves"), message));
        }
        let path = |index: usize, end: &str| field(&format!("moves[{index}].{end}"));
        let mut moves: Vec<Move> = Vec::new();
        for (index, own) in given.iter().enumerate() {
            let from = self.places.locate(&own.from, &|| path(index, "from"))?;
            let fault = if start.species_at(&from, &self.places.positions).is_none() {
                "No atom is here when the jump starts. Give one of the `atoms` of `start`, or a site that is not vacant."
            } else if moves.iter().any(|earlier| earlier.from == from) {
                "This atom is moved twice. Give it one move, from where it starts to where it ends."
            } else {
                moves.push(Move { from, to: self.places.locate(&own.to, &|| path(index, "to"))? });
                continue;
            };
            return Err(Error::invalid(path(index, "from"), fault));
        }

        // All are lifted out before any is put down, since one may land where another was.
        let vacant: Vec<Location> = start.vacant().chain(moves.iter().map(|own| own.from)).collect();
        let mut atoms: Vec<(usize, Location)> =
            start.atoms().filter(|(_, at)| moves.iter().all(|own| own.from != *at)).collect();
        for (index, own) in moves.iter().enumerate() {
            self.check_room(&own.to, &vacant, &atoms, &|| path(index, "to"))?;
            atoms
                .extend(start.species_at(&own.from, &self.places.positions).map(|species| (species, own.to)));
        }
        moves.retain(|own| own.from != own.to);
        if moves.is_empty() {
            return Err(Error::invalid(
                field("moves"),
                "No atom moves. Give each one that does its `from` and `to`.",
            ));
        }
        Ok(moves)
    }

    /// Refuses an atom that is on top of one of the `atoms`, or of a host atom whose site is not `vacant`.
    fn check_room(
        &self,
        at: &Location,
        vacant: &[Location],
        atoms: &[(usize, Location)],
        path: &dyn Fn() -> String,
    ) -> Result<()> {
        let (positions, structure) = (&self.places.positions, &self.places.crystal.structure);
        let is_near =
            |other: &Location| (positions.cartesian(other) - positions.cartesian(at)).norm() < CLOSEST_ATOMS;
        let is_on_host = Sites::of_all(structure).nearest(&positions.sites.position(at)).1 < CLOSEST_ATOMS;
        let is_vacant_site = |site: &Location| positions.host_species(site).is_some() && is_near(site);
        let fault = if atoms.iter().any(|(_, other)| is_near(other)) {
            "another atom. Move one of them"
        } else if is_on_host && !vacant.iter().any(is_vacant_site) {
            "an atom of the host. Give another position, or list that site as vacant, or move its atom away"
        } else {
            return Ok(());
        };
        Err(Error::invalid(path(), format!("This is within {CLOSEST_ATOMS} Å of {fault}.")))
    }

    fn check_reach(&self, start: &Marked, moves: &[Move]) -> Result<()> {
        let sites = &self.places.positions.sites;
        let differences = start.configuration.differences().iter().map(|own| own.at);
        let all: Vec<Location> =
            differences.chain(start.solute).chain(moves.iter().flat_map(|own| [own.from, own.to])).collect();
        let mut gaps = all.iter().flat_map(|a| all.iter().map(|b| sites.position(a) - sites.position(b)));
        let Some(gap) =
            gaps.find(|gap| (sites.lattice * gap).norm() > limits::RANGE || gap.amax() > limits::RANGE_CELLS)
        else {
            return Ok(());
        };
        let message = format!(
            "Two of its positions are {} Å apart; the limit is {} Å, or {} primitive cells. Give fractional \
             coordinates in the document's cell, and do not wrap them into a supercell.",
            brief((sites.lattice * gap).norm()),
            limits::RANGE,
            limits::RANGE_CELLS
        );
        Err(Error::too_large((self.path)(), message))
    }
}
