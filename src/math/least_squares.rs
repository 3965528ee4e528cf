//! Minimises Σ w (d + A x)² in plain doubles, for weights w spread over hundreds of orders of magnitude.
//!
//! The unknowns are the weighted residuals of a [`RowBasis`], so the normal matrix is the identity plus
//! terms of order one. The minimum is a sum of squares, in which nothing cancels, and it is stationary,
//! so errors in the solution enter only at second order.

use std::sync::Arc;

use nalgebra::{Matrix6, Vector6};

use super::cholesky::Symmetric;
use super::row_basis::{RowBasis, Sparse, apply};
use super::snap;

/// One number for each of the right-hand sides that are solved together.
pub type Columns = Vector6<f64>;

/// The matrix A, with the basis that last suited it. A clone shares both.
#[derive(Clone)]
pub struct LeastSquares {
    rows: Arc<Vec<Sparse>>,
    unknown_count: usize,
    basis: Arc<RowBasis>,
}

/// The first rows, whose weighted residuals r cost rᵀ K r − 2 p·r in place of r·r. In a circuit K is an admittance, and p the
/// currents that are fed in.
pub struct Coupling<'a> {
    /// K, for each run of rows in turn from the first row on.
    pub blocks: Vec<&'a Symmetric>,
    /// K for each of the rows after those, on its own.
    pub diagonal: &'a [f64],
    /// p, for all of these rows.
    pub currents: &'a [Columns],
    /// Other currents into the first rows, to which [`Minimum::resistance`] is the response. There may be none.
    pub probes: &'a [Columns],
}

impl Coupling<'_> {
    /// Every row on its own.
    pub const NONE: Self = Self { blocks: Vec::new(), diagonal: &[], currents: &[], probes: &[] };

    /// K r − p for the coupled rows.
    fn excess_currents(&self, residuals: &[Columns]) -> Vec<Columns> {
        let mut excesses = Vec::with_capacity(self.currents.len());
        for block in &self.blocks {
            excesses.extend(block.times(&residuals[excesses.len()..][..block.size()]));
        }
        let single = residuals[excesses.len()..].iter().zip(self.diagonal);
        excesses.extend(single.map(|(residual, admittance)| residual * *admittance));
        excesses.iter_mut().zip(self.currents).for_each(|(excess, current)| *excess -= current);
        excesses
    }
}

/// The solution for each column.
pub struct Minimum {
    /// √w (d + A x) for each row.
    pub residuals: Vec<Columns>,
    /// The sum of the sizes of the terms in each residual, which bounds its rounding.
    pub magnitudes: Vec<Columns>,
    /// The minimum as a bilinear form in the columns.
    pub value: Matrix6<f64>,
    /// How much the factorisation magnified rounding.
    pub growth: f64,
    /// Current times potential for the probes, as the mean over their columns.
    pub resistance: f64,
}

impl LeastSquares {
    /// The problem with these rows of A. Among rows of like weight, earlier ones enter the basis first.
    pub fn new(rows: Vec<Sparse>, unknown_count: usize) -> Self {
        Self { rows: Arc::new(rows), unknown_count, basis: Arc::default() }
    }

    /// The rows of A.
    pub fn rows(&self) -> &[Sparse] {
        &self.rows
    }

    /// The basis for these weights.
    pub fn basis(&mut self, ln_weights: &[f64]) -> &RowBasis {
        if self.basis.unknowns.len() != self.unknown_count || !self.basis.suits(ln_weights) {
            self.basis = Arc::new(RowBasis::new(&self.rows, self.unknown_count, ln_weights));
        }
        &self.basis
    }
}

impl RowBasis {
    /// The residuals when those of the basis rows are zero: for a graph, the sum of d around each cycle.
    /// Sums below `noise` become exactly zero, so that a heavy closed loop adds nothing.
    pub fn cycles(&self, offsets: &[Columns], noise: f64) -> Vec<Columns> {
        let of_basis: Vec<Columns> = self.chosen.iter().map(|&row| offsets[row]).collect();
        let cycle = |(terms, offset): (&Option<Sparse>, &Columns)| match terms {
            Some(terms) => (offset - apply(terms, &of_basis)).map(|value| snap(value, noise)),
            None => Columns::zeros(),
        };
        self.rows.iter().zip(offsets).map(cycle).collect()
    }

    /// The unknowns x at which A x takes the given value on each basis row.
    pub fn unknowns_from(&self, change: impl Fn(usize) -> Columns) -> Vec<Columns> {
        let changes: Vec<Columns> = self.chosen.iter().map(|&row| change(row)).collect();
        self.unknowns.iter().map(|terms| apply(terms, &changes)).collect()
    }

    /// Solves, given √w for each row, and the [`cycles`](Self::cycles) times √w in any unit for each column.
    pub fn minimise(&self, roots: &[f64], cycles: &[Columns], coupling: &Coupling) -> Minimum {
        let rows = ScaledRows::new(self, roots);
        let coupled = coupling.currents.len();
        let cholesky = rows.normal_matrix(self.chosen.len(), coupling).factorise();

        let mut solution = vec![Columns::zeros(); self.chosen.len()];
        for (row, excess) in coupling.excess_currents(cycles).iter().chain(&cycles[coupled..]).enumerate() {
            rows.get(row).iter().for_each(|&(slot, factor)| solution[slot] -= excess * factor);
        }
        cholesky.solve(&mut solution);

        let (mut residuals, mut magnitudes) = (cycles.to_vec(), Vec::with_capacity(cycles.len()));
        for (row, residual) in residuals.iter_mut().enumerate() {
            let mut magnitude = residual.abs();
            for &(slot, factor) in rows.get(row) {
                let term = solution[slot] * factor;
                *residual += term;
                magnitude += term.abs();
            }
            magnitudes.push(magnitude);
        }
        let mut value = Matrix6::zeros();
        for (row, excess) in coupling.excess_currents(&residuals).iter().enumerate() {
            value +=
                excess * residuals[row].transpose() - residuals[row] * coupling.currents[row].transpose();
        }
        residuals[coupled..].iter().for_each(|residual| value += residual * residual.transpose());

        let mut resistance = 0.0;
        if !coupling.probes.is_empty() {
            let mut injected = vec![Columns::zeros(); self.chosen.len()];
            for (row, probe) in coupling.probes.iter().enumerate() {
                rows.get(row).iter().for_each(|&(slot, factor)| injected[slot] += probe * factor);
            }
            let mut potentials = injected.clone();
            cholesky.solve(&mut potentials);
            let powers =
                injected.iter().zip(&potentials).map(|(current, potential)| current.component_mul(potential));
            resistance = powers.map(|power| power.mean()).sum();
        }
        Minimum { residuals, magnitudes, value, growth: cholesky.growth, resistance }
    }
}

/// Each weighted row over the weighted basis rows, in one buffer.
struct ScaledRows {
    terms: Sparse,
    ends: Vec<usize>,
}

impl ScaledRows {
    fn new(basis: &RowBasis, roots: &[f64]) -> Self {
        let inverse_roots: Vec<f64> = basis.chosen.iter().map(|&row| roots[row].recip()).collect();
        let (mut terms, mut ends) = (Vec::with_capacity(4 * roots.len()), vec![0]);
        for (row, root) in basis.rows.iter().zip(roots) {
            terms.extend(
                row.iter().flatten().map(|&(slot, value)| (slot, value * (root * inverse_roots[slot]))),
            );
            ends.push(terms.len());
        }
        Self { terms, ends }
    }

    #[inline]
    fn get(&self, row: usize) -> &[(usize, f64)] {
        &self.terms[self.ends[row]..self.ends[row + 1]]
    }

    fn normal_matrix(&self, size: usize, coupling: &Coupling) -> Symmetric {
        let mut normal = Symmetric::zeros(size);
        let mut start = 0;
        for block in &coupling.blocks {
            // Usually a block's rows are basis rows, which come in order. It then adds to the matrix as it stands.
            let first_slot = self.get(start).first().map_or(0, |term| term.0);
            let is_next_slot = |row: usize| matches!(*self.get(start + row), [(slot, factor)] if slot == first_slot + row && (factor - 1.0).abs() <= f64::EPSILON);
            let plain_rows = (0..block.size()).take_while(|&row| is_next_slot(row)).count();
            for row in 0..plain_rows {
                let targets = &mut normal.row_mut(first_slot + row)[first_slot..];
                targets.iter_mut().zip(block.row(row)).for_each(|(target, admittance)| *target += admittance);
            }
            for row in plain_rows..block.size() {
                let own = self.get(start + row);
                normal.add_square(block.diagonal(row), own);
                for &(i, left) in own {
                    for (column, &admittance) in block.row(row)[..row].iter().enumerate() {
                        for &(j, right) in self.get(start + column) {
                            normal.add(i, j, if i == j { 2.0 } else { 1.0 } * admittance * left * right);
                        }
                    }
                }
            }
            start += block.size();
        }
        for row in start..self.ends.len() - 1 {
            normal.add_square(coupling.diagonal.get(row - start).copied().unwrap_or(1.0), self.get(row));
        }
        normal
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ohm's law: a ring of resistors in series conducts 1 / Σ (1/w).
    #[test]
    fn a_ring_conducts_as_resistors_in_series() {
        for weights in [[1.0, 2.0, 3.0], [1e150, 1.0, 1e-150], [1e-40, 1e60, 3e-40]] {
            let rows = (0..3).map(|k| vec![(k, -1.0), ((k + 1) % 3, 1.0)]).collect();
            let mut problem = LeastSquares::new(rows, 3);
            let basis = problem.basis(&weights.map(f64::ln));
            let roots = weights.map(f64::sqrt);
            let cycles = basis.cycles(&[0.1, 0.7, 0.2].map(Columns::repeat), 1e-12);
            let weighted: Vec<Columns> = cycles.iter().zip(roots).map(|(cycle, root)| cycle * root).collect();
            let conductance = basis.minimise(&roots, &weighted, &Coupling::NONE).value[(0, 0)];
            assert!((conductance * weights.map(f64::recip).iter().sum::<f64>() - 1.0).abs() < 1e-14);
        }
    }
}
