//! The atoms of a state's cell, and of the images of a band.
//!
//! An atom that moves goes in a straight line, unless that takes it too near another. Its path is then bowed:
//!
//! ```text
//! x(t) = (1 − t) from + t to + sin(π t) bow,      bow ⊥ to − from
//! ```
//!
//! One bow serves the whole path, so every image passes an obstacle on the same side.

use std::f64::consts::PI;

use crate::document::ideal::IdealCrystal;
use crate::math::Cell;
use crate::runs::figure::{Atom, Figure, Point};
use crate::runs::supercell::Supercell;

/// A dumbbell's length changes no result, so a document may have any. A DFT run needs at least this part of the shortest bond.
const SHORTEST_DUMBBELL: f64 = 0.8;
/// An atom keeps this part of the room that it has at the ends of its path. The saddles of fcc and bcc leave it more.
const CLEARANCE: f64 = 0.7;
/// With less room than this part, a straight path goes all but through another atom, and symmetry cannot say which way round.
const COLLISION: f64 = 0.45;
/// How many points of a path are looked at, and how often its bow is mended.
const SAMPLES: usize = 24;
const ROUNDS: usize = 60;

/// One atom of a cell.
#[derive(Clone, Copy)]
pub struct PlacedAtom {
    /// `None` for the solute.
    pub species: Option<usize>,
    /// Cartesian, in Å.
    pub point: Point,
}

/// `count` cells from a figure's start to its end. All list the same atoms in the same order: species by species, with the
/// solute last, and within a species those of the defect first.
pub(super) fn cells(
    crystal: &IdealCrystal,
    supercell: &Supercell,
    figure: &Figure,
    count: usize,
) -> Vec<Vec<PlacedAtom>> {
    let structure = &crystal.structure;
    // In the middle of the cell, no atom that moves crosses a face.
    let to_middle = supercell.lattice * Point::repeat(0.5) - figure.centre();
    let shift =
        structure.lattice * (structure.lattice.try_inverse().unwrap_or_default() * to_middle).map(f64::round);
    let figure = figure.mapped(&|point| point + shift);

    let site = |cell: Cell, position: &Point| {
        let inside = supercell
            .fractional(&(structure.lattice * (position + cell.cast::<f64>())))
            .map(|x| x - (x + 1e-9).floor());
        supercell.lattice * inside
    };
    let sites = supercell.cells().flat_map(|cell| {
        structure.atoms.iter().map(move |atom| Atom::at(atom.species, site(cell, &atom.position)))
    });
    let kept =
        sites.filter(|site| !figure.vacant.iter().any(|(_, vacant)| supercell.is_same(vacant, &site.from)));
    let mut atoms: Vec<Atom> = figure.atoms.iter().copied().chain(kept).collect();
    let solute =
        figure.solute.and_then(|solute| atoms.iter().position(|atom| supercell.is_same(&atom.from, &solute)));

    lengthen_dumbbells(&mut atoms[..figure.atoms.len()], crystal);
    let bows = bows(&atoms, figure.atoms.len(), supercell);
    let cell_at = |index: usize| {
        let progress = index as f64 / (count - 1).max(1) as f64;
        let place = |(own, atom): (usize, &Atom)| PlacedAtom {
            species: (Some(own) != solute).then_some(atom.species),
            point: along(atom, bows.get(own), progress),
        };
        let placed: Vec<PlacedAtom> = atoms.iter().enumerate().map(place).collect();
        crate::math::order::sorted_by_key(&placed, |atom| atom.species.unwrap_or(usize::MAX) as i128)
    };
    (0..count).map(cell_at).collect()
}

fn along(atom: &Atom, bow: Option<&Point>, progress: f64) -> Point {
    atom.from.lerp(&atom.to, progress) + bow.map_or(Point::zeros(), |bow| bow * (PI * progress).sin())
}

/// At each end, parts any two added atoms of the host that are too close. A foreign molecule keeps its bond.
fn lengthen_dumbbells(atoms: &mut [Atom], crystal: &IdealCrystal) {
    let least = SHORTEST_DUMBBELL * crystal.shortest;
    for (a, b) in (0..atoms.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        if atoms[a].species.max(atoms[b].species) < crystal.species.len() {
            let push = |gap: Point| gap * ((least / gap.norm() - 1.0) / 2.0).max(0.0);
            let (at_start, at_end) = (push(atoms[b].from - atoms[a].from), push(atoms[b].to - atoms[a].to));
            atoms[a] = Atom { from: atoms[a].from - at_start, to: atoms[a].to - at_end, ..atoms[a] };
            atoms[b] = Atom { from: atoms[b].from + at_start, to: atoms[b].to + at_end, ..atoms[b] };
        }
    }
}

/// The bow of each of the first `count` atoms. Each is pushed, again and again, away from whatever it comes too near.
fn bows(atoms: &[Atom], count: usize, supercell: &Supercell) -> Vec<Point> {
    let mut bows = vec![Point::zeros(); count];
    let paths: Vec<Path> =
        (0..count).filter(|&own| atoms[own].moves()).map(|own| Path::new(own, atoms, supercell)).collect();
    for path in &paths {
        let tightest = path.gaps(atoms, &bows).map(|(_, gap)| gap.norm()).fold(f64::INFINITY, f64::min);
        if tightest < COLLISION * path.room {
            // Any direction of no symmetry will do. Two atoms that swap get opposite ones.
            let aside = path.direction.cross(&Point::new(0.31, 0.57, 0.76));
            bows[path.atom] =
                aside.try_normalize(1e-3).unwrap_or(path.direction.cross(&Point::x())) * 0.1 * path.room;
        }
    }
    for _ in 0..ROUNDS {
        let pushes: Vec<Point> = paths.iter().map(|path| path.push(atoms, &bows)).collect();
        paths.iter().zip(pushes).for_each(|(path, push)| bows[path.atom] += push);
    }
    bows
}

/// An atom that moves, and those that it may meet.
struct Path {
    atom: usize,
    direction: Point,
    /// To its nearest neighbour at either end, in Å.
    room: f64,
    /// Each with the lattice vector that brings a copy of it near.
    others: Vec<(usize, Point)>,
}

impl Path {
    fn new(atom: usize, atoms: &[Atom], supercell: &Supercell) -> Self {
        let Atom { from, to, .. } = atoms[atom];
        let others = || atoms.iter().enumerate().filter(|&(other, _)| other != atom);
        let gaps = others().flat_map(|(_, other)| [other.from - from, other.to - to]);
        let room = gaps.map(|gap| supercell.shortest(&gap).norm()).fold(supercell.image_distance(), f64::min);
        let near_copies = others().flat_map(|(index, other)| {
            let offset = other.half_way() - atoms[atom].half_way();
            let reach = ((to - from).norm() + (other.to - other.from).norm()) / 2.0 + 2.0 * room;
            supercell
                .near_copies(offset)
                .filter(move |copy| copy.norm() < reach)
                .map(move |copy| (index, copy - offset))
        });
        Self { atom, direction: (to - from).normalize(), room, others: near_copies.collect() }
    }

    /// At points along it: the progress, and the vector to it from each other atom.
    fn gaps(&self, atoms: &[Atom], bows: &[Point]) -> impl Iterator<Item = (f64, Point)> {
        (1..SAMPLES).map(|sample| sample as f64 / SAMPLES as f64).flat_map(move |progress| {
            let at = move |index: usize| along(&atoms[index], bows.get(index), progress);
            self.others.iter().map(move |&(other, shift)| (progress, at(self.atom) - at(other) - shift))
        })
    }

    /// A step down the gradient of Σ (the room that is lacking)², across the path.
    fn push(&self, atoms: &[Atom], bows: &[Point]) -> Point {
        let away = |(progress, gap): (f64, Point)| {
            gap.try_normalize(1e-9).unwrap_or_default()
                * (CLEARANCE * self.room - gap.norm()).max(0.0)
                * (PI * progress).sin()
        };
        let push = self.gaps(atoms, bows).map(away).sum::<Point>() * 2.0 / SAMPLES as f64;
        push - self.direction * push.dot(&self.direction)
    }
}
