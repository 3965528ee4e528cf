//! The form of version 2: any defect, given by one member of each class of its states and jumps.

mod building;
mod doubts;
mod labels;
mod members;
pub mod places;
mod reach;
mod reading;
mod shapes;

use std::borrow::Cow;

pub use self::building::geometry;
use self::places::Places;
use self::reading::Reader;
use super::catalogue::Item;
use super::form::Form;
use super::geometry::{Extent, Geometry};
use super::kinds::{ClassKind, Role};
use super::lists;
use super::member::Member;
use super::problem::Problem;
use super::settings::brief;
use super::states::State;
use crate::crystal::{Location, Place, Sites};
use crate::defect::Switches;
use crate::error::{Error, Result};
use crate::limits::{self, Excess};
use crate::pair::{Alloy, Pair, Reach};

/// The mechanism is the closure of the listed members under symmetry.
pub struct DefectForm {
    shape: Shape,
    /// Those of the host, and then those that only the defect has.
    pub species: Vec<String>,
    /// The pairs that `solute.states` lists.
    pairs: Vec<Pair>,
    /// The jumps that `solute.jumps` lists, each as a pair and a jump of the graph.
    jumps: Vec<(Pair, usize)>,
}

/// All of a document's defect and solute but their numbers.
#[derive(PartialEq)]
struct Shape {
    members: Vec<(ClassKind, Member)>,
    /// `None` if there is no `solute`.
    replaces: Option<Option<String>>,
}

impl Shape {
    fn of(problem: &Problem) -> Self {
        let entries = lists::all(problem).filter(|entry| entry.kind != ClassKind::SoluteSite);
        Self {
            members: entries.map(|entry| (entry.kind, entry.member)).collect(),
            replaces: problem.solute.as_ref().map(|solute| solute.replaces.clone()),
        }
    }
}

impl DefectForm {
    /// The positions and species of its `geometry`.
    pub fn places<'a>(&'a self, geometry: &'a Geometry) -> Places<'a> {
        Places {
            crystal: &geometry.crystal,
            positions: Cow::Borrowed(&geometry.alloy.mechanism.positions),
            species: Cow::Borrowed(&self.species),
        }
    }

    /// A state of the lone defect, as the document would give it.
    pub fn state(&self, geometry: &Geometry, state: &Location) -> State {
        self.places(geometry).state(&geometry.alloy.mechanism.states.at(state), None)
    }

    /// The lone defect's state and cell, from what differs from the perfect crystal.
    pub fn state_named(
        &self,
        geometry: &Geometry,
        state: &State,
        path: &dyn Fn() -> String,
    ) -> Result<Location> {
        let mut reader = Reader { places: &mut self.places(geometry), solute_species: None, path };
        let configuration = reader.read(&Member::of_state(state.clone()))?.start.configuration;
        let found = geometry.alloy.mechanism.states.find(&configuration);
        found.filter(|state| state.node < geometry.alloy.lone.states).ok_or_else(|| {
            Error::invalid(path(), "The defect has no such state. Give an image of one in defect.states.")
        })
    }
}

impl Form for DefectForm {
    fn is_that_of(&self, problem: &Problem) -> bool {
        problem.defect.is_some() && self.shape == Shape::of(problem)
    }

    fn reach(
        &self,
        alloy: &Alloy,
        Extent { shells, range, .. }: Extent,
    ) -> std::result::Result<Reach, Excess> {
        let mut pairs = self.pairs.clone();
        if alloy.species.is_some() {
            pairs.append(&mut reach::nearest_pairs(alloy));
            pairs.append(&mut range.map_or(Ok(Vec::new()), |range| reach::pairs_within(alloy, range))?);
        }
        Ok(Reach { shells, pairs, jumps: self.jumps.clone() })
    }

    fn kind(&self, item: &Item) -> ClassKind {
        match item.role {
            Role::LoneState => ClassKind::DefectState,
            Role::LoneJump => ClassKind::DefectJump,
            Role::SoluteSite => ClassKind::SoluteSite,
            Role::Pair => ClassKind::SoluteState,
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
        members::classify(geometry, self.places(geometry), kind, member, path)
    }

    fn member(&self, geometry: &Geometry, item: &Item, reversed: bool) -> Member {
        members::first_member(geometry, &self.places(geometry), item, reversed)
    }

    fn labels(&self, geometry: &Geometry, reversed: &[bool]) -> Vec<String> {
        labels::labels(geometry, &self.places(geometry), reversed)
    }

    fn state_at(&self, geometry: &Geometry, position: &[f64], path: &dyn Fn() -> String) -> Result<Location> {
        let all = &geometry.graph().centres;
        let centres = Sites { positions: all.positions[..geometry.alloy.lone.states].to_vec(), ..*all };
        let state = geometry.crystal.site_among(&centres, "defect", position, path)?;
        let mut sharing = 0;
        centres.around(&centres.positions[state.node], geometry.crystal.naming_distance(), |_, _, _| {
            sharing += 1
        });
        if sharing > 1 {
            let message = format!(
                "{sharing} states have their centre here. Give one of them, by its `vacant` and `atoms`."
            );
            return Err(Error::invalid(path(), message));
        }
        Ok(state)
    }

    fn path_of_jumps(&self) -> &'static str {
        ClassKind::DefectJump.list()
    }

    fn how_to_connect(&self, geometry: &Geometry, on: &Switches) -> String {
        let graph = geometry.graph();
        let is_stranded = |&class: &usize| {
            let state = graph.state_classes.classes[class].first;
            on.states[class] && graph.jumps_from(state).all(|jump| !on.jumps[graph.jump_classes.class(jump)])
        };
        match (0..on.states.len()).find(is_stranded) {
            Some(class) => {
                let state = geometry.member(&geometry.catalogue.items[class]).state();
                format!("No jump leaves the state with {}: add one, or remove the state.", super::spelling::state_text(&state))
            }
            None if *on != geometry.all_on() => {
                "Add a jump that leads out of them, or restore one that a `frequency` or `prefactor` of 0 removes.".into()
            }
            None => "Add a jump that leads out of them.".into(),
        }
    }

    fn refusal(&self, excess: Excess, extent: Extent) -> Error {
        let found = match excess {
            Excess::Jumps => return building::too_many_jumps(),
            Excess::Pairs => format!(
                "The solute and the defect have more than the limit of {} states together, or of {} jumps from them.",
                limits::PAIR_STATES,
                limits::PAIR_JUMPS
            ),
            Excess::Unknowns(count) => {
                format!("The Dyson system would have {count} unknowns; the limit is {}.", limits::UNKNOWNS)
            }
        };
        match extent.range {
            Some(range) => {
                Error::too_large("solute.range", format!("{found} Give less than {} Å.", brief(range)))
            }
            None => Error::too_large(
                "defect",
                format!("{found} List fewer states and jumps, the furthest first."),
            ),
        }
    }

    fn as_defect(&self) -> Option<&DefectForm> {
        Some(self)
    }
}
