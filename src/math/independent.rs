//! Which components of a constrained object are independent, and how the others follow from them.

use super::lanes::dot;
use super::snap;

/// A component is taken if this much of it is not yet explained. Lower thresholds follow only for what is then left,
/// so that a frame which is tilted by a rounding gives the same choice as a straight one.
const THRESHOLDS: [f64; 3] = [0.1, 0.01, 1e-6];
/// A smaller coefficient is a rounded zero.
const ZERO_COEFFICIENT: f64 = 1e-13;

/// A choice of independent components.
pub struct Relations {
    /// Their indices, in the order in which they were chosen.
    pub independent: Vec<usize>,
    /// Every component, as a combination of those.
    pub coefficients: Vec<Vec<f64>>,
}

impl Relations {
    /// Row k gives component k from the free parameters, of which there may be more than are needed; its length is 1
    /// at most. Components are tried in the `order` given. This is Gram-Schmidt, which keeps count of what it takes off.
    pub fn new(mut rows: Vec<Vec<f64>>, order: &[usize]) -> Self {
        let mut independent = Vec::new();
        let mut coefficients = vec![Vec::new(); rows.len()];
        for threshold in THRESHOLDS {
            for &component in order {
                let square = dot(&rows[component], &rows[component]);
                if square < threshold * threshold {
                    continue;
                }
                let (rest, explained) = (rows[component].clone(), coefficients[component].clone());
                for (row, own) in rows.iter_mut().zip(&mut coefficients) {
                    let share = dot(row, &rest) / square;
                    row.iter_mut().zip(&rest).for_each(|(element, part)| *element -= share * part);
                    own.iter_mut().zip(&explained).for_each(|(element, part)| *element -= share * part);
                    own.push(share);
                }
                independent.push(component);
            }
        }
        coefficients.iter_mut().flatten().for_each(|own| *own = snap(*own, ZERO_COEFFICIENT));
        Self { independent, coefficients }
    }

    /// Every component, given the value of each independent one by its index.
    pub fn complete(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let values: Vec<f64> = self.independent.iter().map(|&component| value(component)).collect();
        self.coefficients.iter().map(|own| dot(own, &values)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The components are a, 0, a + b and b, of which the third is tried before the last.
    #[test]
    fn later_components_follow_from_earlier_ones() {
        let rows = vec![vec![0.5, 0.0], vec![0.0, 0.0], vec![0.5, 0.5], vec![0.0, 0.5]];
        let relations = Relations::new(rows, &[0, 1, 2, 3]);
        assert_eq!(relations.independent, [0, 2]);
        assert_eq!(relations.complete(|component| [2.0, 0.0, 5.0][component]), [2.0, 0.0, 5.0, 3.0]);
    }
}
