//! Central differences.

/// One of the places at which a function is taken.
pub struct StencilPoint {
    /// How many steps it is from the centre.
    pub steps: f64,
    /// Its weight in the derivative times the step.
    pub slope: f64,
    /// Its weight in the value at the centre.
    pub value: f64,
}

/// A rule for a function's derivative and value at a point, from its values on both sides.
#[derive(Clone, Copy)]
pub struct Stencil {
    /// Where those are taken.
    pub points: &'static [StencilPoint],
}

impl Stencil {
    /// Its derivative is off by h² times the third Taylor coefficient.
    pub const TWO_POINTS: Self = Self {
        points: &[
            StencilPoint { steps: 1.0, slope: 0.5, value: 0.5 },
            StencilPoint { steps: -1.0, slope: -0.5, value: 0.5 },
        ],
    };
    /// Its derivative is off by 4 h⁴ times the fifth Taylor coefficient, and its value by 4 h⁴ times the fourth.
    pub const FOUR_POINTS: Self = Self {
        points: &[
            StencilPoint { steps: 1.0, slope: 2.0 / 3.0, value: 2.0 / 3.0 },
            StencilPoint { steps: -1.0, slope: -2.0 / 3.0, value: 2.0 / 3.0 },
            StencilPoint { steps: 2.0, slope: -1.0 / 12.0, value: -1.0 / 6.0 },
            StencilPoint { steps: -2.0, slope: 1.0 / 12.0, value: -1.0 / 6.0 },
        ],
    };

    /// The error of the derivative times the step, over that of the values.
    pub fn magnification(&self) -> f64 {
        self.points.iter().map(|point| point.slope.abs()).sum()
    }
}
