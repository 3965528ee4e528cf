//! Elastic dipoles from stresses: P = −V (σ − σ of the perfect cell), with σ positive in tension.

use super::measuring::Ledger;
use super::setting::Relation;
use super::sightings::{Seen, Sightings};
use crate::crystal::tensors::{Mandel, Turnings, from_mandel, mandel};
use crate::document::dipoles::allowed_dipoles;

/// A dipole is in doubt if its symmetry changes an element by this part of the largest, and by this many eV.
const NOTICEABLE: (f64, f64) = (0.1, 0.3);

pub fn measure(ledger: &mut Ledger, sightings: &Sightings) {
    let geometry = &ledger.adopted.geometry;
    let turnings = Turnings::new(&geometry.graph().symmetry.cartesian);
    let all = || {
        sightings
            .states
            .iter()
            .chain(sightings.jumps.iter().map(|jump| &jump.top))
            .filter(|seen| seen.setting.stress.is_some())
    };
    let with_places: Vec<_> =
        all().filter_map(|seen| Some((seen, ledger.adopted.place(&seen.figure)?))).collect();
    for class in 0..ledger.result.classes.len() {
        let Some(row) = ledger.result.classes[class].as_ref().map(|measured| measured.row) else { continue };
        // The run that gave the energy comes first. Another band may have taken another path, and so will not do.
        let is_usable = |seen: &Seen| seen.row == row || !geometry.catalogue.items[class].role.is_jump();
        let candidates = with_places.iter().filter(|(seen, place)| place.class == class && is_usable(seen));
        let found =
            candidates.filter_map(|&(seen, place)| Some((seen, place, dipole(ledger, seen, &turnings)?)));
        let Some((seen, place, given)) = found.min_by_key(|(seen, ..)| seen.row != row) else { continue };

        let averaged = allowed_dipoles(geometry, &turnings, class, place.operation) * given;
        let change = from_mandel(&(averaged - given)).amax();
        if change > (NOTICEABLE.0 * from_mandel(&given).amax()).max(NOTICEABLE.1) {
            let doubt = format!(
                "Its dipole lacks the symmetry of its class, and averaging changed an element by {change:.2} eV. Check that it has relaxed, and \
                 that a band has an image at its saddle."
            );
            ledger.table.doubt(seen.row, doubt);
        }
        ledger.table.give(seen.row, "dipole".to_owned());
        let of_first_member = turnings.each[place.operation].tr_mul(&averaged);
        ledger.result.classes[class].iter_mut().for_each(|measured| measured.dipole = Some(of_first_member));
    }
}

/// The perfect cell may have been laid over the crystal in any of its orientations, so its stress is averaged over them.
fn dipole(ledger: &Ledger, seen: &Seen, turnings: &Turnings) -> Option<Mandel> {
    let perfect = ledger.of_class(None).into_iter().map(|own| &own.seen.setting);
    let reference = perfect
        .filter(|own| ledger.comparison.relation(own, &seen.setting) == Some(Relation::Same))
        .find_map(|own| own.stress)?;
    Some(-seen.setting.volume * (mandel(&seen.setting.stress?) - turnings.mean * mandel(&reference)))
}
