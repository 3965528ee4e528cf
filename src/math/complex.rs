//! Complex numbers over any [`Arithmetic`], and over four doubles at once unless another is named.

use std::ops::{Add, AddAssign, Mul, SubAssign};

use super::lanes::Lanes;
use super::real::Arithmetic;

/// A complex number, or several side by side.
#[derive(Clone, Copy, Default)]
pub struct Complex<T = Lanes> {
    /// The real part.
    pub re: T,
    /// The imaginary part.
    pub im: T,
}

impl Complex {
    /// Four zeros.
    pub const ZERO: Self = Self { re: Lanes::ZERO, im: Lanes::ZERO };

    /// The *chord* exp(iθ) − 1, which unlike exp(iθ) keeps its relative accuracy as θ → 0.
    pub fn chord(angle: Lanes) -> Self {
        let (sin, cos) = (angle * 0.5).sin_cos();
        Self { re: sin * sin * -2.0, im: sin * cos * 2.0 }
    }
}

impl<T: Arithmetic> Complex<T> {
    /// The chord of the sum of two angles, from their chords.
    #[inline(always)]
    pub fn chain(self, other: Self) -> Self {
        self + other + self * other
    }

    /// Adds a real number.
    #[inline(always)]
    pub fn plus(self, real: f64) -> Self {
        Self { re: self.re + T::from(real), im: self.im }
    }

    /// The complex conjugate.
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    /// `self` times the conjugate of `other`.
    #[inline(always)]
    pub fn times_conj(self, other: Self) -> Self {
        Self { re: self.re * other.re + self.im * other.im, im: self.im * other.re - self.re * other.im }
    }

    /// The square of the modulus.
    #[inline(always)]
    pub fn norm_squared(self) -> T {
        self.re * self.re + self.im * self.im
    }
}

impl<T: Arithmetic> Add for Complex<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<T: Arithmetic> AddAssign for Complex<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Arithmetic> SubAssign for Complex<T> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = Self { re: self.re - other.re, im: self.im - other.im };
    }
}

impl<T: Arithmetic> Mul for Complex<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl<T: Arithmetic> Mul<T> for Complex<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}
