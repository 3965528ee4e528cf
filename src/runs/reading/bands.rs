//! The jump that a band shows: the atoms whose ideal points differ between its ends.

use super::shapes::{Placement, Shapes};
use super::sightings::{SeenJump, Sightings, Subject};
use super::table::{Table, electronvolts};
use crate::limits;
use crate::runs::figure::{Atom, Figure, Point, is_same};

/// In eV. A shallower dip is within the noise of a band.
const SHALLOWEST_DIP: f64 = 0.002;

/// An image that is a state.
type Stop = (usize, Placement);

/// Adds a band's states and jumps. It is cut in two wherever it dips into a state that the document or another run has.
pub fn add(
    subject: &Subject,
    [start, end]: [&Placement; 2],
    shapes: &Shapes,
    sightings: &mut Sightings,
    table: &mut Table,
) {
    let (row, images) = (subject.row(), &subject.run.series.images);
    let last: Stop = (images.len() - 1, end.clone());
    let mut stops: Vec<Stop> = vec![(0, start.clone())];
    if movers(subject, &stops[0], &last).is_empty() {
        // So is a relaxation whose energy rose at some step.
        table.doubt(
            row,
            "Its first and last images are the same state, so it shows no jump. Only the last is used.",
        );
        let seen = subject.seen_state(last.0, end, shapes, table);
        return sightings.states.push(super::sightings::Seen { image: None, ..seen });
    }
    for (image, depth) in dips(&images.iter().map(|own| own.energy).collect::<Vec<_>>()) {
        let before = &stops[stops.len() - 1];
        let is_apart = |a: &Stop, b: &Stop| a.0 + 1 < b.0 && !movers(subject, a, b).is_empty();
        match shapes.state_of(&subject.survey(image)).map(|own| (image, own)).filter(|own| is_apart(before, own) && is_apart(own, &last)) {
            Some(stop) => {
                table.doubt(row, format!("It dips into a state at image {image}, and is taken as two jumps."));
                stops.push(stop);
            }
            None => table.doubt(row, format!(
                "It dips on the way, by {} at image {image}. If that is a state, relax it on its own and add that run.",
                electronvolts(depth)
            )),
        }
    }
    stops.push(last);

    let Some(figures) =
        stops.windows(2).map(|pair| jump(subject, &pair[0], &pair[1])).collect::<Option<Vec<_>>>()
    else {
        return table.leave_out(row, "Too many of its atoms move, or they go round its supercell. Check that its images list the atoms in one order.");
    };
    let first = sightings.states.len();
    for (image, placement) in &stops {
        let seen = subject.seen_state(*image, placement, shapes, table);
        sightings.states.push(seen);
    }
    for (index, figure) in figures.into_iter().enumerate() {
        let energy = |image: &usize| images[*image].energy.unwrap_or(f64::MIN);
        let top = (stops[index].0 + 1..stops[index + 1].0)
            .max_by(|a, b| energy(a).total_cmp(&energy(b)))
            .unwrap_or(1);
        sightings
            .jumps
            .push(SeenJump { top: subject.seen(top, figure), ends: [first + index, first + index + 1] });
    }
}

/// Each image that is lower than its two neighbours, with how far it is below the lower of the peaks on its two sides.
fn dips(energies: &[Option<f64>]) -> Vec<(usize, f64)> {
    let peak = |side: &[Option<f64>]| side.iter().flatten().copied().fold(f64::MIN, f64::max);
    let depth = |image: usize| {
        let (before, own, after) = (energies[image - 1]?, energies[image]?, energies[image + 1]?);
        (own < before && own <= after)
            .then(|| (image, peak(&energies[..image]).min(peak(&energies[image + 1..])) - own))
    };
    (1..energies.len() - 1).filter_map(depth).filter(|&(_, depth)| depth > SHALLOWEST_DIP).collect()
}

/// The atoms that move between two states of a band, each with its step. The images are not wrapped, so it is the true one.
fn movers(subject: &Subject, start: &Stop, end: &Stop) -> Vec<(usize, Point)> {
    let (before, after) = (subject.survey(start.0), subject.survey(end.0));
    let steps =
        (0..before.points.len()).map(|atom| (atom, end.1.ideal(&after, atom) - start.1.ideal(&before, atom)));
    steps.filter(|(_, step)| !is_same(step, &Point::zeros())).collect()
}

/// `None` if it cannot be drawn in the infinite crystal.
fn jump(subject: &Subject, start: &Stop, end: &Stop) -> Option<Figure> {
    let (survey, placement) = (subject.survey(start.0), &start.1);
    let movers = Some(movers(subject, start, end))
        .filter(|all| all.len() <= limits::MOVES && placement.figure.has_defect())?;
    let centre = placement.figure.centre();
    let mut figure = placement.figure.clone();
    for &(atom, step) in &movers {
        // Of the copies of an atom on a site, it is the one whose path is nearest to the defect.
        let half_way =
            centre + survey.supercell.shortest(&(placement.ideal(&survey, atom) + step / 2.0 - centre));
        let from =
            placement.added(atom).map_or(half_way - step / 2.0, |index| placement.figure.atoms[index].from);
        figure.add_move(Atom { species: survey.species[atom], from, to: from + step });
        figure.solute = figure.solute.or((survey.solute == Some(atom)).then_some(from));
    }
    if let Some(solute) = survey.solute.filter(|_| figure.solute.is_none()) {
        // Of the copies of a solute that stays, it is the one that is nearest to either end.
        let (own, arrival) = (placement.start_of(&survey, solute), figure.end().centre());
        let other = arrival + survey.supercell.shortest(&(own - arrival));
        let is_nearer =
            placement.added(solute).is_none() && (other - arrival).norm() < (own - centre).norm() - 1e-6;
        figure.solute = Some(if is_nearer { other } else { own });
    }
    (end.1.figure.has_defect() && subject.host.key(&figure.bare().end()) == subject.host.key(&end.1.figure))
        .then_some(figure)
}
