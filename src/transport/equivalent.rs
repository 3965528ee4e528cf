//! The bare crystal outside the kinetic shell, as an equivalent circuit of resistors between the boundary states.
//!
//! The outside's stiffness is K = Ĝ⁻¹ − Ŝ: that of the whole bare sheet, less that of its inside. When the rates are
//! very unequal the two nearly cancel. Along a fast chain, for one, both are of the order of the fast conductance c, and
//! K is only √(c c′), with c′ the slow one. So G, its inverse and the difference are taken in longer floats.
//!
//! K is a Laplacian, as is any network of resistors seen from some of its nodes. Its elements off the diagonal are
//! minus the conductances of the equivalent circuit, and rounding each of those to a double changes no result by more
//! than a double's precision, however unequal they are. The rest of the calculation can then go on in doubles.

use crate::crystal::{Nets, Network};
use crate::green::{Green, Integrand, PairClasses, Purpose};
use crate::math::real::{AnyPrecision, Real};
use crate::math::{entry, largest};
use crate::pair::{PairSpace, Sheets};

/// The rounding of K, in units in the last place of the terms that cancel in it, for each boundary state.
const ROUNDING: f64 = 16.0;
/// The part of the tolerance that may go to leaving out weak resistors.
const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// A class of equivalent resistors.
pub struct Resistor {
    /// The two states of one of them.
    pub ends: [usize; 2],
    /// The sum over the class. The error of the integration can make a weak one negative.
    pub conductance: f64,
}

/// One sheet of a class. Its nodes are its boundary states, and then those inside.
struct Sheet {
    boundary: Vec<usize>,
    /// The class of each pair of boundary states, as a packed triangle.
    pair_classes: Vec<u32>,
    node_count: usize,
    /// The bare jumps that the solute changes: two nodes, and a class.
    inner_edges: Vec<(usize, usize, usize)>,
    /// Pairs of boundary nodes, each with the number of resistors in all the sheets that it stands for.
    resistors: Vec<(usize, usize, f64)>,
}

/// What does not depend on the rates.
pub struct Outside {
    /// With the pairs that the sheets need.
    pub green: Green,
    sheets: Vec<Sheet>,
}

/// Where an element of a symmetric matrix is, whichever of its indices is the larger.
fn packed(a: usize, b: usize) -> usize {
    entry(a.max(b), a.min(b))
}

/// The multiplications that folding in all the sheets takes, roughly.
pub fn work(sheets: &Sheets) -> f64 {
    sheets.classes.classes.iter().map(|class| (sheets.boundary[class.first].len() as f64).powi(3)).sum()
}

impl Outside {
    /// For the classes of bare jumps marked in `on`.
    pub fn new(network: &Network, space: &PairSpace, on: &[bool]) -> Self {
        let nets = Nets::new(network.site_count(), network.jumps_on(on).map(|(_, jump)| jump));
        let sheets = Sheets::new(network, space, &nets, on);
        let mut pairs = PairClasses::new(network, &nets);
        let firsts = sheets.classes.classes.iter().map(|class| class.first);
        let with_boundary = firsts.filter(|&sheet| !sheets.boundary[sheet].is_empty());
        let own =
            with_boundary.map(|sheet| Sheet::new(network, space, &sheets, sheet, on, &mut pairs)).collect();
        Self { green: Green::new(network, &nets, on, &pairs, Purpose::Transport), sheets: own }
    }
}

impl Sheet {
    fn new(
        network: &Network,
        space: &PairSpace,
        sheets: &Sheets,
        sheet: usize,
        on: &[bool],
        pairs: &mut PairClasses,
    ) -> Self {
        let boundary = sheets.boundary[sheet].clone();
        let inside = (0..space.states.len())
            .filter(|&state| sheets.of_state[state] == sheet && sheets.exits[state].is_empty());
        let states: Vec<usize> = boundary.iter().copied().chain(inside).collect();
        let mut node_of = vec![0; space.states.len()];
        states.iter().enumerate().for_each(|(node, &state)| node_of[state] = node);

        let mut inner_edges = Vec::new();
        for (node, &state) in states.iter().enumerate() {
            for jump in
                network.jumps_from(space.states[state].to).filter(|jump| !sheets.exits[state].contains(jump))
            {
                let class = network.jump_classes.class(jump);
                let end = space.find(&space.states[state].then(&network.jumps[jump])).filter(|_| on[class]);
                inner_edges
                    .extend(end.filter(|&end| node_of[end] < node).map(|end| (node, node_of[end], class)));
            }
        }

        let (mut pair_classes, mut resistors) = (Vec::new(), Vec::new());
        for (node, &state) in boundary.iter().enumerate() {
            let towards = |&other: &usize| space.states[state].reversed().then(&space.states[other]);
            pair_classes.extend(boundary[..=node].iter().map(|other| pairs.class(&towards(other)) as u32));
            // Every resistor is an image of one from the first state of a star, to that star or a later one.
            let star = space.stars.class(state);
            if boundary[..node].iter().all(|&earlier| space.stars.class(earlier) != star) {
                let count = space.stars.classes[star].size as f64;
                for (other, other_star) in boundary.iter().map(|&other| space.stars.class(other)).enumerate()
                {
                    if other != node && other_star >= star {
                        resistors.push((node, other, if other_star == star { count / 2.0 } else { count }));
                    }
                }
            }
        }
        Self { boundary, pair_classes, node_count: states.len(), inner_edges, resistors }
    }

    /// Minus the elements of K off its diagonal, packed.
    fn equivalent<R: Real>(&self, conductances: &[f64], green: &[R]) -> Vec<R> {
        let size = self.boundary.len();
        let mut matrix: Vec<R> = self.pair_classes.iter().map(|&class| green[class as usize]).collect();
        negate_inverse(&mut matrix, size);

        // No current may leak to infinity, so that node is eliminated too. Its conductances are the row sums of Ĝ⁻¹.
        let row_sum = |a: usize| (0..size).fold(R::default(), |sum, b| sum - matrix[packed(a, b)]);
        let to_infinity: Vec<R> = (0..size).map(row_sum).collect();
        let inverse_total = to_infinity.iter().fold(R::default(), |sum, &own| sum + own).reciprocal();
        let inside = self.inside::<R>(conductances);
        for (a, &own) in to_infinity.iter().enumerate() {
            let share = own * inverse_total;
            (0..a).for_each(|b| matrix[packed(a, b)] += share * to_infinity[b] - inside[packed(a, b)]);
        }
        matrix
    }

    /// The conductances between boundary states through the inside alone, by the star-mesh transform.
    fn inside<R: Real>(&self, conductances: &[f64]) -> Vec<R> {
        let mut between = vec![R::default(); packed(self.node_count, 0)];
        let mut joined = vec![false; between.len()];
        for &(a, b, class) in &self.inner_edges {
            between[packed(a, b)] += R::from(conductances[class]);
            joined[packed(a, b)] = true;
        }
        for node in (self.boundary.len()..self.node_count).rev() {
            let neighbours = (0..node).filter(|&other| joined[packed(node, other)]);
            let star: Vec<(usize, R)> =
                neighbours.map(|other| (other, between[packed(node, other)])).collect();
            let inverse_total = star.iter().fold(R::default(), |sum, &(_, own)| sum + own).reciprocal();
            for (count, &(a, own)) in star.iter().enumerate() {
                let share = own * inverse_total;
                for &(b, other) in &star[..count] {
                    between[packed(a, b)] += share * other;
                    joined[packed(a, b)] = true;
                }
            }
        }
        between
    }
}

/// Turns a packed positive definite matrix into minus its inverse, by Gauss-Jordan sweeps that keep it symmetric.
fn negate_inverse<R: Real>(matrix: &mut [R], size: usize) {
    for pivot in 0..size {
        let inverse = matrix[packed(pivot, pivot)].reciprocal();
        let column: Vec<R> = (0..size).map(|row| matrix[packed(row, pivot)]).collect();
        let ratios: Vec<R> = column.iter().map(|&element| element * inverse).collect();
        for (row, &ratio) in ratios.iter().enumerate() {
            let targets = matrix[packed(row, 0)..=packed(row, row)].iter_mut();
            targets.zip(&column).for_each(|(target, &element)| *target -= ratio * element);
        }
        ratios.iter().enumerate().for_each(|(row, &ratio)| matrix[packed(row, pivot)] = ratio);
        matrix[packed(pivot, pivot)] = -inverse;
    }
}

/// Integrates and folds in the outside. It gives `None` if the precision is too short for these rates.
#[derive(Clone, Copy)]
pub struct Fold<'a> {
    /// The sheets.
    pub outside: &'a Outside,
    /// Their Green function.
    pub integrand: &'a Integrand<'a>,
    /// Of each class of bare jump.
    pub conductances: &'a [f64],
    /// Of the integration.
    pub tolerance: f64,
}

impl AnyPrecision for Fold<'_> {
    type Output = Option<Vec<Resistor>>;

    fn run<R: Real>(self) -> Self::Output {
        let green = self.integrand.integrate::<R>(self.tolerance);
        let on = || self.conductances.iter().copied().filter(|&conductance| conductance > 0.0);
        let (fastest, slowest) = (largest(on()), on().fold(f64::INFINITY, f64::min));
        // An error δG changes Ĝ⁻¹ by Ĝ⁻¹ δG Ĝ⁻¹, and Ĝ⁻¹ is of the order of the fastest conductance.
        let largest_value = f64::from(green.iter().map(|value| value.magnitude()).max().unwrap_or(0));
        let log_cancelled = fastest.log2() + (fastest.log2() + largest_value).max(0.0);

        let mut resistors = Vec::new();
        for sheet in &self.outside.sheets {
            // Two states that the outside joins at all are joined by a path no weaker than its slowest jump.
            let size = sheet.boundary.len() as f64;
            let negligible = NEGLIGIBLE_SHARE * self.tolerance * slowest / size;
            if log_cancelled + (ROUNDING * size).log2() - f64::from(R::BITS) > negligible.log2() {
                return None;
            }
            let equivalent = sheet.equivalent(self.conductances, &green);
            for &(a, b, count) in &sheet.resistors {
                let conductance = equivalent[packed(a, b)].to_f64();
                if conductance.abs() > negligible {
                    let ends = [a, b].map(|node| sheet.boundary[node]);
                    resistors.push(Resistor { ends, conductance: conductance * count });
                }
            }
        }
        Some(resistors)
    }
}
