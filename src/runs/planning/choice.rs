//! The supercell of about a given size that keeps a defect farthest from its images.
//!
//! In three dimensions every lattice has a basis u, v, w of its three shortest independent vectors, and by Minkowski's theorem
//!
//! ```text
//! |u| |v| |w| ≤ √2 · volume,     |u| ≤ |v| ≤ |w|
//! ```
//!
//! with equality for fcc. |u| is the distance to the nearest image. So u is tried from (√2 · volume)^⅓ downwards, and the first
//! length that has a supercell is the best. Close to the bound, few v and w remain to be tried.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use nalgebra::Matrix3;

use super::MOST_SITES;
use crate::crystal::Structure;
use crate::math::Cell;
use crate::runs::figure::Point;
use crate::runs::supercell::{Supercell, integer_rotations, spanned, turns_into, vectors_within};

/// The sizes, over the one asked for, at which a supercell with the crystal's symmetry is taken. Such cells are rare.
const SYMMETRIC_SIZES: [f64; 2] = [0.7, 1.2];
/// The same for any other.
const OTHER_SIZES: [f64; 2] = [0.9, 1.1];
/// A symmetric cell whose images are nearer than this part of the best other's is too flat to win.
const FLATTEST: f64 = 0.75;
/// A symmetric cell of just the size asked for wins if its images are this part as far as in any that is no larger. So those
/// who ask for the 32, 108 or 128 sites of the literature get them.
const AS_FAR: f64 = 0.9;
/// In Å.
const ROUNDING: f64 = 1e-6;

type Vector = (Cell, Point);

pub(super) fn choose(structure: &Structure, atoms: usize) -> Supercell {
    let wanted = atoms as f64 / structure.atoms.len() as f64;
    let most = (MOST_SITES / structure.atoms.len()).max(1) as i32;
    let nearest = (wanted.round() as i32).clamp(1, most);
    let sizes = |[low, high]: [f64; 2]| {
        ((wanted * low).ceil() as i32).min(nearest)..=((wanted * high) as i32).clamp(nearest, most)
    };
    let rotations = integer_rotations(structure);
    let search = |cells, is_symmetric: bool, floor| {
        Search { structure, rotations: &rotations, is_symmetric, cells, wanted }.farthest(floor)
    };

    let any = search(sizes(OTHER_SIZES), false, 0.0).unwrap_or_else(|| along_axes(structure, nearest));
    let floor = FLATTEST * any.image_distance();
    let no_larger = (wanted == f64::from(nearest))
        .then(|| search(*sizes(SYMMETRIC_SIZES).start()..=nearest, true, floor));
    let exact =
        no_larger.flatten().and_then(|best| search(nearest..=nearest, true, AS_FAR * best.image_distance()));
    exact.or_else(|| search(sizes(SYMMETRIC_SIZES), true, floor)).unwrap_or(any)
}

/// For a lattice so long and thin that its vectors cannot be listed: the shortest side grows until the cell is full.
fn along_axes(structure: &Structure, most: i32) -> Supercell {
    let mut repeats = Cell::repeat(1);
    loop {
        let shortest =
            Point::from_fn(|axis, _| f64::from(repeats[axis]) * structure.lattice.column(axis).norm()).imin();
        if (repeats + Cell::ith(shortest, 1)).product() > most {
            return Supercell::new(structure, [0, 1, 2].map(|axis| Cell::ith(axis, repeats[axis])));
        }
        repeats[shortest] += 1;
    }
}

struct Search<'a> {
    structure: &'a Structure,
    rotations: &'a [Matrix3<i32>],
    /// Whether every rotation must take the supercell's lattice into itself.
    is_symmetric: bool,
    /// How many primitive cells it may hold, and how many it should.
    cells: RangeInclusive<i32>,
    wanted: f64,
}

impl Search<'_> {
    /// The bound on |u| |v| |w|, in Å³.
    fn bound(&self) -> f64 {
        SQRT_2 * self.structure.volume() * f64::from(*self.cells.end()) * (1.0 + ROUNDING)
    }

    /// The best one whose images are at least `floor` away, in Å.
    fn farthest(&self, floor: f64) -> Option<Supercell> {
        let shortest_vector =
            self.structure.lattice.column_iter().map(|own| own.norm()).fold(f64::INFINITY, f64::min);
        let floor = floor.max(shortest_vector) - ROUNDING;
        let mut upper = self.bound().cbrt();
        // The shorter u is, the longer w may be, so the vectors are listed afresh for each band of lengths.
        while upper > floor {
            let lower = (0.9 * upper).max(floor);
            let mut vectors = vectors_within(self.structure, self.bound() / (lower * lower))?;
            vectors.retain(|(cell, _)| *cell == positive(*cell));
            let alike =
                between(&vectors, lower, upper).chunk_by(|a, b| (a.1.norm() - b.1.norm()).abs() < ROUNDING);
            if let Some(best) = alike.rev().find_map(|firsts| self.best_with(firsts, &vectors)) {
                return Some(Supercell::new(self.structure, best));
            }
            upper = lower;
        }
        None
    }

    /// Among those whose u is one of some equally long vectors: the nearest in size, and then the most compact.
    fn best_with(&self, firsts: &[Vector], vectors: &[Vector]) -> Option<[Cell; 3]> {
        let order = |cell: Cell| <[i32; 3]>::from(positive(cell));
        let is_first_of_its_class =
            |u: &&Vector| self.rotations.iter().all(|own| order(own * u.0) <= order(u.0));
        let mut best: Option<((f64, f64), [Cell; 3])> = None;
        for u in firsts.iter().filter(is_first_of_its_class) {
            let of_u = self.image_where(&[u], |image| image.cross(&u.0) != Cell::zeros());
            let seconds = of_u.as_ref().map_or(
                between(vectors, u.1.norm(), (self.bound() / u.1.norm()).sqrt()),
                std::slice::from_ref,
            );
            for v in seconds.iter().filter(|v| 2.0 * u.1.dot(&v.1).abs() <= u.1.norm_squared() + ROUNDING) {
                let normal = u.0.cross(&v.0);
                let of_both = self.image_where(&[u, v], |image| image.dot(&normal) != 0);
                let longest = self.bound() / (u.1.norm() * v.1.norm());
                for w in of_both.as_ref().map_or(between(vectors, v.1.norm(), longest), std::slice::from_ref)
                {
                    let size = normal.dot(&w.0).abs();
                    let merit = || ((f64::from(size) - self.wanted).abs(), v.1.norm() * w.1.norm());
                    if self.cells.contains(&size)
                        && best.is_none_or(|(known, _)| merit() < known)
                        && self.allows([u, v, w])
                    {
                        best = Some((merit(), [u.0, v.0, w.0]));
                    }
                }
            }
        }
        best.map(|(_, basis)| basis)
    }

    /// A symmetric lattice holds the images of its vectors. One that is independent of them is as short as the next vector
    /// of the basis can be, and so will do for it.
    fn image_where(&self, known: &[&Vector], is_independent: impl Fn(&Cell) -> bool) -> Option<Vector> {
        let rotations = if self.is_symmetric { self.rotations } else { &[] };
        let image = known
            .iter()
            .flat_map(|own| rotations.iter().map(|rotation| rotation * own.0))
            .find(is_independent)?;
        Some((image, self.structure.lattice * image.cast::<f64>()))
    }

    /// Whether these are the shortest vectors of their lattice, and it has the symmetry that is wanted.
    fn allows(&self, [u, v, w]: [&Vector; 3]) -> bool {
        let is_no_shorter = |step: Point| 2.0 * w.1.dot(&step).abs() <= step.norm_squared() + ROUNDING;
        let is_invariant = || {
            let lattice = spanned([u.0, v.0, w.0]);
            self.rotations.iter().all(|rotation| turns_into(rotation, &lattice, &lattice))
        };
        w.1.norm() >= v.1.norm() - ROUNDING
            && [u.1, v.1, u.1 + v.1, u.1 - v.1].into_iter().all(is_no_shorter)
            && (!self.is_symmetric || is_invariant())
    }
}

/// Of a vector and its opposite, the one whose first element that is not zero is positive.
fn positive(cell: Cell) -> Cell {
    if <[i32; 3]>::from(cell) < [0; 3] { -cell } else { cell }
}

/// Those of some sorted vectors whose lengths are within two bounds.
fn between(vectors: &[Vector], lower: f64, upper: f64) -> &[Vector] {
    let count_below = |length: f64| vectors.partition_point(|own| own.1.norm() < length);
    vectors.get(count_below(lower - 2.0 * ROUNDING)..count_below(upper + 2.0 * ROUNDING)).unwrap_or_default()
}
