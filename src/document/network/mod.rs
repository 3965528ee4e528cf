//! The form of version 1: a vacancy on the sites of `network.species`, with a jump between every two within the cutoff.

mod connecting;
mod labels;
mod layers;
mod members;
mod neighbours;

use std::sync::Arc;

pub use self::layers::{Crossing, LAYERED};
use super::catalogue::Item;
use super::form::Form;
use super::geometry::{Extent, Geometry};
use super::ideal::IdealCrystal;
use super::kinds::{ClassKind, Role};
use super::member::Member;
use super::problem::{Network, Problem};
use super::settings::{brief, within};
use crate::crystal::close_packing::ClosePacking;
use crate::crystal::{Location, Place, Symmetry};
use crate::defect::{Configuration, Mechanism, Move, Positions, Seed, States, Switches};
use crate::error::{Error, Result, Warning};
use crate::limits::{self, Excess};
use crate::pair::{Alloy, Lone, Reach};

/// Here state k is the vacancy on position k, which is the k-th site of the species.
pub struct NetworkForm {
    /// As the document has it.
    pub given: Network,
    /// Where the jumps leave the layers or the slab that the sites lie in.
    pub crossing: Option<Crossing>,
    /// If the sites are stacked as in hcp.
    packing: Option<ClosePacking>,
}

/// The geometry of a vacancy on a network.
pub fn geometry(crystal: Arc<IdealCrystal>, given: &Network, extent: Extent) -> Result<Geometry> {
    let species = crystal.species_named(&given.species, "network.species")?;
    let cutoff = within(
        given.cutoff,
        f64::MIN_POSITIVE..=f64::MAX,
        || "network.cutoff".into(),
        "a distance in Å above 0",
    )?;
    let mechanism = vacancy_mechanism(&crystal, species, cutoff)?;

    let mut warnings = crystal.warnings.clone();
    let nearly_within = mechanism.graph.centres.spans_within(cutoff + crystal.tolerance, 2 * limits::JUMPS);
    if let Some((_, distance)) =
        nearly_within.iter().flatten().find(|(span, _)| mechanism.jump_along(span).is_none())
    {
        let message = format!(
            "Neighbours at {distance:.6} Å only just miss the cutoff, and get no jump. Raise it if they should."
        );
        warnings.push(Warning::new("network.cutoff", message));
    }
    let form = NetworkForm {
        given: given.clone(),
        crossing: Crossing::find(&crystal, &mechanism.graph),
        packing: ClosePacking::of(&crystal.structure, &mechanism.graph.centres),
    };
    let lone = Lone { states: mechanism.states.count(), jump_classes: mechanism.graph.jump_classes.count() };
    let alloy = Alloy::new(mechanism, lone, Some(species), crystal.structure.atoms.len());
    Geometry::new(crystal, Arc::new(form), Arc::new(alloy), extent, warnings)
}

/// A state is one vacant site, and a jump moves a neighbour into it. Classes of jumps come in the order of their lengths.
fn vacancy_mechanism(crystal: &IdealCrystal, species: usize, cutoff: f64) -> Result<Mechanism> {
    let mut positions = Positions::new(&crystal.structure);
    positions.add_sites_of(&crystal.structure, species);
    if positions.count() > limits::SITES {
        return Err(too_many_sites());
    }
    let spans = positions.sites.spans_within(cutoff, limits::JUMPS).ok_or_else(too_many_jumps)?;
    let symmetry = Symmetry::of_sites(&crystal.structure, &positions.sites);
    let mut states = States::default();
    states.add((0..positions.count()).map(|site| Configuration::vacancy(Location::home(site))), &symmetry);
    let seeds = spans.iter().map(|(span, _)| {
        let (vacancy, neighbour) = (Location::home(span.from), span.end());
        Seed::new(vacancy, neighbour, &[Move { from: neighbour, to: vacancy }])
    });
    Mechanism::new(positions, symmetry, states, seeds).map_err(|_| too_many_jumps())
}

/// The refusal of a species with more sites than the limit.
pub fn too_many_sites() -> Error {
    let message = format!(
        "The primitive cell has more sites of this species than the limit of {}. Give the perfect host, with no \
         vacancy or solute; for a noisy supercell, raise crystal.tolerance.",
        limits::SITES
    );
    Error::too_large("network.species", message)
}

/// The refusal of a cutoff that takes in more jumps than the limit.
pub fn too_many_jumps() -> Error {
    let message =
        format!("It takes in more than the limit of {} jumps in a cell. Shorten it.", limits::JUMPS);
    Error::too_large("network.cutoff", message)
}

impl NetworkForm {
    /// What to say when there is no jump at all.
    pub fn why_no_jumps(&self) -> String {
        format!(
            "No two sites are within {} Å, so there is no network to diffuse on",
            brief(self.given.cutoff)
        )
    }
}

impl Form for NetworkForm {
    fn is_that_of(&self, problem: &Problem) -> bool {
        problem.network.as_ref() == Some(&self.given)
    }

    fn reach(&self, alloy: &Alloy, extent: Extent) -> std::result::Result<Reach, Excess> {
        let wanted = extent.neighbours.filter(|_| extent.shells > 0);
        let pairs = wanted.map(|last| neighbours::pairs_up_to(alloy, last, self.packing)).unwrap_or_default();
        Ok(Reach { shells: extent.shells, pairs, ..Reach::default() })
    }

    fn kind(&self, item: &Item) -> ClassKind {
        match item.role {
            Role::LoneState => ClassKind::VacancySite,
            Role::LoneJump => ClassKind::VacancyJump,
            Role::SoluteSite => ClassKind::SoluteSite,
            Role::Pair => ClassKind::Pair,
            Role::PairJump if item.moves_solute => ClassKind::Exchange,
            Role::PairJump => ClassKind::SoluteJump,
        }
    }

    fn classify(
        &self,
        geometry: &Geometry,
        kind: ClassKind,
        member: &Member,
        path: &dyn Fn() -> String,
    ) -> Result<Place> {
        members::Reader { geometry, given: &self.given, kind, member, path }.classify()
    }

    fn member(&self, geometry: &Geometry, item: &Item, reversed: bool) -> Member {
        members::first_member(geometry, self.kind(item), item, reversed)
    }

    fn labels(&self, geometry: &Geometry, reversed: &[bool]) -> Vec<String> {
        labels::labels(geometry, self, reversed)
    }

    fn state_at(&self, geometry: &Geometry, position: &[f64], path: &dyn Fn() -> String) -> Result<Location> {
        geometry.crystal.site_among(&geometry.graph().centres, &self.given.species, position, path)
    }

    fn path_of_jumps(&self) -> &'static str {
        "network.cutoff"
    }

    fn how_to_connect(&self, geometry: &Geometry, on: &Switches) -> String {
        connecting::advice(geometry, on)
    }

    fn refusal(&self, excess: Excess, extent: Extent) -> Error {
        let found = match excess {
            Excess::Jumps => return too_many_jumps(),
            Excess::Pairs => format!(
                "The interaction takes in more than the limit of {} pair states, or of {} jumps from them.",
                limits::PAIR_STATES,
                limits::PAIR_JUMPS
            ),
            Excess::Unknowns(count) => {
                format!("The Dyson system would have {count} unknowns; the limit is {}.", limits::UNKNOWNS)
            }
        };
        let mend = "Use fewer shells, down to 1, or a shorter cutoff that still joins the sites, and remove the entries \
                    that fall outside.";
        Error::too_large(
            match extent {
                Extent { shells: 2.., .. } => "solute.shells",
                Extent { neighbours: Some(_), .. } => "solute.neighbours",
                _ => "network.cutoff",
            },
            format!("{found} {mend}"),
        )
    }

    fn as_network(&self) -> Option<&NetworkForm> {
        Some(self)
    }
}

impl Geometry {
    /// Whether it is a vacancy in fcc with first-neighbour jumps, so that the names ω0 to ω4 apply.
    pub fn is_five_frequency(&self) -> bool {
        /// Fm-3m.
        const FCC: u32 = 225;
        let graph = self.graph();
        self.form.as_network().is_some()
            && self.crystal.structure.number == FCC
            && graph.state_count() == 1
            && graph.jumps.len() == 12
    }
}
