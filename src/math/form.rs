//! Homogeneous polynomials in three variables, up to degree four.

use nalgebra::Vector3;

use super::lanes::Lanes;

/// Σ `c[i][j]` xⁱ yʲ z^(degree − i − j).
#[derive(Clone, Copy)]
pub struct Form {
    degree: usize,
    coefficients: [[f64; 5]; 5],
}

impl Form {
    /// The zero form of a degree.
    pub fn zero(degree: usize) -> Self {
        Self { degree, coefficients: [[0.0; 5]; 5] }
    }

    /// (direction · x)².
    pub fn square_of(direction: &Vector3<f64>) -> Self {
        let mut linear = Self::zero(1);
        linear.coefficients[1][0] = direction.x;
        linear.coefficients[0][1] = direction.y;
        linear.coefficients[0][0] = direction.z;
        linear.times(&linear)
    }

    fn terms(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..=self.degree)
            .flat_map(move |i| (0..=self.degree - i).map(move |j| (i, j, self.coefficients[i][j])))
    }

    /// Adds a multiple of a form of the same degree.
    pub fn add(&mut self, factor: f64, other: &Self) {
        other.terms().for_each(|(i, j, value)| self.coefficients[i][j] += factor * value);
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.degree + other.degree);
        for (i, j, left) in self.terms() {
            other.terms().for_each(|(k, l, right)| product.coefficients[i + k][j + l] += left * right);
        }
        product
    }

    /// ∇² of a form of degree two or more.
    pub fn laplacian(&self) -> Self {
        let mut result = Self::zero(self.degree - 2);
        let (source, falling) = (&self.coefficients, |power: usize| ((power + 2) * (power + 1)) as f64);
        for (i, j, _) in Self::zero(result.degree).terms() {
            result.coefficients[i][j] = falling(i) * source[i + 2][j]
                + falling(j) * source[i][j + 2]
                + falling(result.degree - i - j) * source[i][j];
        }
        result
    }

    /// The value at a point.
    pub fn at(&self, point: &Vector3<f64>) -> f64 {
        let [x, y, z] = [point.x, point.y, point.z].map(|t| [1.0, t, t * t, t * t * t, t * t * t * t]);
        self.terms().map(|(i, j, value)| value * x[i] * y[j] * z[self.degree - i - j]).sum()
    }

    /// The coefficients of z⁰, z¹, … on the line through (x, y). `N` is the degree plus one.
    pub fn along_z<const N: usize>(&self, x: Lanes, y: Lanes) -> [Lanes; N] {
        std::array::from_fn(|power| {
            let rest = N - 1 - power;
            let (mut sum, mut y_power) = (Lanes::ZERO, Lanes::ONE);
            for j in 0..=rest {
                sum = sum * x + y_power * self.coefficients[rest - j][j];
                y_power *= y;
            }
            sum
        })
    }
}
