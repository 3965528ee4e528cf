//! The paper's vector stars: a basis for the vector fields that have the crystal's symmetry.

use std::ops::Range;

use nalgebra::{Matrix3, Vector3};

use super::channels::Channel;
use super::orbits::{Orbits, Place};

/// For each class of nodes, one field for each direction that a node's own symmetry leaves unchanged.
/// A field is a unit vector on every node of its class.
#[derive(Clone)]
pub struct VectorStars {
    /// Each field's value on the first node of its class.
    pub vectors: Vec<Vector3<f64>>,
    starts: Vec<usize>,
}

impl VectorStars {
    /// The fields of one channel.
    pub fn new(orbits: &Orbits, channel: &Channel) -> Self {
        let (mut vectors, mut starts) = (Vec::new(), vec![0]);
        for class in &orbits.classes {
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

    /// The number of fields.
    pub fn count(&self) -> usize {
        self.vectors.len()
    }

    /// The fields of a class.
    pub fn of_class(&self, class: usize) -> Range<usize> {
        self.starts[class]..self.starts[class + 1]
    }

    /// Each field that is not zero on a node, with its value there.
    pub fn at<'a>(
        &'a self,
        node: Place,
        channel: &'a Channel,
    ) -> impl Iterator<Item = (usize, Vector3<f64>)> + 'a {
        self.of_class(node.class)
            .map(move |field| (field, channel.rotations[node.operation] * self.vectors[field]))
    }

    /// The coefficients of the fields in one component of (value at `end`) − (value at `start`).
    pub fn difference(
        &self,
        start: Place,
        end: Place,
        component: usize,
        channel: &Channel,
    ) -> Vec<(usize, f64)> {
        let terms = |node: Place, sign: f64| {
            self.at(node, channel).map(move |(field, v)| (field, sign * v[component]))
        };
        crate::math::row_basis::merged(terms(start, -1.0).chain(terms(end, 1.0)).collect())
    }
}
