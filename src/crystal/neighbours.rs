//! Distances between the sites of one species.

use nalgebra::{Matrix3, Vector3};

use super::nets::Nets;
use super::span::{Location, Span};
use super::structure::Structure;
use crate::math::order::{fields, sorted_by_key};
use crate::math::{Cell, largest};

/// Distances closer than this, in Å, are equal.
pub const SAME_DISTANCE: f64 = 1e-9;
/// Distances closer than this, in Å, are offered to the user as one shell.
const SAME_SHELL: f64 = 1e-3;
/// A shell up to this factor further than the connecting one is suggested with it, as hcp's basal jump is.
const LIKE_DISTANCE: f64 = 1.05;
/// How many shells are listed past the suggested one.
const EXTRA_SHELLS: usize = 3;
/// The search for a connecting shell gives up at this many spans.
const SHELL_SEARCH_SPANS: usize = 200_000;
/// A search visits at most this many cells for each span that it may return.
const VISITS_PER_SPAN: f64 = 200.0;

/// A periodic set of points.
#[derive(Clone)]
pub struct Sites {
    /// 2 or 3.
    pub dimension: usize,
    /// Reduced lattice vectors, as columns.
    pub lattice: Matrix3<f64>,
    /// Fractional.
    pub positions: Vec<Vector3<f64>>,
}

/// The neighbours at one distance.
pub struct Shell {
    /// In Å.
    pub distance: f64,
    /// Of the next shell, in Å.
    pub next_distance: f64,
    /// Averaged over the sites.
    pub count: f64,
    /// The least dimension of the nets that jumps up to this distance make.
    pub dimension: usize,
}

impl Sites {
    /// The atoms of one species.
    pub fn of(structure: &Structure, species: usize) -> Self {
        let atoms = structure.atoms.iter().filter(|atom| atom.species == species);
        let positions = atoms.map(|atom| atom.position).collect();
        Self { dimension: structure.dimension, lattice: structure.lattice, positions }
    }

    /// The atoms of every species, in the structure's order.
    pub fn of_all(structure: &Structure) -> Self {
        let positions = structure.atoms.iter().map(|atom| atom.position).collect();
        Self { dimension: structure.dimension, lattice: structure.lattice, positions }
    }

    /// The fractional position of a site in a cell.
    pub fn position(&self, location: &Location) -> Vector3<f64> {
        self.positions[location.node] + location.cell.cast::<f64>()
    }

    /// The Cartesian vector between a span's ends.
    pub fn vector(&self, span: &Span) -> Vector3<f64> {
        self.lattice * (self.positions[span.to] - self.positions[span.from] + span.cell.cast::<f64>())
    }

    /// The location nearest to a point that is close to one, and its distance in Å.
    pub fn nearest(&self, point: &Vector3<f64>) -> (Location, f64) {
        let mut best = (0, Vector3::zeros(), f64::INFINITY);
        for (site, position) in self.positions.iter().enumerate() {
            let cell = (point - position).map(f64::round_ties_even);
            let miss = (self.lattice * (point - position - cell)).norm_squared();
            if miss < best.2 {
                best = (site, cell, miss);
            }
        }
        (Location { node: best.0, cell: best.1.map(|x| x as i32) }, best.2.sqrt())
    }

    /// Every site within `radius` of a point, with its cell and distance.
    pub fn around(&self, point: &Vector3<f64>, radius: f64, mut visit: impl FnMut(usize, Cell, f64)) {
        let reach = self.reach(radius);
        for (site, position) in self.positions.iter().enumerate() {
            let offset = position - point;
            let steps =
                |k: usize| (-reach[k] - offset[k]).ceil() as i32..=(reach[k] - offset[k]).floor() as i32;
            for x in steps(0) {
                for y in steps(1) {
                    for cell in steps(2).map(|z| Cell::new(x, y, z)) {
                        let distance = (self.lattice * (offset + cell.cast::<f64>())).norm();
                        if distance <= radius + SAME_DISTANCE {
                            visit(site, cell, distance);
                        }
                    }
                }
            }
        }
    }

    /// Half the width, in cells along each axis, of a sphere.
    fn reach(&self, radius: f64) -> Vector3<f64> {
        let inverse = self.lattice.try_inverse().unwrap_or_default();
        let along = |axis: usize| (radius + 2.0 * SAME_DISTANCE) * inverse.row(axis).norm();
        Vector3::from_fn(|axis, _| if axis < self.dimension { along(axis) } else { 0.0 })
    }

    /// Every span between distinct sites within `radius`, with its length, shortest first.
    /// `None` if there are more than `most`.
    pub fn spans_within(&self, radius: f64, most: usize) -> Option<Vec<(Span, f64)>> {
        let cells: f64 = self.reach(radius).iter().map(|reach| (2.0 * reach).max(1.0)).product();
        if cells * self.positions.len() as f64 > VISITS_PER_SPAN * most as f64 {
            return None;
        }
        let mut spans = Vec::new();
        for (from, point) in self.positions.iter().enumerate() {
            self.around(point, radius, |to, cell, distance| {
                let span = Span { from, to, cell };
                if !span.is_on_site() && spans.len() <= most {
                    spans.push((span, distance));
                }
            });
            if spans.len() > most {
                return None;
            }
        }
        Some(self.by_length(&spans))
    }

    /// Orders spans by length and then by their first site, and puts first those that point along +x, +y, +z.
    fn by_length<T: Clone>(&self, spans: &[(Span, T)]) -> Vec<(Span, T)> {
        let rounded = |x: f64| (x * 1e6).round() as i64;
        let by_direction =
            sorted_by_key(spans, |(span, _)| fields(<[f64; 3]>::from(-self.vector(span)).map(rounded)));
        sorted_by_key(&by_direction, |(span, _)| {
            fields([rounded(self.vector(span).norm()), span.from as i64])
        })
    }

    /// The neighbour shells, to a few past the one that is suggested for spreading in so many `directions`.
    /// Only the spans that `join` accepts count as jumps.
    pub fn shells(&self, directions: usize, join: impl Fn(&Span) -> bool) -> Vec<Shell> {
        // A slab's height says nothing of its bonds, so the search starts from the cell's shortest side.
        let sides = self.lattice.column_iter().take(self.dimension).map(|side| side.norm());
        let side =
            if directions < self.dimension { sides.fold(f64::INFINITY, f64::min) } else { largest(sides) };
        let mut radius = side / (self.positions.len() as f64).cbrt();
        let mut shells = Vec::new();
        while let Some(spans) = self.spans_within(radius, SHELL_SEARCH_SPANS) {
            let complete;
            (shells, complete) = self.group_into_shells(&spans, directions, &join);
            if complete {
                break;
            }
            radius *= 1.4;
        }
        shells
    }

    fn group_into_shells(
        &self,
        spans: &[(Span, f64)],
        directions: usize,
        join: impl Fn(&Span) -> bool,
    ) -> (Vec<Shell>, bool) {
        let (count, mut shells) = (self.positions.len(), Vec::<Shell>::new());
        let (mut nets, mut start) = (Nets::builder(count), 0);
        for (index, (span, distance)) in spans.iter().enumerate() {
            if join(span) {
                nets.join(span);
            }
            let Some(&(_, next_distance)) = spans.get(index + 1) else { break };
            if next_distance > distance + SAME_SHELL {
                let dimension = nets.dimension();
                let count = (index + 1 - start) as f64 / count as f64;
                shells.push(Shell { distance: *distance, next_distance, count, dimension });
                start = index + 1;
                if suggested(&shells, directions)
                    .is_some_and(|suggested| suggested + EXTRA_SHELLS < shells.len())
                {
                    return (shells, true);
                }
            }
        }
        (shells, false)
    }
}

/// The shell to cut off after: the first that lets every net spread in so many `directions`, or one barely further.
pub fn suggested(shells: &[Shell], directions: usize) -> Option<usize> {
    let connecting = shells.iter().find(|shell| shell.dimension >= directions)?;
    shells.iter().rposition(|shell| shell.distance <= LIKE_DISTANCE * connecting.distance)
}

impl Shell {
    /// A cutoff with few decimals that takes this shell and not the next.
    pub fn cutoff(&self) -> f64 {
        let margin = (0.25 * (self.next_distance - self.distance)).min(0.01 * self.distance);
        let rounded_up =
            |decimals: i32| ((self.distance + margin) * 10_f64.powi(decimals)).ceil() / 10_f64.powi(decimals);
        (1..6)
            .map(rounded_up)
            .find(|cutoff| *cutoff < self.next_distance - margin)
            .unwrap_or(self.distance + margin)
    }
}
