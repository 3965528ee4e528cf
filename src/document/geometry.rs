//! All that follows from a document's crystal, defect and range of interaction, whatever its energies are.

use std::sync::Arc;

use super::catalogue::{Catalogue, Item};
use super::form::Form;
use super::ideal::IdealCrystal;
use super::kinds::{ClassKind, Role};
use super::lists::Entry;
use super::member::Member;
use super::problem::Position;
use super::strained::Strained;
use crate::crystal::{Location, Nets, Orbit, Place};
use crate::defect::{Graph, Switches};
use crate::error::{Code, Error, Result, Warning};
use crate::limits;
use crate::pair::{Alloy, Census, PairSpace};

/// How far out the pairs are worked out. A wider extent changes no result, since what it adds is interpolated.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    /// See [`Reach::shells`](crate::pair::Reach::shells).
    pub shells: usize,
    /// Every pair whose defect is this near, in Å, is in the first shell.
    pub range: Option<f64>,
    /// So is every pair whose vacancy is on a neighbour of the solute up to this one.
    pub neighbours: Option<usize>,
}

pub struct Geometry {
    pub crystal: Arc<IdealCrystal>,
    pub form: Arc<dyn Form>,
    pub alloy: Arc<Alloy>,
    pub census: Census,
    pub extent: Extent,
    pub space: Arc<PairSpace>,
    pub catalogue: Catalogue,
    /// The crystal's too.
    pub warnings: Vec<Warning>,
    /// What it was made from, if it is under a strain. Entries do not name the classes of such a geometry.
    pub strained: Option<Strained>,
}

impl Geometry {
    pub fn new(
        crystal: Arc<IdealCrystal>,
        form: Arc<dyn Form>,
        alloy: Arc<Alloy>,
        extent: Extent,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        let space = form.reach(&alloy, extent).and_then(|reach| PairSpace::new(&alloy, &reach));
        let space = Arc::new(space.map_err(|excess| form.refusal(excess, extent))?);
        let catalogue = Catalogue::new(&alloy, &space);
        Ok(Self {
            census: Census::new(&alloy),
            crystal,
            form,
            alloy,
            extent,
            space,
            catalogue,
            warnings,
            strained: None,
        })
    }

    /// The same defect and solute, worked out to another extent.
    pub fn with_extent(&self, extent: Extent) -> Result<Self> {
        Self::new(self.crystal.clone(), self.form.clone(), self.alloy.clone(), extent, self.warnings.clone())
    }

    pub fn graph(&self) -> &Graph {
        &self.alloy.mechanism.graph
    }

    /// Those of the host, and then those that only the defect has.
    pub fn species_names(&self) -> &[String] {
        self.form.as_defect().map_or(&self.crystal.species, |form| &form.species)
    }

    /// Whether a solute's equations are sure to be past the limit: each class of pairs has one unknown at least.
    pub fn has_too_many_unknowns(&self) -> bool {
        self.space.stars.count() > limits::UNKNOWNS
    }

    /// With every state and jump of the lone defect.
    pub fn all_on(&self) -> Switches {
        let (graph, lone_states) = (self.graph(), self.alloy.lone_state_classes().len());
        Switches {
            states: (0..graph.state_classes.count()).map(|class| class < lone_states).collect(),
            jumps: (0..graph.jump_classes.count())
                .map(|class| class < self.alloy.lone.jump_classes)
                .collect(),
        }
    }

    /// The nets that the jumps which are on make, refused unless each of them spreads in at least so many dimensions:
    /// 1 for Dv, 2 for the rest.
    pub fn connected_nets(&self, on: &Switches, least_dimension: usize) -> Result<Nets> {
        let nets = self.graph().nets(on);
        let found = match (nets.dimension(), self.form.as_network()) {
            (dimension, _) if dimension >= least_dimension => return Ok(nets),
            (_, Some(network)) if self.graph().jumps.is_empty() => network.why_no_jumps(),
            (0, _) => "The jumps leave some sites in closed clusters, so there is no network to diffuse on"
                .to_owned(),
            _ => "The jumps join sites only into chains, which have a Dv and nothing more".to_owned(),
        };
        let message = format!("{found}. {}", self.form.how_to_connect(self, on));
        Err(Error::new(Code::Disconnected, self.form.path_of_jumps(), message))
    }

    /// The centre of a state, as the document would give it.
    pub fn centre(&self, state: &Location) -> Position {
        self.crystal.document_position(&self.graph().centres.position(state))
    }

    /// The list that takes the entry of a class.
    pub fn kind(&self, class: usize) -> ClassKind {
        self.form.kind(&self.catalogue.items[class])
    }

    /// The first member of a class.
    pub fn member(&self, item: &Item) -> Member {
        self.form.member(self, item, false)
    }

    /// The class that an entry names.
    pub fn classify(&self, entry: &Entry) -> Result<Place> {
        self.form.classify(self, entry.kind, &entry.member, &|| entry.path())
    }

    /// The members and the symmetry of a class.
    pub fn orbit(&self, class: usize) -> &Orbit {
        let Item { role, ends, .. } = &self.catalogue.items[class];
        let in_role = class - self.catalogue.first_of(*role);
        match role {
            Role::LoneState => &self.graph().state_classes.classes[in_role],
            Role::LoneJump => &self.graph().jump_classes.classes[in_role],
            Role::SoluteSite => &self.alloy.position_classes.classes[in_role],
            Role::Pair => &self.space.stars.classes[self.space.stars.class(ends[0].node)],
            Role::PairJump => &self.space.jump_classes.classes[in_role],
        }
    }

    /// How far a jump moves an atom at most, or how far a pair's defect is from its solute, in Å.
    pub fn distance(&self, item: &Item) -> Option<f64> {
        match item.jump {
            Some(jump) => Some(self.alloy.mechanism.longest_move(jump)),
            None => {
                item.ends[0].pair.map(|_| self.alloy.separation(&self.space.pairs[item.ends[0].node]).norm())
            }
        }
    }
}
