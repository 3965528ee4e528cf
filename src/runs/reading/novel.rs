//! A state that no known shape fits, read from the atoms alone. Its added atoms are put on the symmetry that they nearly have.

use super::host::Seat;
use super::shapes::{Placement, Shapes, Survey};
use crate::math::order::{real, sorted_by_key};
use crate::mechanisms::HALF_LENGTH;
use crate::runs::figure::{Atom, Figure, Point};

// These are parts of the spacing of an atom's species.
/// An atom further from an empty site has left it.
const ON_SITE: f64 = 0.35;
/// Both atoms of a dumbbell are nearer to their site.
const DUMBBELL_REACH: f64 = 0.55;
/// An added atom is moved this far onto a symmetry, or onto a point that is known already.
const SNAP: f64 = 0.15;
/// The same for an atom of a dumbbell, where it is a turn of 15°.
const DUMBBELL_SNAP: f64 = 0.1;
/// No two points of one defect are further apart.
const WIDEST: f64 = 3.0;
/// Nor has it more vacant sites and added atoms.
const MOST_POINTS: usize = 8;
/// The nearer atom of a dumbbell is at least this part as far from the site as the other. In a crowdion it is nearer.
const EVENNESS: f64 = 0.75;

/// `None` if the atoms show more than one point defect.
pub fn state_of(survey: &Survey, known: &Shapes) -> Option<Placement> {
    if survey.is_too_disordered() {
        return None;
    }
    let mut reading = Reading {
        survey,
        known,
        loose: survey.loose.clone(),
        empty: survey.empty.clone(),
        figure: Figure::default(),
    };
    reading.take_dumbbells();
    // Atoms that have only relaxed go back to their sites before any takes the site of another species.
    reading.take_sites(true);
    reading.take_sites(false);
    let Reading { loose, empty, mut figure, .. } = reading;
    figure.vacant.extend(empty.iter().map(|seat| (seat.species, seat.point)));
    figure.atoms.extend(
        loose.iter().map(|&atom| ideal(survey, known, survey.species[atom], &survey.points[atom], SNAP)),
    );

    let first = figure.points().next().unwrap_or_default();
    let figure = figure.mapped(&|point| first + survey.supercell.shortest(&(point - first)));
    let widest = WIDEST * survey.host.widest_spacing();
    let is_one_defect = figure.points().count() <= MOST_POINTS
        && figure.points().all(|a| figure.points().all(|b| (a - b).norm() <= widest));
    is_one_defect.then(|| survey.place(figure)).flatten()
}

/// An added atom at the ideal point for a relaxed one. It may be moved by `snap` of the spacing.
fn ideal(survey: &Survey, known: &Shapes, species: usize, point: &Point, snap: f64) -> Atom {
    let (host, structure) = (survey.host, survey.host.structure());
    let (own, reach) = (host.fractional(point), snap * host.spacing(species));
    let offsets = known
        .all()
        .flat_map(|shape| &shape.atoms)
        .map(|atom| structure.lattice * (host.fractional(&atom.from) - own).map(|x| x - x.round()));
    let to_known =
        offsets.filter(|offset| offset.norm() <= reach).min_by(|a, b| a.norm().total_cmp(&b.norm()));
    Atom::at(
        species,
        to_known
            .map_or_else(|| structure.lattice * structure.symmetrised(&own, reach), |offset| point + offset),
    )
}

struct Reading<'a> {
    survey: &'a Survey<'a>,
    known: &'a Shapes,
    /// The atoms and the sites that are still to be accounted for.
    loose: Vec<usize>,
    empty: Vec<Seat>,
    figure: Figure,
}

impl Reading<'_> {
    /// The loose atoms within a part of the spacing from a site, each with the vector to it from there, the nearest first.
    fn around(&self, seat: &Seat, reach: f64) -> Vec<(usize, Point)> {
        let all = self.loose.iter().map(|&atom| (atom, -self.survey.offset(atom, &seat.point)));
        let near: Vec<_> =
            all.filter(|(_, arm)| arm.norm() <= reach * self.survey.host.spacing(seat.species)).collect();
        sorted_by_key(&near, |(_, arm)| real(arm.norm()))
    }

    /// Two atoms of a site's species, on opposite sides of it. Only their axis is kept, since the length changes no result.
    fn take_dumbbells(&mut self) {
        for seat in std::mem::take(&mut self.empty) {
            let spacing = self.survey.host.spacing(seat.species);
            let mut near = self.around(&seat, DUMBBELL_REACH);
            near.retain(|&(atom, _)| self.survey.species[atom] == seat.species);
            match near[..] {
                [(first, a), (second, b), ..]
                    if a.dot(&b) < -0.5 * a.norm() * b.norm()
                        && a.norm() > (EVENNESS * b.norm()).min(ON_SITE * spacing) =>
                {
                    let at =
                        |point: Point| ideal(self.survey, self.known, seat.species, &point, DUMBBELL_SNAP);
                    let one = at(seat.point
                        + (b - a).normalize()
                            * HALF_LENGTH
                            * spacing.min(1.2 * self.survey.host.crystal.shortest));
                    self.figure.atoms.extend([one, at(2.0 * seat.point - one.from)]);
                    self.figure.vacant.push((seat.species, seat.point));
                    self.loose.retain(|atom| ![first, second].contains(atom));
                }
                _ => self.empty.push(seat),
            }
        }
    }

    /// Gives each empty site the nearest atom: one of its own species, or else one that is an antisite there.
    fn take_sites(&mut self, of_own_species: bool) {
        for seat in std::mem::take(&mut self.empty) {
            let is_wanted =
                |&(atom, _): &(usize, Point)| (self.survey.species[atom] == seat.species) == of_own_species;
            let Some((atom, _)) = self.around(&seat, ON_SITE).into_iter().find(is_wanted) else {
                self.empty.push(seat);
                continue;
            };
            self.loose.retain(|&own| own != atom);
            if !of_own_species {
                self.figure.vacant.push((seat.species, seat.point));
                self.figure.atoms.push(Atom::at(self.survey.species[atom], seat.point));
            }
        }
    }
}
