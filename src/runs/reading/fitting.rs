//! How a run's cell lies on the crystal. With L the run's vectors and A the primitive ones,
//!
//! ```text
//! L = R U A M
//! ```
//!
//! for a matrix M of whole numbers, a stretch U that is near 1, and a rotation R, which may be improper. So each column of A M is a
//! lattice vector about as long as that of L, and the angles between them agree too. Of the M that pass, the right one is that for
//! which some origin puts nearly every atom on a site.

use nalgebra::Matrix3;

use super::host::Host;
use super::series::Series;
use super::table::Table;
use crate::math::Cell;
use crate::math::reduction::{reduce, unimodular_inverse};
use crate::runs::Snapshot;
use crate::runs::figure::Point;
use crate::runs::supercell::{Supercell, integer_rotations, vectors_within};

/// A run's lattice constant may differ from the document's by this part, as DFT's does from experiment in a soft crystal.
const LARGEST_DILATION: f64 = 0.1;
/// Besides that, the shape of its cell may differ by these parts. The smallest is tried first.
const DISTORTIONS: [f64; 3] = [0.012, 0.035, 0.07];
/// A difference past this part is worth a warning.
const NOTICEABLE_STRAIN: f64 = 0.005;
/// A defect adds or removes at most so many atoms.
const MOST_EXTRA_ATOMS: f64 = 8.0;
/// An atom within this part of the spacing from a site counts as on it.
const ON_SITE: f64 = 0.25;
/// So many atoms are tried as the one that lies on a site, and so many are looked at before all the rest.
const ANCHORS: usize = 5;
const SAMPLE: usize = 16;
/// The search gives up after so many triples of vectors, or so many M.
const MOST_TRIPLES: usize = 50_000_000;
const MOST_CANDIDATES: usize = 20_000;

#[derive(Clone)]
pub struct Fit {
    pub supercell: Supercell,
    /// A M, which takes the run's fractional coordinates to the crystal's frame.
    to_host: Matrix3<f64>,
    shift: Point,
}

/// A run that is a supercell of the crystal.
pub struct Fitted {
    pub series: Series,
    /// That of its first image, which serves for all.
    pub fit: Fit,
}

pub fn fit_all(host: &Host, all: Vec<Series>, table: &mut Table) -> Vec<Fitted> {
    let mut fitted = Vec::new();
    for series in all {
        match Fit::find(host, &series.images[0].atoms) {
            Some(fit) => {
                table.run(series.row).sites = Some(fit.supercell.cell_count() * host.structure().atoms.len());
                fitted.push(Fitted { series, fit });
            }
            None => table.leave_out(series.row, "It is no supercell of the crystal, with or without a point defect. Check its species and its cell."),
        }
    }
    let strain = |own: &Fitted| {
        (own.fit.rotation_and_stretch(&own.series.images[0].atoms).1 - Matrix3::identity()).amax()
    };
    if let Some(least) = fitted.iter().map(strain).reduce(f64::min).filter(|&least| least > NOTICEABLE_STRAIN)
    {
        let message = format!(
            "The runs' lattice differs from the document's by {:.1} %. Diffusivities use the document's lengths, squared; to use the \
             runs' own, read them with no crystal.",
            100.0 * least
        );
        table.warn("crystal.lattice", message);
    }
    fitted
}

/// The atoms of a run that are of the host's species: each with that species, and where it is before any shift.
type HostAtoms = Vec<(usize, Point)>;

impl Fit {
    pub fn find(host: &Host, atoms: &Snapshot) -> Option<Self> {
        let structure = host.structure();
        let cells = atoms.positions.len() as f64 / structure.atoms.len() as f64;
        let scale = (atoms.volume() / (cells * structure.volume())).cbrt();
        if (scale - 1.0).abs() > LARGEST_DILATION || !has_formula(host, atoms, cells) {
            return None;
        }
        let change = reduce(&atoms.lattice.tr_mul(&atoms.lattice), 3);
        let best_within = |distortion: &f64| {
            let candidates = repeats_like(host, &(atoms.lattice * change / scale), cells, *distortion);
            let placed = candidates.into_iter().filter_map(|repeats| {
                let to_host = structure.lattice
                    * Matrix3::from_columns(&repeats).cast::<f64>()
                    * unimodular_inverse(&change);
                let (shift, misfit) = best_origin(host, &host_atoms(host, atoms, &to_host))?;
                Some((misfit, repeats, to_host, shift))
            });
            placed.min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (_, repeats, to_host, shift) = DISTORTIONS.iter().find_map(best_within)?;
        Some(Self { supercell: Supercell::new(structure, repeats), to_host, shift })
    }

    /// Where the atoms of that cell are in the crystal, or those of another image of it. Any drift of them all is taken off.
    pub fn points(&self, host: &Host, atoms: &Snapshot) -> Vec<Point> {
        let shift = centred(host, &host_atoms(host, atoms, &self.to_host), self.shift);
        atoms.positions.iter().map(|position| self.to_host * position + shift).collect()
    }

    /// R and U, by Newton's iteration for the polar decomposition.
    pub fn rotation_and_stretch(&self, atoms: &Snapshot) -> (Matrix3<f64>, Matrix3<f64>) {
        let deformation = atoms.lattice * self.to_host.try_inverse().unwrap_or_default();
        let rotation = (0..8)
            .fold(deformation, |own, _| (own + own.try_inverse().unwrap_or_default().transpose()) / 2.0);
        (rotation, rotation.tr_mul(&deformation))
    }
}

/// Whether it has about the atoms of so many cells, species by species.
fn has_formula(host: &Host, atoms: &Snapshot, cells: f64) -> bool {
    let mut extra = vec![0.0; host.species_count()];
    host.structure().atoms.iter().for_each(|atom| extra[atom.species] -= cells);
    for (name, count) in atoms.composition() {
        host.species_named(name).into_iter().for_each(|species| extra[species] += count as f64);
    }
    extra.iter().all(|own| own.abs() <= MOST_EXTRA_ATOMS.min(atoms.positions.len() as f64 / 2.0))
}

fn host_atoms(host: &Host, atoms: &Snapshot, to_host: &Matrix3<f64>) -> HostAtoms {
    let all = atoms.species.iter().zip(&atoms.positions);
    all.filter_map(|(name, position)| Some((host.species_named(name)?, to_host * position))).collect()
}

/// The columns of each M for which A M has the lengths and angles of some reduced vectors. Of those that a rotation of the
/// crystal relates, only one is given.
fn repeats_like(host: &Host, wanted: &Matrix3<f64>, cells: f64, distortion: f64) -> Vec<[Cell; 3]> {
    let structure = host.structure();
    let lengths = [0, 1, 2].map(|axis| wanted.column(axis).norm());
    let vectors =
        vectors_within(structure, crate::math::largest(lengths) * (1.0 + distortion)).unwrap_or_default();
    let [firsts, seconds, thirds] = lengths.map(|length| {
        vectors.iter().filter(|own| (own.1.norm() / length - 1.0).abs() <= distortion).collect::<Vec<_>>()
    });
    let angle_agrees = |a: &Point, b: &Point, [i, j]: [usize; 2]| {
        (a.dot(b) - wanted.column(i).dot(&wanted.column(j))).abs()
            <= 2.0 * distortion * lengths[i] * lengths[j]
    };
    let spare_cells = (MOST_EXTRA_ATOMS / structure.atoms.len() as f64).min(cells / 4.0);
    let rotations = integer_rotations(structure);
    let is_first_of_its_class = |own: &[Cell]| {
        let image = |rotation: &Matrix3<i32>| {
            own.iter().map(|cell| <[i32; 3]>::from(rotation * cell)).collect::<Vec<_>>()
        };
        let itself = image(&Matrix3::identity());
        rotations.iter().all(|rotation| image(rotation) <= itself)
    };

    let firsts = firsts.iter().filter(|u| is_first_of_its_class(&[u.0]));
    let pairs =
        firsts.flat_map(|u| seconds.iter().filter(|v| angle_agrees(&u.1, &v.1, [0, 1])).map(move |v| (u, v)));
    let triples = pairs.flat_map(|(u, v)| thirds.iter().map(move |w| (u, v, w))).take(MOST_TRIPLES);
    triples
        .filter(|(u, v, w)| angle_agrees(&u.1, &w.1, [0, 2]) && angle_agrees(&v.1, &w.1, [1, 2]))
        .map(|(u, v, w)| [u.0, v.0, w.0])
        .filter(|[u, v, w]| (f64::from(u.cross(v).dot(w).abs()) - cells).abs() <= spare_cells)
        .filter(|repeats| is_first_of_its_class(repeats))
        .take(MOST_CANDIDATES)
        .collect()
}

/// From an atom to the nearest site of its species, if it is on that site.
fn to_site(host: &Host, species: usize, point: &Point) -> Option<Point> {
    Some(host.seat_of(species, point)?.point - point)
        .filter(|offset| offset.norm() <= ON_SITE * host.spacing(species))
}

/// The shift that leaves no mean displacement among the atoms that are on sites.
fn centred(host: &Host, atoms: &HostAtoms, shift: Point) -> Point {
    (0..2).fold(shift, |shift, _| {
        let offsets: Vec<Point> =
            atoms.iter().filter_map(|(species, point)| to_site(host, *species, &(point + shift))).collect();
        shift + offsets.iter().sum::<Point>() / offsets.len().max(1) as f64
    })
}

/// The shift that puts the atoms on sites best, and the sum of their squared displacements; `None` if a third are left off.
/// Some atom is put on each site of its species in turn. That atom may be the defect, so several are tried.
fn best_origin(host: &Host, atoms: &HostAtoms) -> Option<(Point, f64)> {
    let structure = host.structure();
    let spread = |count: usize| {
        (0..count.min(atoms.len()))
            .map(move |index| &atoms[(2 * index + 1) * atoms.len() / (2 * count.min(atoms.len()))])
    };
    let misfit = |shift: Point| {
        let is_off = |(species, point): &&(usize, Point)| to_site(host, *species, &(point + shift)).is_none();
        if spread(SAMPLE).filter(is_off).nth(SAMPLE.min(atoms.len()) / 2).is_some() {
            return None;
        }
        let shift = centred(host, atoms, shift);
        let offsets: Vec<Option<Point>> =
            atoms.iter().map(|(species, point)| to_site(host, *species, &(point + shift))).collect();
        let off_site = (ON_SITE * host.widest_spacing()).powi(2);
        let sum: f64 = offsets.iter().map(|offset| offset.map_or(off_site, |own| own.norm_squared())).sum();
        (3 * offsets.iter().flatten().count() >= 2 * atoms.len()).then_some((shift, sum))
    };
    let shifts = spread(ANCHORS).flat_map(|&(species, point)| {
        structure
            .atoms
            .iter()
            .filter(move |site| site.species == species)
            .map(move |site| structure.lattice * site.position - point)
    });
    shifts.filter_map(misfit).min_by(|a, b| a.1.total_cmp(&b.1))
}
