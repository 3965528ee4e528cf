//! The outside, as an equivalent circuit of resistors between the ports.
//!
//! The admittance of the outside is that of the whole bare sheet, less that of the edges which the solute cuts out:
//!
//! ```text
//! K = Ĝ⁻¹ − Ŝ
//! ```
//!
//! When the rates are very unequal the two nearly cancel. Along a fast chain, for one, both are of the order of the fast
//! conductance c, and K is only √(c c′), with c′ the slow one. So G, its inverse and the difference are taken in longer floats.
//!
//! K is a Laplacian, as is any network of resistors seen from some of its nodes. Its elements off the diagonal are
//! minus the conductances of the equivalent circuit, and rounding each of those to a double changes no result by more
//! than a double's precision, however unequal they are. The rest of the calculation can then go on in doubles.

use crate::green::{Green, Integrand, Purpose, SpanClasses};
use crate::math::real::{AnyPrecision, Real};
use crate::math::{entry, largest};
use crate::pair::Circuit;

/// The rounding of K, in units in the last place of the terms that cancel in it, for each port.
const ROUNDING: f64 = 16.0;
/// The part of the tolerance that may go to leaving out weak resistors.
const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// A class of equivalent resistors.
pub struct Resistor {
    /// The two nodes of one of them.
    pub ends: [usize; 2],
    /// The sum over the class. The error of the integration can make a weak one negative.
    pub conductance: f64,
}

/// A cut edge of one sheet, between two of its slots.
struct SheetEdge {
    slots: [usize; 2],
    bare_class: usize,
}

/// Two ports of one sheet, by their slots, that stand for some resistors in all the sheets of its class.
struct PortLink {
    slots: [usize; 2],
    count: f64,
}

/// The first sheet of a class. Its nodes are numbered in *slots*: first the ports, and then the others.
struct SheetToFold {
    /// The node of each port.
    ports: Vec<usize>,
    /// The class of the span between each two ports, as a packed triangle.
    span_classes: Vec<u32>,
    slot_count: usize,
    cut_edges: Vec<SheetEdge>,
    links: Vec<PortLink>,
}

/// What folding needs that does not depend on the rates.
pub struct Folding {
    /// With the spans that the sheets need.
    pub green: Green,
    sheets: Vec<SheetToFold>,
}

/// Where an element of a symmetric matrix is, whichever of its indices is the larger.
fn packed(a: usize, b: usize) -> usize {
    entry(a.max(b), a.min(b))
}

/// The multiplications that folding in all the sheets takes, roughly.
pub fn work(circuit: &Circuit) -> f64 {
    let sheets = &circuit.sheets;
    (0..sheets.classes.count()).map(|class| (sheets.first_of_class(class).ports.len() as f64).powi(3)).sum()
}

impl Folding {
    /// For one sheet of each class that has ports.
    pub fn new(circuit: &Circuit) -> Self {
        let mut spans = SpanClasses::new(&circuit.graph, &circuit.nets);
        let firsts = circuit.sheets.classes.classes.iter().map(|class| class.first);
        let with_ports = firsts.filter(|&sheet| !circuit.sheets.all[sheet].ports.is_empty());
        let sheets = with_ports.map(|sheet| SheetToFold::new(circuit, sheet, &mut spans)).collect();
        Self {
            green: Green::new(&circuit.graph, &circuit.nets, &circuit.on, &spans, Purpose::Transport),
            sheets,
        }
    }
}

/// Every resistor is an image of one that runs from the first port of a star, to that star or a later one. Those within
/// one star are met from both ends, and count half.
fn port_links(circuit: &Circuit, ports: &[usize]) -> Vec<PortLink> {
    let stars: Vec<usize> = ports.iter().map(|&node| circuit.stars().class(node)).collect();
    let mut links = Vec::new();
    for (slot, star) in stars.iter().enumerate().filter(|(slot, star)| !stars[..*slot].contains(star)) {
        let star_size = circuit.stars().classes[*star].size as f64;
        for (other, other_star) in
            stars.iter().enumerate().filter(|(other, own)| *other != slot && *own >= star)
        {
            links.push(PortLink {
                slots: [slot, other],
                count: if other_star == star { star_size / 2.0 } else { star_size },
            });
        }
    }
    links
}

impl SheetToFold {
    fn new(circuit: &Circuit, sheet: usize, spans: &mut SpanClasses) -> Self {
        let sheets = &circuit.sheets;
        let ports = sheets.all[sheet].ports.clone();
        let others = (0..circuit.node_count())
            .filter(|&node| sheets.of_node[node] == Some(sheet) && sheets.exits[node].is_empty());
        let nodes: Vec<usize> = ports.iter().copied().chain(others).collect();
        let mut slot_of = vec![0; circuit.node_count()];
        nodes.iter().enumerate().for_each(|(slot, &node)| slot_of[node] = slot);

        let mut cut_edges = Vec::new();
        for (slot, &node) in nodes.iter().enumerate() {
            let to_earlier = circuit.cut_neighbours(node).filter(|&(other, _)| slot_of[other] < slot);
            cut_edges.extend(
                to_earlier.map(|(other, bare_class)| SheetEdge { slots: [slot, slot_of[other]], bare_class }),
            );
        }
        let mut span_classes = Vec::new();
        for (slot, &node) in ports.iter().enumerate() {
            span_classes
                .extend(ports[..=slot].iter().map(|&other| spans.class(&circuit.span(node, other)) as u32));
        }
        Self { links: port_links(circuit, &ports), ports, span_classes, slot_count: nodes.len(), cut_edges }
    }

    /// Minus the elements of K off its diagonal, packed.
    fn equivalent<R: Real>(&self, conductances: &[f64], green: &[R]) -> Vec<R> {
        let size = self.ports.len();
        let mut matrix: Vec<R> = self.span_classes.iter().map(|&class| green[class as usize]).collect();
        negate_inverse(&mut matrix, size);

        // No current may leak to infinity, so that node is eliminated too. Its conductances are the row sums of Ĝ⁻¹.
        let row_sum = |a: usize| (0..size).fold(R::default(), |sum, b| sum - matrix[packed(a, b)]);
        let to_infinity: Vec<R> = (0..size).map(row_sum).collect();
        let inverse_total = to_infinity.iter().fold(R::default(), |sum, &own| sum + own).reciprocal();
        let inside = self.through_cut_edges::<R>(conductances);
        for (a, &own) in to_infinity.iter().enumerate() {
            let share = own * inverse_total;
            (0..a).for_each(|b| matrix[packed(a, b)] += share * to_infinity[b] - inside[packed(a, b)]);
        }
        matrix
    }

    /// The conductances between ports through the cut edges alone. The star-mesh transform takes out one other node at a
    /// time, and joins each two of its neighbours by c_a c_b / Σ c. It only adds, so nothing cancels.
    fn through_cut_edges<R: Real>(&self, conductances: &[f64]) -> Vec<R> {
        let mut between = vec![R::default(); packed(self.slot_count, 0)];
        let mut joined = vec![false; between.len()];
        for &SheetEdge { slots: [a, b], bare_class } in &self.cut_edges {
            between[packed(a, b)] += R::from(conductances[bare_class]);
            joined[packed(a, b)] = true;
        }
        for node in (self.ports.len()..self.slot_count).rev() {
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
    pub folding: &'a Folding,
    /// Their Green function.
    pub integrand: &'a Integrand<'a>,
    /// The conductance of each class of bare jumps.
    pub conductances: &'a [f64],
    /// The tolerance of the integration.
    pub tolerance: f64,
}

impl AnyPrecision for Fold<'_> {
    type Output = Option<Vec<Resistor>>;

    fn run<R: Real>(self) -> Self::Output {
        let green = self.integrand.integrate::<R>(self.tolerance);
        let on = || self.conductances.iter().copied().filter(|&conductance| conductance > 0.0);
        let fastest = largest(on());
        let slowest = on().fold(f64::INFINITY, f64::min);
        // An error δG changes Ĝ⁻¹ by Ĝ⁻¹ δG Ĝ⁻¹, and Ĝ⁻¹ is of the order of the fastest conductance.
        let largest_value = f64::from(green.iter().map(|value| value.magnitude()).max().unwrap_or(0));
        let log_cancelled = fastest.log2() + (fastest.log2() + largest_value).max(0.0);

        let mut resistors = Vec::new();
        for sheet in &self.folding.sheets {
            // Two ports that the outside joins at all are joined by a path no weaker than its slowest jump.
            let size = sheet.ports.len() as f64;
            let negligible = NEGLIGIBLE_SHARE * self.tolerance * slowest / size;
            if log_cancelled + (ROUNDING * size).log2() - f64::from(R::BITS) > negligible.log2() {
                return None;
            }
            let equivalent = sheet.equivalent(self.conductances, &green);
            for &PortLink { slots: [a, b], count } in &sheet.links {
                let conductance = equivalent[packed(a, b)].to_f64();
                if conductance.abs() > negligible {
                    let ends = [a, b].map(|slot| sheet.ports[slot]);
                    resistors.push(Resistor { ends, conductance: conductance * count });
                }
            }
        }
        Some(resistors)
    }
}
