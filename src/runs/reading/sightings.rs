//! What each run shows, as figures with their total energies.

use super::cast::Cast;
use super::fitting::Fitted;
use super::host::Host;
use super::setting::Setting;
use super::shapes::{Placement, Shapes, Survey};
use super::table::{Row, Table};
use super::vineyard::{self, Attempt, Modes};
use super::{bands, novel};
use crate::document::geometry::Geometry;
use crate::runs::Snapshot;
use crate::runs::figure::{Figure, Key};

const NO_POINT_DEFECT: &str =
    "Its atoms show several defects, or one that is spread too far to be a point defect.";

/// One calculation that shows a state or a saddle.
#[derive(Clone)]
pub struct Seen {
    pub row: Row,
    /// Its place in its band; `None` for a run of its own.
    pub image: Option<usize>,
    pub figure: Figure,
    /// That of its class.
    pub key: Key,
    pub setting: Setting,
    /// The total, in eV.
    pub energy: Option<f64>,
    pub charge: f64,
    /// The state that it started in, if that is of another class; and whether it may be meant as a band.
    pub origin: Option<(Figure, bool)>,
}

/// A band, or the part of one between two states.
pub struct SeenJump {
    /// Its highest image between the ends, with the figure of the jump.
    pub top: Seen,
    /// Its start and its end, among the states.
    pub ends: [usize; 2],
}

#[derive(Default)]
pub struct Sightings {
    /// The perfect cell and the lone solute count among them.
    pub states: Vec<Seen>,
    pub jumps: Vec<SeenJump>,
    pub attempts: Vec<Attempt>,
    /// Runs of the vibrations at a saddle.
    pub saddles: Vec<Seen>,
    /// The shapes of the document's own states.
    pub of_document: Shapes,
}

/// A run whose atoms all have their parts.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub host: &'a Host,
    cast: &'a Cast,
    pub run: &'a Fitted,
}

impl<'a> Subject<'a> {
    pub fn row(&self) -> Row {
        self.run.series.row
    }

    fn is_band(&self) -> bool {
        self.run.series.images.len() > 1
    }

    /// One of its images.
    pub fn survey(&self, image: usize) -> Survey<'a> {
        let atoms = &self.run.series.images[image].atoms;
        self.survey_of(atoms, self.cast.parts(self.host, atoms).unwrap_or_default())
    }

    fn survey_of(&self, atoms: &Snapshot, parts: (Vec<usize>, Option<usize>)) -> Survey<'a> {
        Survey::new(self.host, &self.run.fit.supercell, self.run.fit.points(self.host, atoms), parts)
    }

    /// One of its images, taken for a figure.
    pub fn seen(&self, image: usize, figure: Figure) -> Seen {
        let calculation = &self.run.series.images[image];
        Seen {
            row: self.row(),
            image: self.is_band().then_some(image),
            key: self.host.class_key(&figure),
            figure: figure.at_home(self.host.structure()),
            setting: Setting::new(self.host, &self.run.fit, calculation),
            energy: calculation.energy,
            charge: calculation.charge,
            origin: None,
        }
    }

    /// The same for a state, with what there is to say of where it started and where its solute is.
    pub fn seen_state(
        &self,
        image: usize,
        placement: &Placement,
        shapes: &Shapes,
        table: &mut Table,
    ) -> Seen {
        let survey = self.survey(image);
        let mut seen = self.seen(image, placement.whole(&survey));
        let initial = self.run.series.images[image].initial.as_ref().and_then(|atoms| {
            let is_alike = atoms.composition() == self.run.series.images[image].atoms.composition();
            let survey = self.survey_of(atoms, self.cast.parts(self.host, atoms).ok().filter(|_| is_alike)?);
            let placement = shapes.state_of(&survey).or_else(|| novel::state_of(&survey, shapes))?;
            Some(placement.whole(&survey))
        });
        seen.origin = initial
            .filter(|own| self.host.class_key(own) != seen.key)
            .map(|own| (own, self.run.series.may_be_band));

        if let Some(solute) =
            survey.solute.filter(|&solute| placement.added(solute).is_none() && placement.figure.has_defect())
        {
            let centre = placement.figure.centre();
            let separation = placement.start_of(&survey, solute) - centre;
            let mut as_near = survey
                .supercell
                .near_copies(separation)
                .filter(|copy| copy.norm() < separation.norm() + 1e-6);
            if as_near.any(|copy| {
                self.host.class_key(&Figure { solute: Some(centre + copy), ..placement.figure.clone() })
                    != seen.key
            }) {
                table.doubt(self.row(), "Its defect is as near to two images of the solute, which make different pairs. Use a larger supercell.");
            }
        }
        seen
    }
}

impl Sightings {
    pub fn new(
        host: &Host,
        cast: &Cast,
        geometry: Option<&Geometry>,
        runs: &[Fitted],
        table: &mut Table,
    ) -> Self {
        let mut sightings = Self::default();
        let mut shapes = Shapes::default();
        for geometry in geometry.iter().filter(|_| cast.is_of_document) {
            for item in geometry.catalogue.items.iter().filter(|item| !item.role.is_jump()) {
                let figure = Figure::of(geometry, item);
                [&mut shapes, &mut sightings.of_document].into_iter().for_each(|own| own.add(host, &figure));
            }
        }
        let subjects =
            runs.iter().map(|run| Subject { host, cast, run }).filter(|own| is_about_defect(own, table));
        let (at_saddles, others): (Vec<Subject>, Vec<Subject>) =
            subjects.partition(|own| vineyard::is_at_saddle(&own.run.series));

        let mut modes = Vec::new();
        let placements = recognise(&others, &mut shapes);
        for (subject, placements) in others.iter().zip(placements) {
            let is_of_defect = |own: &Placement| {
                !own.figure.has_defect() || own.figure.balance(cast.species.len()) == cast.balance
            };
            match placements.filter(|all| all.iter().all(is_of_defect)).as_deref() {
                Some([state]) => {
                    let seen = subject.seen_state(0, state, &shapes, table);
                    modes.extend(Modes::new(subject, &subject.survey(0), state, &seen));
                    sightings.states.push(seen);
                }
                Some([start, end]) => bands::add(subject, [start, end], &shapes, &mut sightings, table),
                _ => table.leave_out(subject.row(), NO_POINT_DEFECT),
            }
        }

        let mut saddles = Shapes::default();
        sightings.jumps.iter().for_each(|jump| saddles.add(host, &jump.top.figure));
        sightings.leave_out_saddles(&others, &saddles, table);
        for subject in &at_saddles {
            let survey = subject.survey(0);
            let found = saddles
                .saddle_of(&survey)
                .map(|placement| (subject.seen(0, placement.whole(&survey)), placement));
            match found.filter(|(seen, _)| sightings.jumps.iter().any(|jump| jump.top.key == seen.key)) {
                Some((seen, placement)) => {
                    modes.extend(Modes::new(subject, &survey, &placement, &seen));
                    sightings.saddles.push(seen);
                }
                None => table.leave_out(subject.row(), "It has an imaginary mode, and is at the saddle of no band here. Add that band, or relax it further."),
            }
        }
        sightings.attempts = vineyard::attempts(host, &modes, table);
        sightings
    }

    /// A saddle is often run again by itself. It looks like a new state, but a band goes over it and none ends in it.
    fn leave_out_saddles(&mut self, subjects: &[Subject], saddles: &Shapes, table: &mut Table) {
        let ends: Vec<&Key> =
            self.jumps.iter().flat_map(|jump| jump.ends).map(|end| &self.states[end].key).collect();
        let is_at_saddle = |seen: &Seen| {
            let subject = subjects
                .iter()
                .find(|own| own.row() == seen.row)
                .filter(|own| !self.of_document.holds(own.host, &seen.figure))?;
            let survey = subject.survey(0);
            let key = subject.host.class_key(&saddles.saddle_of(&survey)?.whole(&survey));
            let is_new = seen.figure.has_defect() && !seen.figure.is_of_vacancy();
            self.jumps.iter().find(|jump| is_new && jump.top.key == key).map(|jump| jump.top.row)
        };
        let bands: Vec<Option<Row>> = self
            .states
            .iter()
            .map(|seen| {
                (seen.image.is_none() && !ends.contains(&&seen.key)).then(|| is_at_saddle(seen)).flatten()
            })
            .collect();
        for (index, band) in
            bands.iter().enumerate().rev().filter_map(|(index, band)| Some((index, (*band)?)))
        {
            let reason =
                format!("It is at the saddle of {}, which gives that barrier already.", table.path(band));
            table.leave_out(self.states.remove(index).row, reason);
            self.jumps
                .iter_mut()
                .flat_map(|jump| &mut jump.ends)
                .for_each(|end| *end -= usize::from(*end > index));
        }
    }

    /// Every figure that was seen.
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.states.iter().chain(self.jumps.iter().map(|jump| &jump.top)).map(|seen| &seen.figure)
    }
}

/// Whether a run has the solute and the defect that the others have, or lacks one or both. If not, it is left out.
fn is_about_defect(subject: &Subject, table: &mut Table) -> bool {
    let Subject { host, cast, run } = subject;
    let reason = match cast.balance_of(host, run) {
        Ok(own) if own == cast.balance || own.iter().all(|&extra| extra == 0) => return true,
        Ok(own) => format!(
            "It is another defect: it has {}, where this one has {}. Read it with a document for that defect.",
            cast.describe(&own),
            cast.describe(&cast.balance)
        ),
        Err(reason) => reason,
    };
    table.leave_out(subject.row(), reason);
    false
}

/// For each run, the state that it is in or the two at its ends; `None` if any is no point defect. `shapes` gains the new ones.
///
/// A new shape is read from the first run that shows it, and later ones are matched to it. So the plainest runs go first: the lone
/// defect before a solute has bent it, and the ends of bands before a run that may be a saddle.
fn recognise(subjects: &[Subject], shapes: &mut Shapes) -> Vec<Option<Vec<Placement>>> {
    let ends = |subject: &Subject| {
        if subject.is_band() { vec![0, subject.run.series.images.len() - 1] } else { vec![0] }
    };
    let mut found: Vec<Vec<Option<Placement>>> = subjects
        .iter()
        .map(|own| ends(own).into_iter().map(|image| shapes.state_of(&own.survey(image))).collect())
        .collect();

    let has_solute: Vec<bool> = subjects.iter().map(|own| own.survey(0).solute.is_some()).collect();
    let has_lone_band =
        subjects.iter().zip(&has_solute).any(|(own, has_solute)| own.is_band() && !has_solute);
    let turn = |&index: &usize| match (has_solute[index], subjects[index].is_band()) {
        (false, true) => 0,
        (false, false) if !has_lone_band => 1,
        (true, true) => 2,
        (has_solute, _) => 3 + i128::from(has_solute),
    };
    for index in crate::math::order::sorted_by_key(&(0..subjects.len()).collect::<Vec<_>>(), turn) {
        for (image, slot) in
            ends(&subjects[index]).into_iter().zip(&mut found[index]).filter(|(_, slot)| slot.is_none())
        {
            let survey = subjects[index].survey(image);
            *slot = shapes.state_of(&survey).or_else(|| novel::state_of(&survey, shapes));
            slot.iter().for_each(|own| shapes.add(survey.host, &own.figure));
        }
    }
    found.into_iter().map(|all| all.into_iter().collect()).collect()
}
