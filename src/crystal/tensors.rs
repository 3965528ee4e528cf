//! Strains, dipoles and the tensors that they act on, under a point group.
//!
//! A symmetric tensor is held as a vector in *Mandel's form*,
//!
//! ```text
//! (xx, yy, zz, √2 yz, √2 xz, √2 xy)
//! ```
//!
//! Then P:ε is a plain dot product, and a rotation is an orthogonal 6×6 matrix. The order is Voigt's, so people get
//! their form by taking the √2 off.

use std::f64::consts::SQRT_2;

use nalgebra::{Matrix3, Matrix6, SMatrix, Vector6};

use super::orbits::Orbit;
use crate::math::independent::Relations;
use crate::math::row_basis::{Sparse, apply};
use crate::math::snap;

/// A symmetric tensor in Mandel's form.
pub type Mandel = Vector6<f64>;
/// The derivative of any 3×3 tensor by a strain. Element (i, j) is in row i + 3 j, and the columns are in Mandel's form.
pub type Rank4 = SMatrix<f64, 9, 6>;

/// The Cartesian indices of Voigt's six, and then of three more for a tensor that is not symmetric.
pub const VOIGT: [(usize, usize); 9] =
    [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1), (2, 1), (2, 0), (1, 0)];
/// Their names.
pub const COMPONENTS: [&str; 9] = ["xx", "yy", "zz", "yz", "xz", "xy", "zy", "zx", "yx"];
/// The factor of each component in Mandel's form.
pub const MANDEL_FACTORS: [f64; 6] = [1.0, 1.0, 1.0, SQRT_2, SQRT_2, SQRT_2];

/// A smaller element of a projector is a rounded zero.
const ZERO_ELEMENT: f64 = 1e-14;

/// Those of the first `count` Voigt indices that a crystal of some dimension has.
pub fn voigt_indices(count: usize, dimension: usize) -> Vec<usize> {
    (0..count).filter(|&index| VOIGT[index].0.max(VOIGT[index].1) < dimension).collect()
}

/// The symmetric part of a tensor.
pub fn mandel(tensor: &Matrix3<f64>) -> Mandel {
    Mandel::from_fn(|index, _| {
        let (i, j) = VOIGT[index];
        MANDEL_FACTORS[index] * (tensor[(i, j)] + tensor[(j, i)]) / 2.0
    })
}

/// The Voigt index of a symmetric tensor's element.
pub fn voigt_index(i: usize, j: usize) -> usize {
    if i == j { i } else { 6 - i - j }
}

/// The tensor that a vector stands for.
pub fn from_mandel(vector: &Mandel) -> Matrix3<f64> {
    Matrix3::from_fn(|i, j| vector[voigt_index(i, j)] / MANDEL_FACTORS[voigt_index(i, j)])
}

/// The matrix that takes P to R P Rᵀ.
pub fn turning(rotation: &Matrix3<f64>) -> Matrix6<f64> {
    Matrix6::from_fn(|row, column| {
        let ((i, j), (k, l)) = (VOIGT[row], VOIGT[column]);
        let products = rotation[(i, k)] * rotation[(j, l)] + rotation[(i, l)] * rotation[(j, k)];
        match (i == j, k == l) {
            (true, true) => products / 2.0,
            (false, false) => products,
            _ => products / SQRT_2,
        }
    })
}

/// The tensor whose derivative by each component of the strain `column` gives.
pub fn rank4(column: impl Fn(usize) -> Matrix3<f64>) -> Rank4 {
    let columns: [Matrix3<f64>; 6] = std::array::from_fn(column);
    Rank4::from_fn(|row, strain| columns[strain][row])
}

/// The derivative by one component of the strain.
pub fn column_of(tensor: &Rank4, strain: usize) -> Matrix3<f64> {
    Matrix3::from_fn(|i, j| tensor[(i + 3 * j, strain)])
}

/// How a point group acts on symmetric tensors.
pub struct Turnings {
    /// For each operation.
    pub each: Vec<Matrix6<f64>>,
    /// Their mean, which projects onto what the whole group leaves unchanged.
    pub mean: Matrix6<f64>,
}

impl Turnings {
    /// For a group's Cartesian matrices.
    pub fn new(group: &[Matrix3<f64>]) -> Self {
        let each: Vec<Matrix6<f64>> = group
            .iter()
            .map(|rotation| turning(rotation).map(|element| snap(element, ZERO_ELEMENT)))
            .collect();
        Self { mean: each.iter().sum::<Matrix6<f64>>() / each.len() as f64, each }
    }

    /// The projector onto what some operations leave unchanged. They must make a group.
    pub fn mean_over(&self, operations: &[usize]) -> Matrix6<f64> {
        operations.iter().map(|&operation| self.each[operation]).sum::<Matrix6<f64>>()
            / operations.len() as f64
    }

    /// The projector onto the dipoles that a class's first member may have. A jump and its reverse have one saddle, so
    /// an operation that swaps the two counts too.
    pub fn allowed(&self, class: &Orbit) -> Matrix6<f64> {
        let unmoved = self.mean_over(&class.stabiliser);
        class.reversal.map_or(unmoved, |reversal| (unmoved + self.each[reversal] * unmoved) / 2.0)
    }

    /// A projector for a class's first member, as it is for the member that an operation makes of that.
    pub fn carried(&self, projector: &Matrix6<f64>, operation: usize) -> Matrix6<f64> {
        self.each[operation] * projector * self.each[operation].transpose()
    }
}

/// Among the plain components of the symmetric tensors that a projector allows. They are tried in `order`.
pub fn relations(projector: &Matrix6<f64>, order: &[usize]) -> Relations {
    let row =
        |index: usize| projector.row(index).iter().map(|element| element / MANDEL_FACTORS[index]).collect();
    Relations::new((0..6).map(row).collect(), order)
}

/// The places on and above the diagonal of a symmetric matrix in Voigt's form, such as a stiffness.
pub fn voigt_pairs(dimension: usize) -> Vec<(usize, usize)> {
    let indices = voigt_indices(6, dimension);
    indices.iter().flat_map(|&i| indices.iter().filter(move |&&j| i <= j).map(move |&j| (i, j))).collect()
}

/// Among those `pairs`, for a matrix that has a group's symmetry. They are tried in `order`.
pub fn stiffness_relations(turnings: &Turnings, pairs: &[(usize, usize)], order: &[usize]) -> Relations {
    // An element's value in the group's mean of any matrix, as a row over that matrix's elements.
    let row = |&(i, j): &(usize, usize)| {
        let sum: Matrix6<f64> =
            turnings.each.iter().map(|turning| turning.row(i).transpose() * turning.row(j)).sum();
        let divisor = (2 * turnings.each.len()) as f64 * MANDEL_FACTORS[i] * MANDEL_FACTORS[j];
        ((sum + sum.transpose()) / divisor).as_slice().to_vec()
    };
    Relations::new(pairs.iter().map(row).collect(), order)
}

/// The mean over a point group, for derivatives by a strain.
pub struct Rank4Mean {
    /// For each element of the result.
    rows: Vec<Sparse>,
}

impl Rank4Mean {
    /// `turnings` are those of the `group`.
    pub fn new(group: &[Matrix3<f64>], turnings: &Turnings) -> Self {
        let row = |index: usize| {
            let (i, j, strain) = (index % 3, index / 3 % 3, index / 9);
            let mut sum = Rank4::zeros();
            for (rotation, turning) in group.iter().zip(&turnings.each) {
                let of_tensor =
                    SMatrix::<f64, 9, 1>::from_fn(|own, _| rotation[(i, own % 3)] * rotation[(j, own / 3)]);
                sum += of_tensor * turning.row(strain);
            }
            let means = sum.iter().map(|element| snap(element / group.len() as f64, ZERO_ELEMENT));
            means.enumerate().filter(|(_, mean)| *mean != 0.0).collect()
        };
        Self { rows: (0..54).map(row).collect() }
    }

    /// The part of a tensor that has the group's symmetry.
    pub fn of(&self, tensor: &Rank4) -> Rank4 {
        Rank4::from_fn(|row, strain| apply(&self.rows[row + 9 * strain], tensor.as_slice()))
    }

    /// The independent components, each as the Voigt indices of the tensor and of the strain.
    pub fn independent(&self, is_symmetric: bool, dimension: usize) -> Vec<(usize, usize)> {
        let of_tensor = voigt_indices(if is_symmetric { 6 } else { 9 }, dimension);
        let of_strain = voigt_indices(6, dimension);
        let all: Vec<(usize, usize)> = of_tensor
            .iter()
            .flat_map(|&first| of_strain.iter().map(move |&second| (first, second)))
            .collect();
        let row = |&(first, strain): &(usize, usize)| {
            let (i, j) = VOIGT[first];
            let mut row = vec![0.0; self.rows.len()];
            for place in [i + 3 * j, if is_symmetric { j + 3 * i } else { i + 3 * j }] {
                self.rows[place + 9 * strain]
                    .iter()
                    .for_each(|&(column, element)| row[column] += element / 2.0);
            }
            row
        };
        let chosen =
            Relations::new(all.iter().map(row).collect(), &(0..all.len()).collect::<Vec<_>>()).independent;
        (0..all.len()).filter(|index| chosen.contains(index)).map(|index| all[index]).collect()
    }
}
