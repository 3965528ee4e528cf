//! Which known state or saddle some relaxed atoms show.
//!
//! A *shape* is a figure with no solute, and no place in the crystal. It is put at each place near the disturbed atoms, and those
//! atoms are assigned to its points. The placement with the least sum of squared displacements is the nearest. It is taken unless
//! the atoms are too far from it, or lie half way to another placement of its class, as those of a split vacancy lie between two
//! vacancies, and a tetrahedral atom of bcc between two octahedral sites.

use rustc_hash::FxHashSet;

use super::host::{Host, Seat};
use crate::crystal::{Location, Sites};
use crate::runs::figure::{Figure, Key, Point};
use crate::runs::supercell::Supercell;

// These are parts of the spacing of an atom's species.
/// An atom this near a site of its species belongs to it, unless another is nearer or a shape has that site vacant.
const SETTLED: f64 = 0.2;
/// No atom relaxes further from its ideal point.
const FURTHEST: f64 = 0.4;
/// Nor does an added atom go further off the symmetry of its point: alone, and with a solute to push it.
const OFF_SYMMETRY: [f64; 2] = [0.17, 0.25];
/// A placement with an atom further away is not even a rival.
const RIVAL: f64 = 0.7;
/// Atoms that have gone this part of the way to another placement of the same class are in neither.
const HALF_WAY: f64 = 0.35;
/// With more atoms off their sites, a cell holds more than a point defect.
const MOST_LOOSE: usize = 40;

/// The atoms of one calculation, laid over the crystal.
pub struct Survey<'a> {
    pub host: &'a Host,
    pub supercell: &'a Supercell,
    pub points: Vec<Point>,
    /// The solute has that of the atom which it replaces.
    pub species: Vec<usize>,
    pub solute: Option<usize>,
    /// The atoms that are not settled on a site.
    pub loose: Vec<usize>,
    /// The sites that have no settled atom.
    pub empty: Vec<Seat>,
    /// For each site of the supercell, the atom that is settled there.
    occupants: Vec<Option<usize>>,
}

/// A shape at one place, with the atoms that it accounts for.
#[derive(Clone)]
pub struct Placement {
    /// With no solute.
    pub figure: Figure,
    /// Atoms, each with the vector to its ideal point. The first are those of the figure's `atoms`, in their order.
    assigned: Vec<(usize, Point)>,
    /// The sum of all the squared displacements, less that of every settled atom from its site.
    cost: f64,
}

impl<'a> Survey<'a> {
    pub fn new(
        host: &'a Host,
        supercell: &'a Supercell,
        points: Vec<Point>,
        (species, solute): (Vec<usize>, Option<usize>),
    ) -> Self {
        let atoms = &host.structure().atoms;
        let occupants = vec![None; supercell.cell_count() * atoms.len()];
        let mut survey = Self {
            host,
            supercell,
            points,
            species,
            solute,
            loose: Vec::new(),
            empty: Vec::new(),
            occupants,
        };
        for atom in 0..survey.points.len() {
            let gap = survey.to_site(atom).norm();
            match survey.seat(atom).filter(|_| gap <= SETTLED * host.spacing(survey.species[atom])) {
                Some(seat) => {
                    let index = survey.index(&seat.location);
                    let is_nearest =
                        survey.occupants[index].is_none_or(|other| gap < survey.to_site(other).norm());
                    survey.loose.extend(if is_nearest {
                        survey.occupants[index].replace(atom)
                    } else {
                        Some(atom)
                    });
                }
                None => survey.loose.push(atom),
            }
        }
        let seats = supercell.cells().flat_map(|cell| {
            atoms.iter().enumerate().map(move |(node, atom)| Seat {
                location: Location { node, cell },
                species: atom.species,
                point: host.structure().lattice * (atom.position + cell.cast::<f64>()),
            })
        });
        survey.empty = seats
            .zip(&survey.occupants)
            .filter(|(_, occupant)| occupant.is_none())
            .map(|(seat, _)| seat)
            .collect();
        survey
    }

    pub fn is_too_disordered(&self) -> bool {
        self.loose.len() > MOST_LOOSE
    }

    fn index(&self, site: &Location) -> usize {
        self.supercell.index(site.cell) * self.host.structure().atoms.len() + site.node
    }

    fn seat(&self, atom: usize) -> Option<Seat> {
        self.host.seat_of(self.species[atom], &self.points[atom])
    }

    fn to_site(&self, atom: usize) -> Point {
        self.seat(atom).map_or(Point::zeros(), |seat| seat.point - self.points[atom])
    }

    /// From an atom to the nearest copy of a point.
    pub fn offset(&self, atom: usize, point: &Point) -> Point {
        self.supercell.shortest(&(point - self.points[atom]))
    }

    /// Assigns the atoms to a figure as it stands; `None` if they are not its atoms, or are nowhere near it.
    pub fn place(&self, figure: Figure) -> Option<Placement> {
        let site_of = |(species, point): &(usize, Point)| {
            Some(self.index(&self.host.seat_of(*species, point)?.location))
        };
        let vacated: Vec<usize> = figure.vacant.iter().map(site_of).collect::<Option<_>>()?;
        let unseated: Vec<usize> = vacated.iter().filter_map(|&site| self.occupants[site]).collect();
        let atoms = [&self.loose[..], &unseated].concat();
        let is_near = |atom: usize, (species, point): &(usize, Point)| {
            self.species[atom] == *species
                && self.offset(atom, point).norm() <= RIVAL * self.host.spacing(*species)
        };
        let unfilled = self.empty.iter().filter(|seat| !vacated.contains(&self.index(&seat.location)));
        let slots: Vec<(usize, Point)> = figure
            .atoms
            .iter()
            .map(|atom| (atom.species, atom.half_way()))
            .chain(unfilled.map(|seat| (seat.species, seat.point)))
            .collect();
        if slots.len() != atoms.len()
            || !slots.iter().all(|slot| atoms.iter().any(|&atom| is_near(atom, slot)))
        {
            return None;
        }

        let cost = |slot: usize, atom: usize| match self.species[atom] == slots[slot].0 {
            true => self.offset(atom, &slots[slot].1).norm_squared(),
            false => f64::INFINITY,
        };
        let chosen = assign(atoms, &cost);
        let total: f64 = chosen.iter().enumerate().map(|(slot, &atom)| cost(slot, atom)).sum();
        let cost = total - unseated.iter().map(|&atom| self.to_site(atom).norm_squared()).sum::<f64>();
        let assigned =
            chosen.iter().zip(&slots).map(|(&atom, slot)| (atom, self.offset(atom, &slot.1))).collect();
        cost.is_finite().then_some(Placement { figure, assigned, cost })
    }

    /// Whether every atom is within reach of its ideal point.
    pub fn is_close(&self, placement: &Placement) -> bool {
        placement
            .assigned
            .iter()
            .all(|(atom, offset)| offset.norm() <= FURTHEST * self.host.spacing(self.species[*atom]))
    }

    /// The part of an added atom's displacement that its point's own symmetry allows is the mean of that displacement's images.
    fn keeps_symmetry(&self, placement: &Placement) -> bool {
        let structure = self.host.structure();
        placement.figure.atoms.iter().zip(&placement.assigned).all(|(atom, (_, offset))| {
            let (point, step) = (self.host.fractional(&atom.from), self.host.fractional(offset));
            let fixing = structure
                .operations
                .iter()
                .filter(|own| (own.apply(&point) - point).iter().all(|x| (x - x.round()).abs() < 1e-6));
            let images: Vec<Point> = fixing.map(|own| structure.lattice * (own.rotation * step)).collect();
            let breaking = offset - images.iter().sum::<Point>() / images.len() as f64;
            breaking.norm()
                <= OFF_SYMMETRY[usize::from(self.solute.is_some())] * self.host.spacing(atom.species)
        })
    }

    /// How far the atoms have gone from one placement towards another, as a part of the way.
    fn progress(&self, from: &Placement, to: &Placement) -> f64 {
        let only_in_other =
            to.assigned.iter().filter(|(atom, _)| from.assigned.iter().all(|(own, _)| own != atom));
        let step =
            |(atom, _): &(usize, Point)| (to.offset(self, *atom) - from.offset(self, *atom)).norm_squared();
        let way: f64 = from.assigned.iter().chain(only_in_other).map(step).sum();
        if way < 1e-8 { 0.0 } else { 0.5 - (to.cost - from.cost) / (2.0 * way) }
    }
}

/// An order of the atoms, one for each slot, whose total cost no exchange of two can lower. They are few and nearly in place, so
/// that is the least.
fn assign(mut atoms: Vec<usize>, cost: &dyn Fn(usize, usize) -> f64) -> Vec<usize> {
    for slot in 0..atoms.len() {
        let nearest =
            (slot..atoms.len()).min_by(|&a, &b| cost(slot, atoms[a]).total_cmp(&cost(slot, atoms[b])));
        atoms.swap(slot, nearest.unwrap_or(slot));
    }
    let count = atoms.len();
    let gains = |atoms: &[usize], (a, b): (usize, usize)| {
        cost(a, atoms[b]) + cost(b, atoms[a]) < cost(a, atoms[a]) + cost(b, atoms[b]) - 1e-9
    };
    while let Some((a, b)) =
        (0..count).flat_map(|b| (0..b).map(move |a| (a, b))).find(|&pair| gains(&atoms, pair))
    {
        atoms.swap(a, b);
    }
    atoms
}

impl Placement {
    fn offset(&self, survey: &Survey, atom: usize) -> Point {
        self.assigned
            .iter()
            .find(|(own, _)| *own == atom)
            .map_or_else(|| survey.to_site(atom), |&(_, offset)| offset)
    }

    /// The ideal point of an atom, in the copy of the supercell that the atom is in.
    pub fn ideal(&self, survey: &Survey, atom: usize) -> Point {
        survey.points[atom] + self.offset(survey, atom)
    }

    /// Which of the figure's `atoms` an atom of the run is, if it is one.
    pub fn added(&self, atom: usize) -> Option<usize> {
        self.assigned[..self.figure.atoms.len()].iter().position(|(own, _)| *own == atom)
    }

    /// Where an atom starts: as one of the figure's, or else on the copy of its site that is nearest to the figure.
    pub fn start_of(&self, survey: &Survey, atom: usize) -> Point {
        let (ideal, centre) = (self.ideal(survey, atom), self.figure.centre());
        self.added(atom).map_or_else(
            || centre + survey.supercell.shortest(&(ideal - centre)),
            |index| self.figure.atoms[index].from,
        )
    }

    /// The figure with the solute.
    pub fn whole(&self, survey: &Survey) -> Figure {
        Figure { solute: survey.solute.map(|atom| self.start_of(survey, atom)), ..self.figure.clone() }
    }
}

/// Some classes of shapes, each in all its orientations.
#[derive(Default)]
pub struct Shapes {
    classes: Vec<Vec<Figure>>,
    keys: FxHashSet<Key>,
}

impl Shapes {
    /// Adds a figure's class, unless it is there.
    pub fn add(&mut self, host: &Host, figure: &Figure) {
        let bare = figure.bare();
        let is_new = |image: &Figure| {
            self.keys.insert(host.key(image)) | self.keys.insert(host.key(&image.reversed()))
        };
        let class: Vec<Figure> = bare.images(host.structure()).filter(is_new).collect();
        self.classes.extend(Some(class).filter(|class| !class.is_empty() && bare.has_defect()));
    }

    pub fn holds(&self, host: &Host, figure: &Figure) -> bool {
        self.keys.contains(&host.key(&figure.bare()))
    }

    pub fn all(&self) -> impl Iterator<Item = &Figure> {
        self.classes.iter().flatten()
    }

    /// Every placement near a disturbed atom or site, with the index of its class. The perfect crystal is a class of its own.
    fn placements(&self, survey: &Survey) -> Vec<(usize, Placement)> {
        let (host, lattice) = (survey.host, survey.host.structure().lattice);
        let mut found: Vec<_> =
            survey.place(Figure::default()).map(|own| (usize::MAX, own)).into_iter().collect();
        let disturbed = survey
            .loose
            .iter()
            .map(|&atom| survey.points[atom])
            .chain(survey.empty.iter().map(|seat| seat.point));
        let disturbed: Vec<Point> = disturbed.map(|point| host.fractional(&point)).collect();
        for (class, shape) in self
            .classes
            .iter()
            .enumerate()
            .flat_map(|(class, all)| all.iter().map(move |shape| (class, shape)))
        {
            let anchor = shape.atoms.first().map_or_else(|| shape.centre(), |atom| atom.half_way());
            let anchors = Sites { dimension: 3, lattice, positions: vec![host.fractional(&anchor)] };
            let mut tried = FxHashSet::default();
            for point in &disturbed {
                anchors.around(point, 1.05 * host.widest_spacing(), |_, cell, _| {
                    if tried.insert(survey.supercell.index(cell)) {
                        let shift = lattice * cell.cast::<f64>();
                        found.extend(survey.place(shape.mapped(&|own| own + shift)).map(|own| (class, own)));
                    }
                });
            }
        }
        found
    }

    /// The state that the atoms are in, if it is one of these.
    pub fn state_of(&self, survey: &Survey) -> Option<Placement> {
        let all = if survey.is_too_disordered() { Vec::new() } else { self.placements(survey) };
        let (class, best) = all.iter().min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))?;
        let is_half_way =
            all.iter().any(|(other, rival)| other == class && survey.progress(best, rival) >= HALF_WAY);
        (survey.is_close(best) && survey.keeps_symmetry(best) && !is_half_way).then(|| best.clone())
    }

    /// The jump whose saddle the atoms are at, if it is one of these.
    pub fn saddle_of(&self, survey: &Survey) -> Option<Placement> {
        let all = if survey.is_too_disordered() { Vec::new() } else { self.placements(survey) };
        let best = all.into_iter().map(|(_, own)| own).min_by(|a, b| a.cost.total_cmp(&b.cost));
        best.filter(|best| survey.is_close(best) && best.figure.has_defect())
    }
}
