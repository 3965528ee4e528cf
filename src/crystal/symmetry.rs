//! How the space group acts on a periodic set of nodes.

use nalgebra::{Matrix3, Vector3};

use super::neighbours::Sites;
use super::span::{Location, Span};
use super::structure::Structure;

/// One operation for each element of the point group, the identity first.
#[derive(Clone)]
pub struct Symmetry {
    /// Each operation's integer matrix, which acts on cells.
    pub rotations: Vec<Matrix3<i32>>,
    /// Each operation's Cartesian matrix, which acts on vectors.
    pub cartesian: Vec<Matrix3<f64>>,
    /// For each node of cell 0, where each operation takes it.
    images: Vec<Vec<Location>>,
}

impl Symmetry {
    /// The action on sites that symmetry takes onto each other.
    pub fn of_sites(structure: &Structure, sites: &Sites) -> Self {
        let operations = &structure.operations;
        let images_of = |position: &Vector3<f64>| {
            operations.iter().map(|operation| sites.nearest(&operation.apply(position)).0).collect()
        };
        Self {
            rotations: operations.iter().map(|operation| operation.rotation.map(|x| x as i32)).collect(),
            cartesian: structure.cartesian_rotations(),
            images: sites.positions.iter().map(images_of).collect(),
        }
    }

    /// The same operations, acting on other nodes. `images` says where each takes each node.
    pub fn acting_on(&self, images: Vec<Vec<Location>>) -> Self {
        Self { rotations: self.rotations.clone(), cartesian: self.cartesian.clone(), images }
    }

    /// With some of the operations alone, which must make a group and start with the identity.
    pub fn subgroup(&self, operations: &[usize]) -> Self {
        fn pick<T: Copy>(all: &[T], operations: &[usize]) -> Vec<T> {
            operations.iter().map(|&operation| all[operation]).collect()
        }
        Self {
            rotations: pick(&self.rotations, operations),
            cartesian: pick(&self.cartesian, operations),
            images: self.images.iter().map(|of_node| pick(of_node, operations)).collect(),
        }
    }

    /// The number of operations.
    pub fn order(&self) -> usize {
        self.rotations.len()
    }

    /// Where an operation takes a node of cell 0.
    pub fn node_image(&self, operation: usize, node: usize) -> Location {
        self.images[node][operation]
    }

    /// Where an operation takes a node of any cell.
    pub fn image(&self, operation: usize, location: &Location) -> Location {
        self.node_image(operation, location.node).shifted(&(self.rotations[operation] * location.cell))
    }

    /// Where an operation takes a span.
    pub fn span_image(&self, operation: usize, span: &Span) -> Span {
        Span::between(self.node_image(operation, span.from), self.image(operation, &span.end()))
    }
}
