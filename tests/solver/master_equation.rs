//! A second solver with no Green function and no symmetry: one solute and one vacancy in a periodic cell.
//!
//! Its invented energies are functions of distances, so they have the crystal's symmetry without its help.

use itertools::Itertools;
use latticewalk::problem::BOLTZMANN;
use latticewalk::problem::results::{ClassKind, Tensor};
use nalgebra::{DVector, Matrix3, Matrix4, Matrix6, Vector3, Vector4, Vector6};
use serde_json::{Value, json};

use crate::support::{deviation, listing, point, tensors, tracer};

type Point = Vector3<f64>;

const KT: f64 = BOLTZMANN * 1000.0;

struct Alloy {
    /// As columns.
    lattice: Matrix3<f64>,
    /// Each site's position, and the vacancy's and the solute's energy on it.
    sites: Vec<(Point, f64, f64)>,
    cutoff: f64,
    /// Bare jumps shorter than this are off.
    shortest_on: f64,
}

impl Alloy {
    fn length(&self, vector: Point) -> f64 {
        (self.lattice * vector).norm()
    }

    fn site(&self, at: Point) -> usize {
        self.sites.iter().position(|site| (site.0 - at).iter().all(|x| (x - x.round()).abs() < 1e-6)).unwrap()
    }

    fn binding(&self, separation: Point) -> f64 {
        if self.length(separation) < self.cutoff { 0.03 * self.length(separation) - 0.15 } else { 0.0 }
    }

    /// The energy of a state, and so of a saddle, includes the solute's site energy.
    fn state(&self, solute: Point, vacancy: Point) -> f64 {
        self.sites[self.site(solute)].2 + self.sites[self.site(vacancy)].1 + self.binding(vacancy - solute)
    }

    /// A saddle's energy and frequency.
    fn bare_saddle(&self, jump: Point) -> (f64, f64) {
        (0.5 + 0.05 * self.length(jump), f64::from(self.length(jump) > self.shortest_on))
    }

    fn saddle(&self, solute: Point, from: Point, to: Point) -> (f64, f64) {
        let (energy, frequency) = self.bare_saddle(to - from);
        let [start, end] = [from, to].map(|at| self.length(at - solute));
        if end < 1e-6 {
            return (energy - 0.08, 1.0);
        }
        let change = if start.min(end) < self.cutoff { 0.12 * (start * end).sin() } else { 0.0 };
        (energy + change + self.sites[self.site(solute)].2, frequency)
    }

    fn document(&self) -> Value {
        let positions: Vec<[f64; 3]> = self.sites.iter().map(|site| site.0.into()).collect();
        let plain = tracer(json!(<[[f64; 3]; 3]>::from(self.lattice)), json!(positions), self.cutoff);
        listing(&plain, |_, class| {
            let member = &class.member;
            let [at, solute, vacancy, from, to] =
                [&member.at, &member.solute, &member.vacancy, &member.from, &member.to]
                    .map(|position| position.as_deref().map_or(Point::zeros(), Point::from_column_slice));
            let above = |(saddle, frequency): (f64, f64), start: f64| (saddle - start, frequency);
            Some(match class.kind {
                ClassKind::VacancySite => (self.sites[self.site(at)].1, 1.0),
                ClassKind::SoluteSite => (self.sites[self.site(at)].2, 1.0),
                ClassKind::Pair => (self.binding(vacancy - solute), 1.0),
                ClassKind::VacancyJump => above(self.bare_saddle(to - from), self.sites[self.site(from)].1),
                ClassKind::SoluteJump => above(self.saddle(solute, from, to), self.state(solute, from)),
                ClassKind::Exchange => {
                    above(self.saddle(solute, vacancy, solute), self.state(solute, vacancy))
                }
            })
        })
    }

    fn jumps(&self, from: Point) -> Vec<Point> {
        let cells = (0..125)
            .map(|k| Point::new(f64::from(k / 25), f64::from(k / 5 % 5), f64::from(k % 5)).add_scalar(-2.0));
        let vectors = cells.flat_map(|cell| self.sites.iter().map(move |site| site.0 + cell - from));
        vectors.filter(|&vector| (1e-6..self.cutoff).contains(&self.length(vector))).collect()
    }

    /// The least Σ c (d + Δη)² over the pair states of a periodic cell, per site. Without the solute's effects,
    /// it is that of a lone vacancy, once for each place of the solute.
    fn periodic(&self, size: usize, with_solute: bool) -> Matrix6<f64> {
        let count = self.sites.len();
        let index = |solute: Point, vacancy: Point| {
            let (s, v) = (self.site(solute), self.site(vacancy));
            let cell = (vacancy - self.sites[v].0 - solute + self.sites[s].0)
                .map(|x| x.round().rem_euclid(size as f64));
            cell.iter().fold(s * count + v, |index, &x| index * size + x as usize)
        };
        let mut edges = Vec::new();
        for (&(solute, _, solute_energy), site) in
            self.sites.iter().flat_map(|a| self.sites.iter().map(move |b| (a, b)))
        {
            let jumps = self.jumps(site.0);
            for k in 0..size.pow(3) {
                let from = site.0
                    + Vector3::new(k / size / size, k / size % size, k % size)
                        .map(|x| x as f64 - (size / 2) as f64);
                for &jump in jumps.iter().filter(|_| !with_solute || self.length(from - solute) > 1e-6) {
                    let exchange = with_solute && self.length(from + jump - solute) < 1e-6;
                    let (bare, on) = self.bare_saddle(jump);
                    let (energy, frequency) = if with_solute {
                        self.saddle(solute, from, from + jump)
                    } else {
                        (bare + solute_energy, on)
                    };
                    let end = if exchange { index(from, solute) } else { index(solute, from + jump) };
                    let step = self.lattice * jump;
                    let displacement =
                        Vector6::from_iterator((step * -f64::from(exchange)).iter().chain(&step).copied());
                    edges.push((
                        index(solute, from),
                        end,
                        frequency * (-energy / KT).exp() / 2.0,
                        displacement,
                    ));
                }
            }
        }
        let mean = |energy: fn(&(Point, f64, f64)) -> f64| {
            self.sites.iter().map(|site| (-energy(site) / KT).exp()).sum::<f64>() / count as f64
        };
        relax(&edges, count * count * size.pow(3))
            / (mean(|site| site.1) * mean(|site| site.2) * count as f64)
    }

    /// Extrapolated in 1/N, N^(−5/3) and 1/N², the first terms of the error of a periodic cell.
    fn transport(&self, sizes: [usize; 4]) -> [Tensor; 4] {
        let powers = Matrix4::from_fn(|power, k| (sizes[k] as f64).powi([0, -3, -5, -6][power]));
        let weights = powers.try_inverse().unwrap() * Vector4::x();
        let bare = self.periodic(1, false) / self.sites.len() as f64;
        let weight = |energy: fn(&(Point, f64, f64)) -> f64| {
            self.sites.iter().map(|site| (-energy(site) / KT).exp()).sum::<f64>()
        };
        let overlap = self.sites.len() as f64 * weight(|site| site.1 + site.2)
            / (weight(|site| site.1) * weight(|site| site.2));
        let excess = |size: usize| {
            self.periodic(size, true) - bare * ((size.pow(3) * self.sites.len()) as f64 - overlap)
        };
        let pair: Matrix6<f64> =
            sizes.iter().zip_eq(&weights).map(|(&size, weight)| excess(size) * *weight).sum();
        [(bare, 3, 3), (pair, 0, 0), (pair, 0, 3), (pair, 3, 3)].map(|(form, row, column)| {
            (0..3).map(|i| (0..3).map(|j| form[(row + i, column + j)] * 1e-8).collect()).collect()
        })
    }
}

/// By conjugate gradients, for each of the six displacements.
fn relax(edges: &[(usize, usize, f64, Vector6<f64>)], nodes: usize) -> Matrix6<f64> {
    let gather = |drop: &dyn Fn(usize, usize, &Vector6<f64>) -> f64| {
        let mut sums = DVector::<f64>::zeros(nodes);
        for (start, end, conductance, displacement) in edges {
            let current = conductance * drop(*start, *end, displacement);
            sums[*start] += current;
            sums[*end] -= current;
        }
        sums
    };
    let scale: f64 = edges.iter().map(|edge| edge.2).fold(0.0, f64::max);
    let potentials = [0, 1, 2, 3, 4, 5].map(|column| {
        let (mut potential, mut residual) =
            (DVector::<f64>::zeros(nodes), gather(&|_, _, displacement| displacement[column]));
        let mut direction = residual.clone();
        while residual.norm() > 1e-8 * scale {
            let (image, before) =
                (gather(&|start, end, _| direction[start] - direction[end]), residual.norm_squared());
            let step = before / direction.dot(&image);
            potential += &direction * step;
            residual -= image * step;
            direction = &residual + direction * (residual.norm_squared() / before);
        }
        potential
    });
    let term = |(start, end, conductance, displacement): &(usize, usize, f64, Vector6<f64>)| {
        let relaxed = displacement
            + Vector6::from_fn(|column, _| potentials[column][*end] - potentials[column][*start]);
        relaxed * relaxed.transpose() * *conductance
    };
    edges.iter().map(term).sum()
}

/// `sizes` are the periodic cells' numbers of cells along each axis.
fn check(sizes: [usize; 4], alloy: &Alloy) {
    let off = deviation(&tensors(&point(&alloy.document())), &alloy.transport(sizes));
    assert!(off < 1e-5, "off by {off:e}");
}

/// P3m1 with two kinds of polar site, where the paper's treatment of bias is not exact.
#[test]
fn a_polar_crystal() {
    let lattice = Matrix3::new(1.5, 1.5, 0.0, -1.5 * 3_f64.sqrt(), 1.5 * 3_f64.sqrt(), 0.0, 0.0, 0.0, 3.6);
    let sites = [
        ([0.0, 0.0, 0.0], 0.0, 0.0),
        ([1.0 / 3.0, 2.0 / 3.0, 0.38], 0.06, -0.09),
        ([2.0 / 3.0, 1.0 / 3.0, 0.72], -0.03, 0.05),
    ];
    check(
        [7, 9, 11, 13],
        &Alloy {
            lattice,
            sites: sites.map(|(at, v, s)| (at.into(), v, s)).into(),
            cutoff: 2.4,
            shortest_on: 0.0,
        },
    );
}

/// bcc with its first-neighbour jump off is two simple cubic nets, which only the exchange joins.
#[test]
fn interpenetrating_nets_that_the_solute_bridges() {
    let (lattice, sites) =
        (Matrix3::identity() * 3.0, vec![(Point::zeros(), 0.0, 0.0), (Point::repeat(0.5), 0.0, 0.0)]);
    check([13, 15, 19, 23], &Alloy { lattice, sites, cutoff: 3.1, shortest_on: 2.8 });
}
