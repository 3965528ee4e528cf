//! Solves one channel's network in units and a frame where every entry keeps its relative accuracy.
//!
//! The first three columns are the solute's right-hand sides, and the last three the vacancy's.

use nalgebra::{Matrix3, Matrix6, Vector3};

use crate::crystal::Channel;
use crate::math::least_squares::{Columns, Coupling, LeastSquares, Minimum};
use crate::math::row_basis::{RowBasis, Sparse};
use crate::math::{largest, snap};

/// Where each species' columns start.
pub const SOLUTE: usize = 0;
/// See [`SOLUTE`].
pub const VACANCY: usize = 3;

/// A sum of jump vectors shorter than this part of the longest is a closed loop.
const CLOSED_LOOP: f64 = 1e-12;
/// Stands for ln 0 where −∞ would make a NaN.
const LN_NOTHING: f64 = -1e18;

/// One component of a displacement, for each right-hand side of each species.
pub fn displacement(
    channel: &Channel,
    component: usize,
    solute: &Vector3<f64>,
    vacancy: &Vector3<f64>,
) -> Columns {
    let mut columns = Columns::zeros();
    for (side, map) in channel.maps.iter().enumerate() {
        columns[SOLUTE + side] = (map * solute)[component];
        columns[VACANCY + side] = (map * vacancy)[component];
    }
    columns
}

/// The block of a bilinear form that joins two species.
pub fn block(form: &Matrix6<f64>, rows: usize, columns: usize) -> Matrix3<f64> {
    form.fixed_view::<3, 3>(rows, columns).into()
}

/// Whose right-hand sides are turned into the solute's graded frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    /// They are not directions that may be rotated among themselves.
    Neither,
    /// The vacancy's stay Cartesian.
    Solute,
    /// As drag needs, which divides one species' column by the other's.
    Both,
}

/// A current I that is driven through the network whatever its potentials η are. It costs −2 I · (offset + terms · η).
pub struct Source {
    /// Where it enters and leaves, over the unknowns.
    pub terms: Sparse,
    /// In Å.
    pub offset: Columns,
    /// I is a conductance times this displacement, in Å and in the frame that the vacancy's columns will have.
    pub step: Columns,
    /// ln of that conductance.
    pub ln_conductance: f64,
}

/// What is to be minimised.
pub struct Task<'a> {
    /// ln of each row's weight.
    pub ln_weights: &'a [f64],
    /// Each row's displacement, in Å.
    pub offsets: &'a [Columns],
    /// The longest jump, in Å.
    pub length: f64,
    /// The stiffness of the first rows relative to their weights, and the force on each over its weight, in Å.
    pub coupling: Coupling<'a>,
    /// They become pulls on basis rows, so with any of them the coupling must take in every row.
    pub sources: &'a [Source],
    /// Whose right-hand sides are turned.
    pub turn: Turn,
}

impl<'a> Task<'a> {
    /// Plain rows, with nothing turned.
    pub fn new(ln_weights: &'a [f64], offsets: &'a [Columns], length: f64) -> Self {
        Self { ln_weights, offsets, length, coupling: Coupling::NONE, sources: &[], turn: Turn::Neither }
    }

    /// The middle of the range of ln weight.
    fn middle(&self) -> f64 {
        let finite = self.ln_weights.iter().copied().filter(|ln_weight| ln_weight.is_finite());
        let range = finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        range.map_or(0.0, |(low, high)| (low + high) / 2.0)
    }
}

/// A minimum, with what turns it back into physical numbers.
pub struct Graded {
    /// In the frames, and in each species' unit.
    pub minimum: Minimum,
    /// The sum of the sizes of the terms in each pull, likewise.
    pub pull_sizes: Vec<Columns>,
    /// The same for what the sources add to the minimum outright.
    pub source_size: Matrix6<f64>,
    /// Its rows are the directions from the solute's fastest to its slowest.
    pub frame: Matrix3<f64>,
    /// That, or the identity.
    pub vacancy_frame: Matrix3<f64>,
    /// ln of the unit of the solute's block and of the vacancy's.
    pub ln_units: [f64; 2],
    /// √weight of each row, up to a common factor.
    roots: Vec<f64>,
    /// What each species' weighted displacements were divided by.
    scales: [f64; 2],
}

impl Graded {
    /// Minimises, and gives the basis that it used.
    pub fn new<'a>(system: &'a mut LeastSquares, task: Task) -> (Self, &'a RowBasis) {
        let middle = task.middle();
        let root = |ln_weight: f64| ((ln_weight - middle) / 2.0).exp();
        let roots: Vec<f64> = task.ln_weights.iter().map(|&ln_weight| root(ln_weight)).collect();
        let (basis, noise) = (system.basis(task.ln_weights), CLOSED_LOOP * task.length);
        let (mut cycles, mut pulls) = (basis.cycles(task.offsets, noise), task.coupling.pulls.to_vec());

        let mut frames = [Matrix3::identity(); 2];
        if task.turn != Turn::Neither {
            frames[..if task.turn == Turn::Both { 2 } else { 1 }].fill(graded_frame(&cycles, &roots, noise));
        }
        let turn = each_species(&frames[0], &frames[1]);
        let turned = |cycle: Columns| (turn * cycle).map(|value| snap(value, noise));
        if task.turn != Turn::Neither {
            cycles.iter_mut().for_each(|cycle| *cycle = turned(*cycle));
            pulls.iter_mut().for_each(|pull| *pull = turn * *pull);
        }
        for rows in [&mut cycles, &mut pulls] {
            rows.iter_mut().zip(&roots).for_each(|(row, root)| *row *= *root);
        }

        // A source pulls on the basis rows that its current must cross, and on no others: coefficients that cancel are
        // snapped before they meet a current, so a fast one leaves no rounding on a row that only slow jumps hold.
        let mut pull_sizes: Vec<Columns> = pulls.iter().map(Columns::abs).collect();
        let mut outright = Vec::new();
        for source in task.sources {
            let own_root = root(source.ln_conductance);
            let mut cycle = source.offset;
            for (slot, coefficient) in basis.over_chosen(&source.terms) {
                let row = basis.chosen[slot];
                let pull = source.step * (coefficient * own_root) * (own_root / roots[row]);
                pulls[row] += pull;
                pull_sizes[row] += pull.abs();
                cycle -= task.offsets[row] * coefficient;
            }
            outright.push([source.step * own_root, turned(cycle) * own_root]);
        }

        let sizes = [SOLUTE, VACANCY].map(|species| {
            let rows = cycles.iter().chain(&pulls).chain(outright.iter().map(|[current, _]| current));
            largest(rows.map(|row| row.fixed_rows::<3>(species).amax()))
        });
        let scales = sizes.map(|size| if size > 0.0 { size } else { 1.0 });
        let units = Columns::from_fn(|column, _| scales[column / 3]);
        for rows in [&mut cycles[..], &mut pulls, &mut pull_sizes, outright.as_flattened_mut()] {
            rows.iter_mut().for_each(|row| row.component_div_assign(&units));
        }
        let mut minimum = basis.minimise(&roots, &cycles, &Coupling { pulls: &pulls, ..task.coupling });
        let mut source_size = Matrix6::zeros();
        for [current, cycle] in outright {
            let product = current * cycle.transpose();
            minimum.value -= product + product.transpose();
            source_size += product.abs();
        }
        let ln_units = sizes.map(|size| (middle + 2.0 * size.ln()).max(LN_NOTHING));
        let [frame, vacancy_frame] = frames;
        (Self { minimum, pull_sizes, source_size, frame, vacancy_frame, ln_units, roots, scales }, basis)
    }

    /// A row's residual in Å: its displacement between the relaxed positions. Zero if it has no weight.
    pub fn step(&self, row: usize) -> Columns {
        let (residual, root) = (&self.minimum.residuals[row], self.roots[row]);
        Columns::from_fn(
            |column, _| if root > 0.0 { residual[column] * self.scales[column / 3] / root } else { 0.0 },
        )
    }

    /// Some rows' part of the minimum, which is its derivative by the logarithm of their weight.
    pub fn share(&self, rows: std::ops::Range<usize>) -> Matrix6<f64> {
        self.minimum.residuals[rows].iter().map(|residual| residual * residual.transpose()).sum()
    }

    /// The solute-vacancy block of a form, in the solute's unit.
    pub fn coupling(&self, form: &Matrix6<f64>) -> Matrix3<f64> {
        block(form, SOLUTE, VACANCY) * self.scales[1] / self.scales[0]
    }

    /// A matrix in the solute's frame, turned back to the channel's own right-hand sides.
    pub fn unturned(&self, matrix: &Matrix3<f64>) -> Matrix3<f64> {
        self.frame.tr_mul(matrix) * self.frame
    }
}

/// A matrix for each species' columns.
pub fn each_species(solute: &Matrix3<f64>, vacancy: &Matrix3<f64>) -> Matrix6<f64> {
    Matrix6::from_fn(|i, j| if i / 3 == j / 3 { [solute, vacancy][i / 3][(i % 3, j % 3)] } else { 0.0 })
}

/// Pivoted Gram-Schmidt on the solute's weighted cycles. A slow direction gets exact zeros from every faster cycle.
fn graded_frame(cycles: &[Columns], roots: &[f64], noise: f64) -> Matrix3<f64> {
    let mut axes: Vec<Vector3<f64>> = Vec::new();
    while axes.len() < 2 {
        let across =
            |vector: Vector3<f64>| axes.iter().fold(vector, |rest, axis| rest - axis * axis.dot(&rest));
        let rests = cycles.iter().map(|cycle| across(cycle.xyz()).map(|value| snap(value, noise)));
        let sized =
            rests.zip(roots).map(|(rest, root)| (root * rest.amax(), rest)).filter(|rest| rest.0 > 0.0);
        let spare = (0..3).map(|axis| across(Vector3::ith(axis, 1.0))).find(|rest| rest.norm() > 0.5);
        let next = sized.max_by(|a, b| a.0.total_cmp(&b.0)).map(|rest| rest.1).or(spare).unwrap_or_default();
        axes.push(across(next).normalize());
    }
    Matrix3::from_columns(&[axes[0], axes[1], axes[0].cross(&axes[1])])
        .transpose()
        .map(|value| snap(value, 1e-14))
}

/// The inverse of a symmetric matrix in a graded frame, on the directions where it is not zero, and their number.
pub fn graded_inverse(matrix: &Matrix3<f64>) -> (Matrix3<f64>, usize) {
    let scales = matrix.diagonal().map(|value| if value > 1e-290 { value.sqrt().recip() } else { 0.0 });
    let balanced = Matrix3::from_fn(|i, j| if i == j { 1.0 } else { matrix[(i, j)] * scales[i] * scales[j] });
    let inverse = balanced.try_inverse().unwrap_or_default();
    let rank = scales.iter().filter(|&&scale| scale > 0.0).count();
    (Matrix3::from_fn(|i, j| inverse[(i, j)] * scales[i] * scales[j]), rank)
}
