//! The symmetry of a point that need not be an atom.

use nalgebra::Vector3;

use super::structure::Structure;

/// Points closer than this, in Å, are one point but for rounding.
const SAME_POINT: f64 = 1e-7;
/// A mean over some of a point's operations brings the rest within reach, and the mean over them all is exact.
const MOST_MEANS: usize = 8;

impl Structure {
    /// The nearest point of higher symmetry, if there is one within `distance`, in Å; or else the point itself.
    ///
    /// The mean of a point's images under a group is fixed by that group. An operation that fixes a point within
    /// `distance` moves this one by at most twice that. If the mean over all such operations is too far, fewer are taken.
    pub fn symmetrised(&self, point: &Vector3<f64>, distance: f64) -> Vector3<f64> {
        let mut reach = 2.0 * distance;
        while reach > SAME_POINT {
            let mean = (0..MOST_MEANS).fold(*point, |point, _| self.mean_of_near_images(&point, reach));
            let is_fixed =
                (self.lattice * (self.mean_of_near_images(&mean, reach) - mean)).norm() < SAME_POINT;
            if is_fixed && (self.lattice * (mean - point)).norm() <= distance {
                return mean;
            }
            reach /= 2.0;
        }
        self.mean_of_near_images(point, SAME_POINT)
    }

    fn mean_of_near_images(&self, point: &Vector3<f64>, reach: f64) -> Vector3<f64> {
        let shifts = self.operations.iter().map(|operation| self.offset(&operation.apply(point), point));
        let near: Vec<Vector3<f64>> = shifts.filter(|shift| (self.lattice * shift).norm() <= reach).collect();
        point + near.iter().sum::<Vector3<f64>>() / near.len() as f64
    }

    /// The images of a point that no translation relates, each within cell 0, and the point's own first.
    pub fn orbit(&self, point: &Vector3<f64>) -> Vec<Vector3<f64>> {
        let mut images: Vec<Vector3<f64>> = Vec::new();
        for operation in &self.operations {
            let mut image = operation.apply(point).map(|x| x - (x + SAME_POINT).floor());
            image.rows_mut(self.dimension, 3 - self.dimension).fill(0.0);
            if images.iter().all(|known| (self.lattice * self.offset(&image, known)).norm() > SAME_POINT) {
                images.push(image);
            }
        }
        images
    }

    /// From `origin` to the nearest copy of a point that is close to one, in fractional coordinates.
    fn offset(&self, point: &Vector3<f64>, origin: &Vector3<f64>) -> Vector3<f64> {
        let mut offset = (point - origin).map(|x| x - x.round());
        offset.rows_mut(self.dimension, 3 - self.dimension).fill(0.0);
        offset
    }
}
