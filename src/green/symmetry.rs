//! A net's symmetry, as it saves k-points.
//!
//! The sum over one k-point of each class, averaged over the images of a span, is the whole zone's sum for that span.

use nalgebra::Matrix3;

use super::weighted_net::WeightedNet;
use crate::crystal::Span;
use crate::math::chebyshev::combine;
use crate::math::reduction::unimodular_inverse;

/// The operations that take a net onto itself, the identity first.
#[derive(Default)]
pub struct NetSymmetry {
    /// In the net's own coordinates.
    pub rotations: Vec<Matrix3<i32>>,
    /// For each of them, the image of each span that is wanted.
    pub images: Vec<Vec<Span>>,
}

/// Those of them that suit a set of k-points.
pub struct Subgroup {
    /// How each acts on the k-points.
    pub actions: Vec<Matrix3<i32>>,
    /// The images of all the spans under each in turn, in the graph's cell.
    pub images: Vec<Span>,
}

impl NetSymmetry {
    /// The spans that are wanted, in the net's own cell.
    pub fn spans(&self) -> &[Span] {
        &self.images[0]
    }

    /// The rotations in a graph's cell.
    pub fn rotations_in(&self, graph: &WeightedNet) -> Vec<Matrix3<i32>> {
        let inverse = unimodular_inverse(&graph.basis.cast()).map(|x| x as i32);
        self.rotations.iter().map(|rotation| graph.basis * rotation * inverse).collect()
    }

    /// The operations for which `action` gives one.
    pub fn subgroup(
        &self,
        graph: &WeightedNet,
        action: &dyn Fn(&Matrix3<i32>) -> Option<Matrix3<i32>>,
    ) -> Subgroup {
        let mut subgroup = Subgroup { actions: Vec::new(), images: Vec::new() };
        for (rotation, images) in self.rotations_in(graph).iter().zip(&self.images) {
            if let Some(action) = action(rotation) {
                subgroup.actions.push(action);
                subgroup.images.extend(images.iter().map(|span| graph.express(span)));
            }
        }
        subgroup
    }
}

impl Subgroup {
    /// The spans themselves.
    pub fn spans(&self) -> &[Span] {
        &self.images[..self.images.len() / self.actions.len()]
    }

    /// From a number for each image, the mean for each span.
    pub fn average(&self, sums: &[f64]) -> Vec<f64> {
        let share = 1.0 / self.actions.len() as f64;
        combine(sums.chunks_exact(self.spans().len()).map(|of_images| (share, of_images)))
    }
}
