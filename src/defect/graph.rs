//! A defect's states and jumps with the atoms forgotten: a periodic graph whose jumps store their displacement.
//!
//! Expect anything of it. States may share a position, a jump may have no length or end in the state that it started
//! from, two jumps may join the same states, and the graph may fall into nets that interpenetrate.

use std::ops::Range;

use nalgebra::{Matrix3, Vector3};

use crate::crystal::{Nets, Orbits, Sites, Span, Symmetry};

/// A jump in one direction.
#[derive(Clone, Copy)]
pub struct Jump {
    /// From its first state, in cell 0, to its last.
    pub span: Span,
    /// How far the defect's centre moves, in Å.
    pub displacement: Vector3<f64>,
    /// The index of the jump that undoes it, which may be its own.
    pub reverse: usize,
}

/// Which classes a document leaves in existence.
#[derive(Clone, PartialEq)]
pub struct Switches {
    /// For each class of states, whether the lone defect is ever in it.
    pub states: Vec<bool>,
    /// For each class of jumps, whether the lone defect ever makes it.
    pub jumps: Vec<bool>,
}

/// The graph of one cell.
pub struct Graph {
    /// The centre of each state.
    pub centres: Sites,
    /// How the space group acts on the states.
    pub symmetry: Symmetry,
    /// Classes of states.
    pub state_classes: Orbits,
    /// Every jump in both directions, by starting state.
    pub jumps: Vec<Jump>,
    /// Classes of jumps. A jump and its reverse are in one class.
    pub jump_classes: Orbits,
    /// The furthest that the defect or an atom goes in one jump, in Å.
    pub longest_move: f64,
    /// Where each state's jumps start in `jumps`, and then where the last one's end.
    pub(super) starts: Vec<usize>,
}

/// The classes of `count` states, in the order of their first members.
pub(super) fn state_classes(symmetry: &Symmetry, count: usize) -> Orbits {
    Orbits::new(count, 0..count, symmetry.order(), |operation, state| {
        symmetry.node_image(operation, state).node
    })
}

impl Graph {
    /// See [`Mechanism::strained`](super::Mechanism::strained). `jump_image` says where an operation takes a jump.
    pub(super) fn strained(
        &self,
        operations: &[usize],
        stretch: &Matrix3<f64>,
        jump_image: &dyn Fn(usize, usize) -> usize,
    ) -> Self {
        let symmetry = self.symmetry.subgroup(operations);
        let stretched = |jump: &Jump| Jump { displacement: stretch * jump.displacement, ..*jump };
        Self {
            centres: Sites { lattice: stretch * self.centres.lattice, ..self.centres.clone() },
            state_classes: state_classes(&symmetry, self.state_count()),
            jumps: self.jumps.iter().map(stretched).collect(),
            jump_classes: Orbits::of_jumps(
                self.jumps.len(),
                self.jump_classes.members(),
                operations.len(),
                |operation, jump| jump_image(operations[operation], jump),
                |jump| self.jumps[jump].reverse,
            ),
            longest_move: self.longest_move,
            starts: self.starts.clone(),
            symmetry,
        }
    }

    /// The same graph with no symmetry, in which each edge is a class of its own.
    pub fn without_symmetry(&self) -> Self {
        self.strained(&[0], &Matrix3::identity(), &|_, jump| jump)
    }

    /// States in the primitive cell.
    pub fn state_count(&self) -> usize {
        self.centres.positions.len()
    }

    /// Indices of the jumps that start in a state.
    pub fn jumps_from(&self, state: usize) -> Range<usize> {
        self.starts[state]..self.starts[state + 1]
    }

    /// The first member of each class of jumps.
    pub fn distinct_jumps(&self) -> impl Iterator<Item = &Jump> {
        self.jump_classes.classes.iter().map(|class| &self.jumps[class.first])
    }

    /// The jumps of the classes that are on, with their indices.
    pub fn jumps_on<'a>(&'a self, on: &'a Switches) -> impl Iterator<Item = (usize, &'a Jump)> {
        self.jumps.iter().enumerate().filter(|(index, _)| on.jumps[self.jump_classes.class(*index)])
    }

    /// The nets that the jumps which are on make.
    pub fn nets(&self, on: &Switches) -> Nets {
        Nets::new(self.state_count(), self.jumps_on(on).map(|(_, jump)| &jump.span))
            .with_empty_sites(|state| !on.states[self.state_classes.class(state)])
    }
}
