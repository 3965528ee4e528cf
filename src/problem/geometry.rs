//! All that follows from a crystal, a network and a range of interaction, whatever the energies.

use std::rc::Rc;
use std::sync::OnceLock;

use super::catalogue::{Catalogue, Item};
use super::cell::IdealCrystal;
use super::document::{self, Position};
use super::layers::Crossing;
use super::results::{ClassKind, Member};
use super::settings::{brief, within};
use crate::crystal::{Nets, Network, Pair};
use crate::error::{Code, Error, Result, Warning};
use crate::math::Cell;
use crate::pair::PairSpace;

pub struct Geometry {
    pub crystal: Rc<IdealCrystal>,
    /// As it was given.
    pub given: document::Network,
    pub network: Network,
    pub space: PairSpace,
    without_shells: OnceLock<Result<PairSpace>>,
    pub catalogue: Catalogue,
    /// Where the jumps leave the layers or the slab that the sites lie in.
    pub crossing: Option<Crossing>,
    /// The crystal's too.
    pub warnings: Vec<Warning>,
}

impl Geometry {
    pub fn new(crystal: Rc<IdealCrystal>, given: &document::Network, shells: usize) -> Result<Self> {
        let species = crystal.species.iter().position(|name| *name == given.species).ok_or_else(|| {
            let names: Vec<&str> = crystal.species.iter().take(12).map(String::as_str).collect();
            Error::invalid(
                "network.species",
                format!("The crystal has no such species. Choose one of: {}.", names.join(", ")),
            )
        })?;
        let cutoff = within(
            given.cutoff,
            f64::MIN_POSITIVE..=f64::MAX,
            || "network.cutoff".into(),
            "a distance in Å above 0",
        )?;
        let network = Network::new(&crystal.structure, species, cutoff)?;
        let space = PairSpace::new(&network, shells)?;

        let mut warnings = crystal.warnings.clone();
        let just_outside = network
            .sites
            .pairs_within(cutoff + crystal.tolerance, 2 * crate::limits::JUMPS)
            .unwrap_or_default();
        if let Some((_, distance)) = just_outside.iter().find(|(pair, _)| network.find_jump(pair).is_none()) {
            let message = format!(
                "Neighbours at {distance:.6} Å only just miss the cutoff, and get no jump. Raise it if they should."
            );
            warnings.push(Warning::new("network.cutoff", message));
        }
        let mut geometry = Self {
            catalogue: Catalogue::new(&network, &space),
            crystal,
            given: given.clone(),
            network,
            space,
            without_shells: OnceLock::new(),
            crossing: None,
            warnings,
        };
        geometry.crossing = geometry.find_crossing();
        Ok(geometry)
    }

    /// Whether a solute's equations are sure to be past the limit: each class of pairs has one unknown at least.
    pub fn has_too_many_unknowns(&self) -> bool {
        self.space.stars.classes.len() > crate::limits::UNKNOWNS
    }

    /// The nets that the classes of bare jumps marked in `on` make.
    pub fn nets(&self, on: &[bool]) -> Nets {
        Nets::new(self.network.site_count(), self.network.jumps_on(on).map(|(_, jump)| jump))
    }

    /// The same, refused unless each of them spreads in at least so many dimensions: 1 for Dv, 2 for the rest.
    pub fn connected_nets(&self, on: &[bool], least_dimension: usize) -> Result<Nets> {
        let nets = self.nets(on);
        let found = match nets.dimension() {
            dimension if dimension >= least_dimension => return Ok(nets),
            _ if self.network.jumps.is_empty() => {
                format!(
                    "No two sites are within {} Å, so there is no network to diffuse on",
                    brief(self.given.cutoff)
                )
            }
            0 => "The jumps leave some sites in closed clusters, so there is no network to diffuse on"
                .to_owned(),
            _ => "The jumps join sites only into chains, which have a Dv and nothing more".to_owned(),
        };
        Err(Error::new(Code::Disconnected, "network.cutoff", format!("{found}. {}", self.how_to_connect(on))))
    }

    /// The pairs of a solute that changes only its exchanges.
    pub fn space_without_shells(&self) -> Result<&PairSpace> {
        self.without_shells.get_or_init(|| PairSpace::new(&self.network, 0)).as_ref().map_err(Error::clone)
    }

    /// The advice for a network of clusters or chains.
    pub fn how_to_connect(&self, on: &[bool]) -> String {
        let network = &self.network;
        let shells = network.sites.shells(self.crystal.vacuum.endless_directions, |pair| {
            network.find_jump(pair).is_none_or(|jump| on[network.jump_classes.class(jump)])
        });
        let directions = self.crystal.vacuum.endless_directions;
        if directions == 1 && self.nets(on).dimension() == 1 {
            return "Here vacuum surrounds them, so they cannot be.".to_owned();
        }
        let first =
            |dimension: usize| shells.iter().find(|shell| shell.dimension >= dimension.min(directions));
        let mut mend = match first(2) {
            Some(shell) => format!(
                "Raise the cutoff to {} Å, to take in the neighbours at {:.4} Å",
                shell.cutoff(),
                shell.distance
            ),
            None => "Raise the cutoff".to_owned(),
        };
        if let Some(shell) =
            first(3).filter(|_| directions == 3 && first(2).is_some_and(|layers| layers.dimension == 2))
        {
            mend += &format!(", which gives layers, or to {} Å for three dimensions", shell.cutoff());
        }
        mend += ", and list the new jumps too if the others are listed";
        if on.contains(&false) && self.nets(&vec![true; on.len()]).dimension() >= 2 {
            mend += "; or turn on the jumps that have `frequency: 0`";
        }
        mend + "."
    }

    /// A site in a cell, as the document would give it.
    pub fn position(&self, site: usize, cell: &Cell) -> Position {
        self.crystal.document_position(&self.network.sites.position(site, cell))
    }

    /// The first member of a class.
    pub fn member(&self, item: &Item) -> Member {
        let [start, end] = item.ends.map(|end| self.space.states[end.state]);
        let origin = Some(self.position(start.from, &Cell::zeros()));
        let tip = |pair: &Pair| Some(self.position(pair.to, &pair.cell));
        let none = Member::default();
        match item.kind {
            ClassKind::VacancySite | ClassKind::SoluteSite => Member { at: origin, ..none },
            ClassKind::VacancyJump => {
                Member { from: origin, to: item.jump.and_then(|jump| tip(&self.network.jumps[jump])), ..none }
            }
            ClassKind::Pair | ClassKind::Exchange => Member { solute: origin, vacancy: tip(&start), ..none },
            ClassKind::SoluteJump => Member { solute: origin, from: tip(&start), to: tip(&end), ..none },
        }
    }
}
