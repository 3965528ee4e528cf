//! From one member of each class to all the states and jumps of a cell, with the atoms that each jump moves.

use std::sync::Arc;

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use super::configuration::Move;
use super::graph::{Graph, Jump, state_classes};
use super::positions::Positions;
use super::states::States;
use crate::crystal::{Location, Orbits, Sites, Span, Symmetry};
use crate::limits::{self, Excess};
use crate::math::largest;
use crate::math::order::sorted_by_key;

/// A jump in full. Two jumps between the same states that move different atoms are different jumps.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Seed {
    span: Span,
    /// With the first state in cell 0, in the order of [`Move::mapped`].
    moves: Vec<Move>,
}

impl Seed {
    /// The jump by which `moves` take the defect from one state to another.
    pub fn new(start: Location, end: Location, moves: &[Move]) -> Self {
        let moves = Move::mapped(moves, |location| location.shifted(&-start.cell));
        Self { span: Span::between(start, end), moves }
    }

    fn longest_move(&self, positions: &Positions) -> f64 {
        largest(self.moves.iter().map(|own| positions.sites.vector(&Span::between(own.from, own.to)).norm()))
    }

    fn reversed(&self) -> Self {
        Self { span: self.span.reversed(), moves: Move::undone(&self.moves, &self.span.cell) }
    }

    fn image(&self, operation: usize, on_positions: &Symmetry, on_states: &Symmetry) -> Self {
        let start_cell = on_states.node_image(operation, self.span.from).cell;
        Self {
            span: on_states.span_image(operation, &self.span),
            moves: Move::mapped(&self.moves, |end| on_positions.image(operation, end).shifted(&-start_cell)),
        }
    }
}

/// A defect's states and jumps, down to their atoms.
pub struct Mechanism {
    /// Where atoms may be added or missing.
    pub positions: Positions,
    /// How the space group acts on the positions.
    pub symmetry: Symmetry,
    /// The nodes of the graph.
    pub states: States,
    /// The same without the atoms.
    pub graph: Arc<Graph>,
    jumps: Jumps,
}

/// The jumps in the graph's order, and a way to find each.
#[derive(Clone, Default)]
struct Jumps {
    all: Vec<Seed>,
    /// The last jump along each span.
    last_along: FxHashMap<Span, usize>,
    /// For each jump, an earlier one along the same span, if there is one.
    parallel: Vec<Option<usize>>,
}

impl Mechanism {
    /// With a class of jumps for each of the `seeds`, in their order, unless an earlier class holds it.
    ///
    /// `symmetry` acts on the positions.
    pub fn new(
        positions: Positions,
        symmetry: Symmetry,
        states: States,
        seeds: impl IntoIterator<Item = Seed>,
    ) -> Result<Self, Excess> {
        let on_states = symmetry.acting_on(states.images.clone());
        let mut by_class = Jumps::default();
        let mut firsts = Vec::new();
        for seed in seeds {
            if by_class.find(&seed).is_some() {
                continue;
            }
            for operation in 0..symmetry.order() {
                let image = seed.image(operation, &symmetry, &on_states);
                let reverse = image.reversed();
                by_class.add(image);
                by_class.add(reverse);
            }
            if by_class.all.len() > limits::JUMPS {
                return Err(Excess::Jumps);
            }
            firsts.push(seed);
        }
        let mut jumps = Jumps::default();
        for jump in sorted_by_key(&by_class.all, |jump| jump.span.from as i128) {
            jumps.add(jump);
        }
        let graph = jumps.graph(&firsts, &positions, &states, [&symmetry, &on_states]);
        Ok(Self { positions, symmetry, states, graph: Arc::new(graph), jumps })
    }

    /// In a crystal whose every vector is multiplied by `stretch`, and which has only some of the `operations`. States and
    /// jumps keep their numbers.
    pub fn strained(&self, operations: &[usize], stretch: &Matrix3<f64>) -> Self {
        let mut positions = self.positions.clone();
        positions.sites.lattice = stretch * positions.sites.lattice;
        let jump_image = |operation: usize, jump: usize| self.jump_image(operation, jump);
        Self {
            positions,
            symmetry: self.symmetry.subgroup(operations),
            states: self.states.clone(),
            graph: Arc::new(self.graph.strained(operations, stretch, &jump_image)),
            jumps: self.jumps.clone(),
        }
    }

    /// The atoms that a jump moves, when it starts in cell 0.
    pub fn moves(&self, jump: usize) -> &[Move] {
        &self.jumps.all[jump].moves
    }

    /// The furthest that a jump moves an atom, in Å.
    pub fn longest_move(&self, jump: usize) -> f64 {
        self.jumps.all[jump].longest_move(&self.positions)
    }

    /// The index of a jump along a span, if there is one.
    pub fn jump_along(&self, span: &Span) -> Option<usize> {
        self.jumps.last_along.get(span).copied()
    }

    /// The index of a jump, if it is one of them.
    pub fn find_jump(&self, jump: &Seed) -> Option<usize> {
        self.jumps.find(jump)
    }

    /// Where an operation takes a jump.
    pub fn jump_image(&self, operation: usize, jump: usize) -> usize {
        self.jumps.image(operation, jump, [&self.symmetry, &self.graph.symmetry])
    }
}

impl Jumps {
    fn find(&self, jump: &Seed) -> Option<usize> {
        let last = self.last_along.get(&jump.span).copied();
        std::iter::successors(last, |&index| self.parallel[index]).find(|&index| self.all[index] == *jump)
    }

    fn index(&self, jump: &Seed) -> usize {
        self.find(jump).expect("the jumps are closed under symmetry and reversal")
    }

    fn add(&mut self, jump: Seed) {
        if self.find(&jump).is_none() {
            self.parallel.push(self.last_along.insert(jump.span, self.all.len()));
            self.all.push(jump);
        }
    }

    fn image(&self, operation: usize, jump: usize, [on_positions, on_states]: [&Symmetry; 2]) -> usize {
        // Most spans have one jump, and then its atoms need not be looked at.
        let last = self.last_along[&on_states.span_image(operation, &self.all[jump].span)];
        match self.parallel[last] {
            None => last,
            Some(_) => self.index(&self.all[jump].image(operation, on_positions, on_states)),
        }
    }

    /// `symmetries` act on the positions and on the states.
    fn graph(
        &self,
        firsts: &[Seed],
        positions: &Positions,
        states: &States,
        symmetries: [&Symmetry; 2],
    ) -> Graph {
        let symmetry = symmetries[1].clone();
        let centres = Sites {
            positions: states.configurations.iter().map(|own| own.centre(positions)).collect(),
            ..positions.sites
        };
        let without_atoms = |jump: &Seed| Jump {
            span: jump.span,
            displacement: centres.vector(&jump.span),
            reverse: self.index(&jump.reversed()),
        };
        let jumps: Vec<Jump> = self.all.iter().map(without_atoms).collect();
        let jump_classes = Orbits::of_jumps(
            jumps.len(),
            firsts.iter().map(|first| self.index(first)),
            symmetry.order(),
            |operation, jump| self.image(operation, jump, symmetries),
            |jump| jumps[jump].reverse,
        );
        let count = states.count();
        let state_classes = state_classes(&symmetry, count);

        let longest = |jump: &Seed| jump.longest_move(positions).max(centres.vector(&jump.span).norm());
        Graph {
            longest_move: largest(firsts.iter().map(longest)),
            starts: (0..=count).map(|state| jumps.partition_point(|jump| jump.span.from < state)).collect(),
            centres,
            symmetry,
            state_classes,
            jumps,
            jump_classes,
        }
    }
}
