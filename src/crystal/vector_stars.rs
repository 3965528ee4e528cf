//! The paper's vector stars, eq. (80): a basis for the potentials that have the crystal's symmetry.
//!
//! A potential η gives each node a vector, and symmetry demands η(g a) = R_g η(a). So η on one node of a class fixes it
//! on the whole class, and on that node it must be left unchanged by the node's own operations. Each direction that they
//! leave unchanged makes one vector star, and the amount of it in η is one *unknown* of the equations.

use std::ops::Range;

use nalgebra::{Matrix3, Vector3};

use super::channels::Channel;
use super::orbits::{Orbits, Place};
use crate::math::row_basis::{Sparse, merged};

/// The vector stars of some classes of nodes, numbered class by class. Each is a unit vector on every node of its class.
#[derive(Clone)]
pub struct VectorStars {
    /// Each one's value on the first node of its class.
    pub vectors: Vec<Vector3<f64>>,
    starts: Vec<usize>,
}

impl VectorStars {
    /// Those of one channel.
    pub fn new(orbits: &Orbits, channel: &Channel) -> Self {
        let mut vectors = Vec::new();
        let mut starts = vec![0];
        for class in &orbits.classes {
            // The mean of a group's matrices projects onto what they all leave unchanged.
            let sum: Matrix3<f64> =
                class.stabiliser.iter().map(|&operation| channel.rotations[operation]).sum();
            let mut projector = sum / class.stabiliser.len() as f64;
            for _ in 0..projector.trace().round() as usize {
                let vector = projector.column(projector.diagonal().imax()).normalize();
                projector -= vector * vector.transpose();
                vectors.push(vector);
            }
            starts.push(vectors.len());
        }
        Self { vectors, starts }
    }

    /// The number of unknowns.
    pub fn count(&self) -> usize {
        self.vectors.len()
    }

    /// The unknowns of a class.
    pub fn of_class(&self, class: usize) -> Range<usize> {
        self.starts[class]..self.starts[class + 1]
    }

    /// The class of an unknown.
    pub fn class_of(&self, unknown: usize) -> usize {
        self.starts.partition_point(|&start| start <= unknown) - 1
    }

    /// Each unknown of a node's class, with the value of its vector star on that node.
    pub fn at<'a>(
        &'a self,
        node: Place,
        channel: &'a Channel,
    ) -> impl Iterator<Item = (usize, Vector3<f64>)> + 'a {
        self.of_class(node.class)
            .map(move |unknown| (unknown, channel.rotations[node.operation] * self.vectors[unknown]))
    }

    /// The coefficients of the unknowns in one component of η(end) − η(start).
    pub fn difference(&self, [start, end]: [Place; 2], component: usize, channel: &Channel) -> Sparse {
        let terms = |node: Place, sign: f64| {
            self.at(node, channel).map(move |(unknown, value)| (unknown, sign * value[component]))
        };
        merged(terms(start, -1.0).chain(terms(end, 1.0)).collect())
    }
}
