//! The heaviest independent rows of a sparse matrix: for a graph, its maximum spanning tree.
//!
//! Every other row is then a combination of rows at least as heavy. Taking the residuals of the basis
//! rows as unknowns makes a weighted least-squares problem well conditioned, however unequal the weights.

use std::ops::{AddAssign, Mul};

use super::order::sorted_by_key;
use super::snap;

/// Indices and values of the non-zero elements.
pub type Sparse = Vec<(usize, f64)>;

/// Coefficients are cosines of angles between symmetry axes, so anything smaller is a rounded zero.
const ZERO_COEFFICIENT: f64 = 1e-9;
/// Rows whose weights are within a factor of ten count as equal, and keep their given order.
const LN_BUCKET: f64 = std::f64::consts::LN_10;
/// A basis is kept until some row outweighs one of its basis rows a hundredfold.
const LN_SLACK: f64 = 2.0 * LN_BUCKET;

/// Σ coefficient · `values[index]`.
#[inline]
pub fn apply<T: Copy + Default + Mul<f64, Output = T> + AddAssign>(row: &[(usize, f64)], values: &[T]) -> T {
    let mut sum = T::default();
    row.iter().for_each(|&(index, coefficient)| sum += values[index] * coefficient);
    sum
}

/// Sorts terms, adds those of one index, and drops the zeros.
pub fn merged(mut terms: Sparse) -> Sparse {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 += if same { next.1 } else { 0.0 };
        same
    });
    terms.retain(|term| snap(term.1, ZERO_COEFFICIENT) != 0.0);
    terms
}

/// A choice of basis rows, with everything else written in them.
#[derive(Default)]
pub struct RowBasis {
    /// The basis rows, in their given order.
    pub chosen: Vec<usize>,
    /// Each row over `chosen`; `None` for a row without weight.
    pub rows: Vec<Option<Sparse>>,
    /// Each unknown over `chosen`. Unknowns that no row fixes are set to zero.
    pub unknowns: Vec<Sparse>,
}

impl RowBasis {
    /// Chooses greedily by weight. A row whose ln weight is −∞ is left out.
    pub fn new(rows: &[Sparse], unknown_count: usize, ln_weights: &[f64]) -> Self {
        let order: Vec<usize> = (0..rows.len()).filter(|&row| ln_weights[row].is_finite()).collect();
        let order = sorted_by_key(&order, |&row| ((-ln_weights[row] / LN_BUCKET).floor() as i64).into());
        let mut elimination = Elimination::new(unknown_count);
        let mut expanded = vec![None; rows.len()];
        for row in order {
            expanded[row] = Some(elimination.take(row, &rows[row]));
        }
        let chosen = sorted_by_key(&elimination.chosen, |&row| row as i128);
        let over_chosen = |terms: Sparse| -> Sparse {
            let slot = |symbol: usize| chosen.binary_search(&symbol.checked_sub(unknown_count)?).ok();
            terms.into_iter().filter_map(|(symbol, value)| Some((slot(symbol)?, value))).collect()
        };
        let rows = expanded.into_iter().map(|terms| terms.map(over_chosen)).collect();
        let unknowns = elimination.expressions.into_iter().map(over_chosen).collect();
        Self { chosen, rows, unknowns }
    }

    /// A combination of the unknowns, over the basis rows. Coefficients that cancel become exact zeros.
    pub fn over_chosen(&self, terms: &Sparse) -> Sparse {
        let expanded = terms.iter().flat_map(|&(unknown, factor)| {
            self.unknowns[unknown].iter().map(move |&(slot, value)| (slot, factor * value))
        });
        merged(expanded.collect())
    }

    /// Whether it still keeps the problem well conditioned under new weights.
    pub fn suits(&self, ln_weights: &[f64]) -> bool {
        let row_suits = |(row, &ln_weight): (&Option<Sparse>, &f64)| match row {
            None => !ln_weight.is_finite(),
            Some(terms) => {
                let within_slack =
                    |&(slot, _): &(usize, f64)| ln_weight <= ln_weights[self.chosen[slot]] + LN_SLACK;
                ln_weight.is_finite() && terms.iter().all(within_slack)
            }
        };
        self.rows.len() == ln_weights.len() && self.rows.iter().zip(ln_weights).all(row_suits)
    }
}

/// Gaussian elimination, a row at a time. Symbols below the number of unknowns are unknowns still free;
/// the rest stand for basis rows.
struct Elimination {
    expressions: Vec<Sparse>,
    /// For each free unknown, the expressions that may hold it.
    users: Vec<Vec<usize>>,
    chosen: Vec<usize>,
}

impl Elimination {
    fn new(count: usize) -> Self {
        Self {
            expressions: (0..count).map(|unknown| vec![(unknown, 1.0)]).collect(),
            users: (0..count).map(|unknown| vec![unknown]).collect(),
            chosen: Vec::new(),
        }
    }

    /// Returns the row in terms of basis rows, making it one if it fixes a free unknown.
    fn take(&mut self, index: usize, row: &Sparse) -> Sparse {
        let count = self.expressions.len();
        let substituted = row.iter().flat_map(|&(unknown, factor)| {
            self.expressions[unknown].iter().map(move |&(symbol, value)| (symbol, factor * value))
        });
        let terms = merged(substituted.collect());
        let free = || terms.iter().filter(|term| term.0 < count);
        let largest = super::largest(free().map(|term| term.1.abs()));
        let stable = free().filter(|term| term.1.abs() > 0.7 * largest);
        let Some(&(pivot, lead)) = stable.min_by_key(|term| self.users[term.0].len()) else { return terms };

        let mut solved: Sparse = terms
            .iter()
            .filter(|term| term.0 != pivot)
            .map(|&(symbol, value)| (symbol, -value / lead))
            .collect();
        solved.push((count + index, 1.0 / lead));
        for user in std::mem::take(&mut self.users[pivot]) {
            let mut expression = std::mem::take(&mut self.expressions[user]);
            if let Some(place) = expression.iter().position(|term| term.0 == pivot) {
                let factor = expression.swap_remove(place).1;
                expression.extend(solved.iter().map(|&(symbol, value)| (symbol, factor * value)));
                expression = merged(expression);
                solved.iter().filter(|term| term.0 < count).for_each(|term| self.users[term.0].push(user));
            }
            self.expressions[user] = expression;
        }
        self.chosen.push(index);
        vec![(count + index, 1.0)]
    }
}
