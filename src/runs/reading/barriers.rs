//! A band's barrier: its highest energy, less that of the end from which the document's entry will run.

use super::measuring::{Ledger, Measured, lacking};
use super::sightings::{Seen, SeenJump, Sightings};
use super::table::electronvolts;
use super::vineyard::Attempt;
use crate::crystal::Place;
use crate::document::kinds::Role;
use crate::document::settings::brief;
use crate::math::order::{real, sorted_by_key};

/// A band with a class and a barrier.
#[derive(Clone, Copy)]
struct Band<'a> {
    jump: &'a SeenJump,
    place: Place,
    /// From its start, and from its end.
    barriers: [Option<f64>; 2],
}

pub fn measure(ledger: &mut Ledger, sightings: &Sightings) {
    let bands: Vec<Band> =
        sightings.jumps.iter().filter_map(|jump| with_barriers(ledger, sightings, jump)).collect();
    for class in 0..ledger.result.classes.len() {
        let alike: Vec<Band> = bands.iter().filter(|band| band.place.class == class).copied().collect();
        let Some(first) = alike.first() else { continue };
        // The bands are compared from one end, which is that of the first band's that is known.
        let side = usize::from(first.barriers[0].is_none()) ^ usize::from(first.place.reversed);
        let barrier = |band: &Band| {
            let has_like_ends =
                sightings.states[band.jump.ends[0]].key == sightings.states[band.jump.ends[1]].key;
            band.barriers[side ^ usize::from(band.place.reversed)].or(band
                .barriers
                .into_iter()
                .flatten()
                .find(|_| has_like_ends))
        };
        let by_height = sorted_by_key(&alike, |band| real(barrier(band).unwrap_or(f64::MAX)));
        let ordered = sorted_by_key(&by_height, |band| -(band.jump.top.setting.sites as i128));
        let values: Vec<(&Seen, f64)> =
            ordered.iter().filter_map(|band| Some((&band.jump.top, barrier(band)?))).collect();
        ledger.check_agreement(
            &format!("barrier of the {}", ledger.adopted.class_title(class, false)),
            &values,
        );
        record(ledger, sightings, &ordered[0]);
    }
    for saddle in &sightings.saddles {
        ledger.table.take(
            saddle.row,
            &format!("vibrations at the saddle of the {}", ledger.adopted.title(&saddle.figure)),
        );
    }
}

/// `None`, with the band left out, if it has no class or gives no barrier.
fn with_barriers<'a>(ledger: &mut Ledger, sightings: &Sightings, jump: &'a SeenJump) -> Option<Band<'a>> {
    let (top, height) = (&jump.top, jump.top.energy?);
    let Some(place) = ledger.adopted.place(&top.figure) else {
        ledger.table.leave_out(top.row, "Its defect is too far from the solute for the document to hold that jump, so it counts as the lone defect's.");
        return None;
    };
    let ends = jump.ends.map(|end| &sightings.states[end]);
    let energies = ends.map(|end| {
        let energy =
            end.energy.or_else(|| ledger.total(Some(ledger.adopted.place(&end.figure)?.class), &top.setting));
        end.image
            .and_then(|image| ledger.table.images(top.row).get_mut(image))
            .into_iter()
            .for_each(|image| image.1 = energy);
        energy
    });
    let title = ledger.adopted.title(&top.figure);
    let reason = if energies == [None; 2] {
        lacking("barrier", &ledger.adopted.title(&ends[0].figure), "it")
    } else if energies.iter().flatten().any(|&end| end >= height) {
        format!(
            "Its highest image is an end, so it has no saddle for the {title}. Add images, or see whether that end is stable."
        )
    } else {
        ledger.table.take(top.row, &title);
        return Some(Band { jump, place, barriers: energies.map(|end| Some(height - end?)) });
    };
    ledger.table.leave_out(top.row, reason);
    None
}

/// The entry runs as the band does, unless only the other end has an energy in the document, or a frequency.
fn record(ledger: &mut Ledger, sightings: &Sightings, band: &Band) {
    let top = &band.jump.top;
    let attempt = |side: usize| -> Option<&Attempt> {
        sightings
            .attempts
            .iter()
            .find(|own| own.jump == top.key && own.start == sightings.states[band.jump.ends[side]].key)
    };
    let figures = [top.figure.clone(), top.figure.reversed()];
    let is_settled = |side: usize| {
        let class = ledger.adopted.place(&figures[side].start()).map(|place| place.class);
        let is_only_state = top.figure.solute.is_none()
            && ledger.adopted.geometry.catalogue.of_role(Role::LoneState).len() == 1;
        is_only_state
            || class.is_some_and(|class| {
                ledger.result.classes[class].is_some() || ledger.given_energy(class).is_some()
            })
    };
    let side = [1, 0]
        .into_iter()
        .max_by_key(|&side| (band.barriers[side].is_some(), is_settled(side), attempt(side).is_some()))
        .unwrap_or(0);
    let direction = ["barrier", "reverse barrier"][side];
    band.barriers[side]
        .into_iter()
        .for_each(|barrier| ledger.table.give(top.row, format!("{direction} {}", electronvolts(barrier))));
    if let Some(Attempt { frequency, row, .. }) = attempt(side) {
        ledger
            .table
            .give(*row, format!("frequency {} THz", brief(super::writing::significant(*frequency, 3))));
    } else if let Some(Attempt { row, .. }) = attempt(1 - side) {
        ledger.table.doubt(*row, "Its frequency is from an end whose energy is not known, and is not used. Add the vibrations of the other end.");
    }
    ledger.result.classes[band.place.class] = Some(Measured {
        figure: figures[side].at_home(&ledger.adopted.geometry.crystal.structure),
        row: top.row,
        energy: band.barriers[side],
        frequency: attempt(side).map(|own| own.frequency),
        dipole: None,
    });
}
