//! Gauss-Legendre quadrature, against which closed forms are tested.

/// The nodes and weights of one order, on [−1, 1].
pub struct Rule(Vec<(f64, f64)>);

impl Rule {
    /// The rule with `order` nodes, by Newton's method on P_order.
    pub fn new(order: usize) -> Self {
        let slope = |x: f64| order as f64 * (legendre(order - 1, x) - x * legendre(order, x)) / (1.0 - x * x);
        let node = |k: usize| {
            let mut x = -(std::f64::consts::PI * (k as f64 + 0.75) / (order as f64 + 0.5)).cos();
            for _ in 0..5 {
                x -= legendre(order, x) / slope(x);
            }
            (x, 2.0 / ((1.0 - x * x) * slope(x).powi(2)))
        };
        Self((0..order).map(node).collect())
    }

    /// Nodes and weights on an interval.
    pub fn on(&self, start: f64, end: f64) -> impl Iterator<Item = (f64, f64)> + '_ {
        let half = 0.5 * (end - start);
        self.0.iter().map(move |(x, weight)| (start + half * (1.0 + x), half * weight))
    }
}

/// The Legendre polynomial P_degree(x).
fn legendre(degree: usize, x: f64) -> f64 {
    let (mut previous, mut value) = (0.0, 1.0);
    for n in (0..degree).map(|n| n as f64) {
        (previous, value) = (value, ((2.0 * n + 1.0) * x * value - n * previous) / (n + 1.0));
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrates_powers_up_to_twice_its_order() {
        for order in [1, 2, 7, 24, 150] {
            let power = 2 * order as i32 - 1;
            let integral: f64 = Rule::new(order).on(0.0, 1.0).map(|(x, weight)| weight * x.powi(power)).sum();
            assert!((integral * f64::from(power + 1) - 1.0).abs() < 1e-12, "order {order}");
        }
    }
}
