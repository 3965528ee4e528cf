//! The rules by which a defect moves a solute. There is only one:
//!
//! ```text
//! the solute is one atom of its species, told apart from the rest, and goes wherever a jump takes that atom.
//! ```
//!
//! So a pair is a state of the defect, in which the solute counts as a host atom, and a mark on one atom. The paper's
//! exchange (its eq. 33) is then a jump that happens to move the marked atom, and a mixed dumbbell is a state that
//! happens to hold it. Neither needs a rule of its own.

use nalgebra::{Matrix3, Vector3};

use crate::crystal::{Location, Orbit, Orbits};
use crate::defect::{Mechanism, Move};

/// A solute in cell 0, and a defect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    /// The solute's position, among the mechanism's.
    pub solute: usize,
    /// The defect's state and cell.
    pub defect: Location,
}

impl Pair {
    /// The pair that a solute and a defect make, wherever they are.
    pub fn of(solute: Location, defect: Location) -> Self {
        Self { solute: solute.node, defect: defect.shifted(&-solute.cell) }
    }

    /// Where the solute is when the defect is in cell 0, as its configuration and its moves are given.
    pub fn solute_from_defect(&self) -> Location {
        Location { node: self.solute, cell: -self.defect.cell }
    }
}

/// How a pair stands to the *sheets*: the copies of the lone defect's graph, one for each site that the solute may sit on.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// The solute is on one of its sites, and the defect is in a state that it has alone.
    OnSheet,
    /// The same, but that state would vacate the solute's site. The sheet has this node, and the real crystal does not.
    /// These are the paper's origin states.
    Hole,
    /// The solute is off its sites, or the defect is in a state that exists only with the solute.
    OffSheet,
}

/// How much of a mechanism the defect has without a solute. The states and classes of jumps after these are those that
/// a document lists only with the solute.
#[derive(Clone, Copy)]
pub struct Lone {
    /// The number of states in a cell.
    pub states: usize,
    /// The number of classes of jumps.
    pub jump_classes: usize,
}

/// A defect, and the species that a solute replaces.
pub struct Alloy {
    /// The defect.
    pub mechanism: Mechanism,
    /// The part of it that needs no solute.
    pub lone: Lone,
    /// `None` if there is no solute, as for carbon in iron.
    pub species: Option<usize>,
    /// The positions that are sites of that species.
    pub solute_sites: Vec<usize>,
    /// Classes of all positions. Those of the solute's sites come first.
    pub position_classes: Orbits,
    /// N, which everything is counted per: the solute's sites in a cell, or all its atoms if there is no solute.
    pub site_count: usize,
}

impl Alloy {
    /// The mechanism's positions must hold every site of `species`.
    pub fn new(mechanism: Mechanism, lone: Lone, species: Option<usize>, atom_count: usize) -> Self {
        let Mechanism { positions, symmetry, .. } = &mechanism;
        let solute_sites: Vec<usize> =
            species.iter().flat_map(|&species| positions.sites_of(species)).collect();
        let position_classes = Orbits::new(
            positions.count(),
            solute_sites.iter().copied().chain(0..positions.count()),
            symmetry.order(),
            |operation, position| symmetry.node_image(operation, position).node,
        );
        let site_count = if species.is_some() { solute_sites.len() } else { atom_count };
        Self { mechanism, lone, species, solute_sites, position_classes, site_count }
    }

    /// See [`Mechanism::strained`].
    pub fn strained(&self, operations: &[usize], stretch: &Matrix3<f64>) -> Self {
        let mechanism = self.mechanism.strained(operations, stretch);
        let jump_classes =
            mechanism.graph.jump_classes.classes.partition_point(|class| self.is_lone_jump(class.first));
        Self::new(mechanism, Lone { jump_classes, ..self.lone }, self.species, self.site_count)
    }

    /// The number of classes of the solute's sites.
    pub fn site_class_count(&self) -> usize {
        self.solute_sites.iter().map(|&site| self.position_classes.class(site) + 1).max().unwrap_or(0)
    }

    /// The classes of the lone defect's states. They come first among the graph's.
    pub fn lone_state_classes(&self) -> &[Orbit] {
        let classes = &self.mechanism.graph.state_classes.classes;
        &classes[..classes.partition_point(|class| class.first < self.lone.states)]
    }

    /// The class of the solute's site, if a position is one.
    pub fn site_class(&self, position: usize) -> Option<usize> {
        let host = self.mechanism.positions.host_species(&Location::home(position));
        (host.is_some() && host == self.species).then(|| self.position_classes.class(position))
    }

    /// Whether the lone defect has a jump.
    pub fn is_lone_jump(&self, jump: usize) -> bool {
        self.mechanism.graph.jump_classes.class(jump) < self.lone.jump_classes
    }

    /// The jumps that the lone defect has from a state. They come first among that state's jumps.
    pub fn lone_jumps_from(&self, state: usize) -> impl Iterator<Item = usize> {
        self.mechanism.graph.jumps_from(state).take_while(|&jump| self.is_lone_jump(jump))
    }

    /// How a pair stands to the sheets.
    pub fn standing(&self, pair: &Pair) -> Standing {
        if pair.defect.node >= self.lone.states || self.site_class(pair.solute).is_none() {
            return Standing::OffSheet;
        }
        let configuration = &self.mechanism.states.configurations[pair.defect.node];
        if configuration.is_vacant(&pair.solute_from_defect()) { Standing::Hole } else { Standing::OnSheet }
    }

    /// The solute's part in a jump from a pair, if it has one.
    pub fn solute_move(&self, pair: &Pair, jump: usize) -> Option<&Move> {
        let solute = pair.solute_from_defect();
        self.mechanism.moves(jump).iter().find(|own| own.from == solute)
    }

    /// The pair that a jump leads to.
    pub fn after(&self, pair: &Pair, jump: usize) -> Pair {
        match self.solute_move(pair, jump) {
            Some(own) => Pair::of(own.to, self.mechanism.graph.jumps[jump].span.end()),
            None => self.after_on_sheet(pair, jump),
        }
    }

    /// The pair that a jump leads to if the solute stays where it is, as it does on a sheet.
    pub fn after_on_sheet(&self, pair: &Pair, jump: usize) -> Pair {
        let end = self.mechanism.graph.jumps[jump].span.end();
        Pair { solute: pair.solute, defect: end.shifted(&pair.defect.cell) }
    }

    /// Where an operation takes a pair.
    pub fn image(&self, operation: usize, pair: &Pair) -> Pair {
        let Mechanism { symmetry, graph, .. } = &self.mechanism;
        Pair::of(symmetry.node_image(operation, pair.solute), graph.symmetry.image(operation, &pair.defect))
    }

    /// The vector from the solute to the defect's centre, in Å.
    pub fn separation(&self, pair: &Pair) -> Vector3<f64> {
        let (positions, centres) = (&self.mechanism.positions.sites, &self.mechanism.graph.centres);
        centres.lattice * (centres.position(&pair.defect) - positions.positions[pair.solute])
    }

    /// The pairs in which a state of the lone defect holds the solute, or vacates its site.
    pub fn touching_pairs(&self) -> impl Iterator<Item = Pair> {
        let lone_states = self.mechanism.states.configurations[..self.lone.states].iter().enumerate();
        lone_states.flat_map(move |(state, configuration)| {
            let of_species = configuration.differences().iter().filter(move |difference| {
                difference.added.or(self.mechanism.positions.host_species(&difference.at)) == self.species
            });
            of_species.map(move |difference| Pair::of(difference.at, Location::home(state)))
        })
    }

    /// For each atom of the solute's species that a jump moves, the pair in which that atom is the solute.
    pub fn pushed_pairs(&self, jump: usize) -> impl Iterator<Item = Pair> {
        let Mechanism { positions, states, graph, .. } = &self.mechanism;
        let state = graph.jumps[jump].span.from;
        let is_of_species =
            move |own: &&Move| states.configurations[state].species_at(&own.from, positions) == self.species;
        let moves = self.mechanism.moves(jump).iter().filter(is_of_species);
        moves.map(move |own| Pair::of(own.from, Location::home(state)))
    }
}
