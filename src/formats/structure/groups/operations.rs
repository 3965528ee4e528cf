//! Symmetry operations on fractional coordinates, and their `-x+1/2, x-y, z` notation.

use nalgebra::{Matrix3, Vector3};

use crate::limits::SYMMETRY_OPERATIONS;

/// Fractional coordinates closer than this are the same.
const SAME: f64 = 1e-6;

/// The map x → rotation · x + translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub rotation: Matrix3<f64>,
    pub translation: Vector3<f64>,
}

pub(crate) fn same_modulo_cell(a: Vector3<f64>, b: Vector3<f64>) -> bool {
    (a - b).iter().all(|x| (x - x.round()).abs() < SAME)
}

impl Operation {
    pub fn shift(translation: Vector3<f64>) -> Self {
        Self { rotation: Matrix3::identity(), translation }
    }

    pub fn identity() -> Self {
        Self::shift(Vector3::zeros())
    }

    /// Reads three comma-separated expressions. A fourth, the time reversal of a magnetic group, is dropped.
    pub fn parse(text: &str) -> Option<Self> {
        let ignored = |c: char| c.is_whitespace() || "*'\"()".contains(c);
        let compact = text.to_ascii_lowercase().replace(ignored, "");
        let parts: Vec<_> = compact.split(',').collect();
        if !matches!(parts[..], [_, _, _] | [_, _, _, "+1" | "-1" | "1"]) {
            return None;
        }
        let mut operation = Self { rotation: Matrix3::zeros(), translation: Vector3::zeros() };
        for (row, expression) in parts[..3].iter().enumerate() {
            for term in terms(expression) {
                match term.find(['x', 'y', 'z']) {
                    Some(at) => {
                        let column = usize::from(term.as_bytes()[at] - b'x');
                        operation.rotation[(row, column)] += coefficient(&term[..at], &term[at + 1..])?;
                    }
                    None => operation.translation[row] += nearest_fraction(fraction(term)?),
                }
            }
        }
        (operation.rotation.determinant().abs() > SAME).then_some(operation)
    }

    pub fn apply(&self, position: Vector3<f64>) -> Vector3<f64> {
        self.rotation * position + self.translation
    }

    /// `first`, then `self`.
    pub fn after(&self, first: &Self) -> Self {
        Self { rotation: self.rotation * first.rotation, translation: self.apply(first.translation) }
    }

    pub fn inverse(&self) -> Option<Self> {
        let rotation = self.rotation.try_inverse()?;
        Some(Self { rotation, translation: -rotation * self.translation })
    }

    pub fn same_as(&self, other: &Self) -> bool {
        same_modulo_cell(self.translation, other.translation)
            && (self.rotation - other.rotation).amax() < SAME
    }

    /// Whether it maps the lattice onto itself, as a symmetry must.
    pub fn keeps_lattice(&self) -> bool {
        self.rotation.iter().all(|x| (x - x.round()).abs() < SAME)
            && (self.rotation.determinant().abs() - 1.0).abs() < SAME
    }
}

impl From<&moyo::base::Operation> for Operation {
    fn from(operation: &moyo::base::Operation) -> Self {
        Self { rotation: operation.rotation.cast(), translation: operation.translation }
    }
}

/// The group that these generate, modulo the cell, with the identity first. `None` if it passes the limit.
pub(crate) fn closure(generators: &[Operation]) -> Option<Vec<Operation>> {
    let mut group = vec![Operation::identity()];
    let mut needed = Vec::new();
    for generator in generators {
        if group.iter().any(|known| known.same_as(generator)) {
            continue;
        }
        needed.push(*generator);
        let mut next = 0;
        while next < group.len() {
            for factor in &needed {
                let mut product = factor.after(&group[next]);
                product.translation.apply(|x| *x -= x.floor());
                if !group.iter().any(|known| known.same_as(&product)) {
                    group.push(product);
                }
            }
            if group.len() > SYMMETRY_OPERATIONS {
                return None;
            }
            next += 1;
        }
    }
    Some(group)
}

/// Splits before each sign.
fn terms(expression: &str) -> Vec<&str> {
    let signs = expression.match_indices(['+', '-']).map(|(at, _)| at).filter(|&at| at > 0);
    let cuts: Vec<_> = [0].into_iter().chain(signs).chain([expression.len()]).collect();
    cuts.windows(2).map(|cut| &expression[cut[0]..cut[1]]).collect()
}

/// The factor on a variable, from the text on its two sides, as in `-x`, `2x` or `x/2`.
fn coefficient(before: &str, after: &str) -> Option<f64> {
    let unit = if matches!(before, "" | "+" | "-") { "1" } else { "" };
    (after.is_empty() || after.starts_with('/')).then(|| fraction(&format!("{before}{unit}{after}")))?
}

fn fraction(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let value = numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?;
    (value.abs() <= 100.0).then_some(value)
}

/// Translations are written as 0.33 or 0.6667 too.
fn nearest_fraction(value: f64) -> f64 {
    let fraction = (value * 24.0).round() / 24.0;
    if (value - fraction).abs() < 0.0034 { fraction } else { value }
}
