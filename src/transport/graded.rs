//! Minimises Σ w (d + Δη)² for both species at once, so that every element of the result keeps its relative accuracy.
//!
//! Three things stand in the way, and each has its mend.
//!
//! 1. The weights w may differ by hundreds of powers of ten. So the unknowns are the voltages across a maximum spanning
//!    tree ([`RowBasis`]), and each other edge is left with its *cycle*: the sum of d around the loop that it closes.
//! 2. The solute may be far slower than the defect. So each species gets a unit of its own.
//! 3. The solute may be far slower along one direction than another, and that direction need not be an axis. So the
//!    right-hand sides are turned into a *graded* frame, which runs from the fastest direction to the slowest. A fast
//!    cycle then has an exact zero in each slower column, and leaves no rounding there.
//!
//! The first takes the place of the paper's separate formulas for a fast exchange, eqs. (88) to (92).

use nalgebra::{Matrix3, Matrix6, Vector3};

use crate::crystal::Channel;
use crate::math::least_squares::{Columns, Coupling, LeastSquares, Minimum};
use crate::math::row_basis::{RowBasis, Sparse};
use crate::math::{largest, snap};

/// The first of the solute's three columns, one for each right-hand side.
pub const SOLUTE: usize = 0;
/// The first of the defect's three columns.
pub const DEFECT: usize = 3;

/// A sum of displacements shorter than this part of the longest is a closed loop.
const CLOSED_LOOP: f64 = 1e-12;
/// Stands for ln 0 where −∞ would make a NaN.
const LN_NOTHING: f64 = -1e18;
/// A cosine between a graded frame and the axes is a rounded zero below this.
const ZERO_COSINE: f64 = 1e-14;
/// A diagonal element below this, in its species' unit, has no inverse that a double could hold.
const LEAST_INVERTIBLE: f64 = 1e-290;

/// One value for each species.
#[derive(Clone, Copy)]
pub struct BySpecies<T> {
    /// The solute's.
    pub solute: T,
    /// The defect's.
    pub defect: T,
}

impl BySpecies<f64> {
    fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { solute: change(self.solute), defect: change(self.defect) }
    }

    /// Each species' value in each of its columns.
    fn in_columns(&self) -> Columns {
        Columns::from_fn(|column, _| if column < DEFECT { self.solute } else { self.defect })
    }
}

/// One component of a displacement, for each right-hand side of each species.
pub fn displacement(
    channel: &Channel,
    component: usize,
    solute: &Vector3<f64>,
    defect: &Vector3<f64>,
) -> Columns {
    let mut columns = Columns::zeros();
    for (side, map) in channel.maps.iter().enumerate() {
        columns[SOLUTE + side] = (map * solute)[component];
        columns[DEFECT + side] = (map * defect)[component];
    }
    columns
}

/// The block of a bilinear form that joins two species, given as [`SOLUTE`] or [`DEFECT`].
pub fn block(form: &Matrix6<f64>, rows: usize, columns: usize) -> Matrix3<f64> {
    form.fixed_view::<3, 3>(rows, columns).into()
}

/// The matrix that acts on each species' columns with a matrix of its own.
pub fn each_species(solute: &Matrix3<f64>, defect: &Matrix3<f64>) -> Matrix6<f64> {
    let mut both = Matrix6::zeros();
    both.fixed_view_mut::<3, 3>(SOLUTE, SOLUTE).copy_from(solute);
    both.fixed_view_mut::<3, 3>(DEFECT, DEFECT).copy_from(defect);
    both
}

/// Whose right-hand sides are turned into the solute's graded frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    /// Nobody's, since they are not directions that may be rotated among themselves.
    Neither,
    /// The solute's, while the defect's stay Cartesian.
    Solute,
    /// Those of both, as drag needs, which divides one species' column by the other's.
    Both,
}

/// A current I that is driven through the circuit whatever its potentials η are. It costs −2 I · (offset + terms · η).
pub struct Source {
    /// Where it enters and leaves, over the unknowns.
    pub terms: Sparse,
    /// The voltage that it meets when η is zero, in Å.
    pub offset: Columns,
    /// I is a conductance times this displacement, in Å and in the frame that the defect's columns will have.
    pub step: Columns,
    /// ln of that conductance.
    pub ln_conductance: f64,
}

/// What is to be minimised.
pub struct Minimisation<'a> {
    /// ln of each row's weight.
    pub ln_weights: &'a [f64],
    /// Each row's displacement, in Å.
    pub offsets: &'a [Columns],
    /// The longest displacement of any jump, in Å.
    pub longest_move: f64,
    /// The admittance of the first rows relative to their weights, and the current into each over its weight, in Å.
    pub coupling: Coupling<'a>,
    /// They become currents into rows of the tree, so with any of them the coupling must take in every row.
    pub sources: &'a [Source],
    /// Whose right-hand sides are turned.
    pub turn: Turn,
}

impl<'a> Minimisation<'a> {
    /// Plain rows, with nothing turned.
    pub fn new(ln_weights: &'a [f64], offsets: &'a [Columns], longest_move: f64) -> Self {
        Self {
            ln_weights,
            offsets,
            longest_move,
            coupling: Coupling::NONE,
            sources: &[],
            turn: Turn::Neither,
        }
    }

    /// The middle of the range of ln weight. Measured from there, the roots of the weights are sure to fit in a double.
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
    /// For each coupled row, the sum of the sizes of the terms in its current, in the same frames and units.
    pub current_sizes: Vec<Columns>,
    /// The sum of the sizes of the terms that the sources add to the minimum outright.
    pub source_size: Matrix6<f64>,
    /// The rows of the solute's run from its fastest direction to its slowest. The defect has the same, or the identity.
    pub frames: BySpecies<Matrix3<f64>>,
    /// ln of the unit of each species' block.
    pub ln_units: BySpecies<f64>,
    /// √weight of each row, up to a common factor.
    roots: Vec<f64>,
    /// What each species' weighted displacements were divided by.
    scales: BySpecies<f64>,
}

/// The right-hand sides. Each number in them is a displacement times the root of a weight.
struct RightHandSides {
    /// For each row.
    cycles: Vec<Columns>,
    /// For each coupled row.
    currents: Vec<Columns>,
    current_sizes: Vec<Columns>,
    /// For each source: its current, and the voltage that this meets around the tree. Their product needs no unknown.
    outright: Vec<[Columns; 2]>,
}

impl Graded {
    /// Minimises, and gives the spanning tree that it used.
    pub fn new<'a>(system: &'a mut LeastSquares, task: Minimisation) -> (Self, &'a RowBasis) {
        let middle = task.middle();
        let root = |ln_weight: f64| ((ln_weight - middle) / 2.0).exp();
        let roots: Vec<f64> = task.ln_weights.iter().map(|&ln_weight| root(ln_weight)).collect();
        let tree = system.basis(task.ln_weights);
        let noise = CLOSED_LOOP * task.longest_move;
        let cycles = tree.cycles(task.offsets, noise);

        let identity = Matrix3::identity();
        let of_solute =
            if task.turn == Turn::Neither { identity } else { graded_frame(&cycles, &roots, noise) };
        let frames = BySpecies {
            solute: of_solute,
            defect: if task.turn == Turn::Both { of_solute } else { identity },
        };
        let turn = each_species(&frames.solute, &frames.defect);
        let turned_cycle = |cycle: Columns| (turn * cycle).map(|value| snap(value, noise));

        let mut sides = RightHandSides::new(cycles, task.coupling.currents.to_vec());
        if task.turn != Turn::Neither {
            sides.cycles.iter_mut().for_each(|cycle| *cycle = turned_cycle(*cycle));
            sides.currents.iter_mut().for_each(|current| *current = turn * *current);
        }
        sides.weigh(&roots);
        for source in task.sources {
            let own_root = root(source.ln_conductance);
            let cycle = sides.add_source(source, own_root, tree, &roots, task.offsets);
            sides.outright.push([source.step * own_root, turned_cycle(cycle) * own_root]);
        }
        let sizes = BySpecies { solute: sides.largest(SOLUTE), defect: sides.largest(DEFECT) };
        let scales = sizes.map(|size| if size > 0.0 { size } else { 1.0 });
        sides.divide(&scales.in_columns());

        let coupling = Coupling { currents: &sides.currents, ..task.coupling };
        let mut minimum = tree.minimise(&roots, &sides.cycles, &coupling);
        let mut source_size = Matrix6::zeros();
        for [current, voltage] in sides.outright {
            let power = current * voltage.transpose();
            minimum.value -= power + power.transpose();
            source_size += power.abs();
        }
        let ln_units = sizes.map(|size| (middle + 2.0 * size.ln()).max(LN_NOTHING));
        (
            Self {
                minimum,
                current_sizes: sides.current_sizes,
                source_size,
                frames,
                ln_units,
                roots,
                scales,
            },
            tree,
        )
    }

    /// d + Δη for a row, in Å. Zero if it has no weight.
    pub fn step(&self, row: usize) -> Columns {
        if self.roots[row] > 0.0 {
            self.minimum.residuals[row].component_mul(&self.scales.in_columns()) / self.roots[row]
        } else {
            Columns::zeros()
        }
    }

    /// Some rows' part of the minimum. As the minimum is stationary in η, that is its derivative by ln of their weight.
    pub fn share(&self, rows: std::ops::Range<usize>) -> Matrix6<f64> {
        self.minimum.residuals[rows].iter().map(|residual| residual * residual.transpose()).sum()
    }

    /// The solute-defect block of a form, in the solute's unit.
    pub fn coupling(&self, form: &Matrix6<f64>) -> Matrix3<f64> {
        block(form, SOLUTE, DEFECT) * self.scales.defect / self.scales.solute
    }

    /// A matrix in the solute's frame, turned back to the channel's own right-hand sides.
    pub fn unturned(&self, matrix: &Matrix3<f64>) -> Matrix3<f64> {
        self.frames.solute.tr_mul(matrix) * self.frames.solute
    }
}

impl RightHandSides {
    fn new(cycles: Vec<Columns>, currents: Vec<Columns>) -> Self {
        Self { cycles, currents, current_sizes: Vec::new(), outright: Vec::new() }
    }

    /// Multiplies each row by the root of its weight.
    fn weigh(&mut self, roots: &[f64]) {
        for rows in [&mut self.cycles, &mut self.currents] {
            rows.iter_mut().zip(roots).for_each(|(row, root)| *row *= *root);
        }
        self.current_sizes = self.currents.iter().map(Columns::abs).collect();
    }

    /// Feeds a source into the rows of the tree that its current must cross, and gives the cycle that is left of it.
    ///
    /// Coefficients that cancel are made exact zeros before they meet a current, so a fast source leaves no rounding on a
    /// row that only slow jumps hold.
    fn add_source(
        &mut self,
        source: &Source,
        own_root: f64,
        tree: &RowBasis,
        roots: &[f64],
        offsets: &[Columns],
    ) -> Columns {
        let mut cycle = source.offset;
        for (slot, coefficient) in tree.over_chosen(&source.terms) {
            let row = tree.chosen[slot];
            let current = source.step * (coefficient * own_root) * (own_root / roots[row]);
            self.currents[row] += current;
            self.current_sizes[row] += current.abs();
            cycle -= offsets[row] * coefficient;
        }
        cycle
    }

    /// The largest number in one species' columns.
    fn largest(&self, species: usize) -> f64 {
        let rows =
            self.cycles.iter().chain(&self.currents).chain(self.outright.iter().map(|[current, _]| current));
        largest(rows.map(|row| row.fixed_rows::<3>(species).amax()))
    }

    fn divide(&mut self, units: &Columns) {
        for rows in [
            &mut self.cycles[..],
            &mut self.currents,
            &mut self.current_sizes,
            self.outright.as_flattened_mut(),
        ] {
            rows.iter_mut().for_each(|row| row.component_div_assign(units));
        }
    }
}

/// Gram-Schmidt on the solute's cycles, the heaviest first: each axis is what is left of the cycle that carries most
/// across the axes so far. Where no cycle has anything left, any perpendicular will do.
fn graded_frame(cycles: &[Columns], roots: &[f64], noise: f64) -> Matrix3<f64> {
    let mut axes: Vec<Vector3<f64>> = Vec::new();
    while axes.len() < 2 {
        let across =
            |vector: Vector3<f64>| axes.iter().fold(vector, |rest, axis| rest - axis * axis.dot(&rest));
        let rests = cycles.iter().map(|cycle| across(cycle.xyz()).map(|value| snap(value, noise)));
        let weighed =
            rests.zip(roots).map(|(rest, root)| (root * rest.amax(), rest)).filter(|(size, _)| *size > 0.0);
        let heaviest = weighed.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, rest)| rest);
        let spare = (0..3).map(|axis| across(Vector3::ith(axis, 1.0))).find(|rest| rest.norm() > 0.5);
        axes.push(across(heaviest.or(spare).unwrap_or_default()).normalize());
    }
    let frame = Matrix3::from_columns(&[axes[0], axes[1], axes[0].cross(&axes[1])]).transpose();
    frame.map(|cosine| snap(cosine, ZERO_COSINE))
}

/// The inverse of a symmetric matrix on the directions where it is not zero.
pub struct GradedInverse {
    /// Zero across those directions.
    pub matrix: Matrix3<f64>,
    /// How many they are.
    pub rank: usize,
}

impl GradedInverse {
    /// In a graded frame, scaling the diagonal to 1 leaves a well-conditioned matrix, however unequal the diagonal was.
    pub fn of(matrix: &Matrix3<f64>) -> Self {
        let scales =
            matrix.diagonal().map(|value| if value > LEAST_INVERTIBLE { value.sqrt().recip() } else { 0.0 });
        let balanced =
            Matrix3::from_fn(|i, j| if i == j { 1.0 } else { matrix[(i, j)] * scales[i] * scales[j] });
        let inverse = balanced.try_inverse().unwrap_or_default();
        Self {
            matrix: Matrix3::from_fn(|i, j| inverse[(i, j)] * scales[i] * scales[j]),
            rank: scales.iter().filter(|&&scale| scale > 0.0).count(),
        }
    }
}
