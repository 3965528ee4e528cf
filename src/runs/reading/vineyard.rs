//! Attempt frequencies, by G. H. Vineyard, J. Phys. Chem. Solids 3, 121 (1957):
//!
//! ```text
//! ν* = Π ν at the state / Π ν at the saddle
//! ```
//!
//! The saddle's one imaginary mode is left out of its product. Where every atom is free, so are the three translations at both.
//! Where only some are, they must be the same atoms at both, or the two products are of unrelated modes.

use super::host::Host;
use super::series::Series;
use super::setting::{Comparison, Setting};
use super::shapes::{Placement, Survey};
use super::sightings::{Seen, Subject};
use super::table::{Row, Table};
use crate::math::order::{real, sorted_by_key};
use crate::runs::Calculation;
use crate::runs::figure::{Figure, Key};

/// In Å. Two free atoms are alike if their distances agree this well.
const ALIKE: f64 = 0.01;

/// The frequency with which one class of jumps is tried from one class of states.
pub struct Attempt {
    pub jump: Key,
    pub start: Key,
    /// In THz.
    pub frequency: f64,
    /// The run at the saddle.
    pub row: Row,
}

/// One vibrational run.
pub struct Modes {
    row: Row,
    key: Key,
    setting: Setting,
    /// Without the translations, from the lowest up. An imaginary one is negative.
    frequencies: Vec<f64>,
    /// The state that it is in, or the two at the ends of its jump.
    states: Vec<FreeAtoms>,
}

/// A class of states, and which atoms were free, in terms that no symmetry changes.
struct FreeAtoms {
    state: Key,
    /// Each one's distances from the defect and from the solute, in order. There are none if all were free, or if that is not known.
    distances: Vec<[f64; 2]>,
}

/// See [`Modes::frequencies`]; `None` if it is no vibrational run.
fn frequencies(calculation: &Calculation) -> Option<Vec<f64>> {
    let by_size = sorted_by_key(&calculation.vibrations.as_ref()?.frequencies, |own| real(own.abs()));
    let translations = if by_size.len() == 3 * calculation.atoms.positions.len() { 3 } else { 0 };
    Some(sorted_by_key(&by_size[translations..], |&own| real(own))).filter(|all| !all.is_empty())
}

/// Whether a run has an imaginary mode, and so is in no state.
pub fn is_at_saddle(series: &Series) -> bool {
    series.images.len() == 1 && frequencies(&series.images[0]).is_some_and(|all| all[0] < 0.0)
}

impl Modes {
    /// `None` if it is no vibrational run.
    pub fn new(subject: &Subject, survey: &Survey, placement: &Placement, seen: &Seen) -> Option<Self> {
        let calculation = &subject.run.series.images[0];
        let frequencies = frequencies(calculation)?;
        let is_free = Some(&calculation.vibrations.as_ref()?.is_free)
            .filter(|own| own.len() == survey.points.len() && own.contains(&false));
        let free: Vec<usize> =
            is_free.iter().flat_map(|own| (0..own.len()).filter(|&atom| own[atom])).collect();
        let free_in = |figure: Figure| {
            let state = figure.start();
            let distances = |&atom: &usize| {
                let point = placement
                    .added(atom)
                    .map_or_else(|| placement.ideal(survey, atom), |index| figure.atoms[index].from);
                [Some(state.centre()), state.solute]
                    .map(|own| own.map_or(0.0, |own| survey.supercell.shortest(&(point - own)).norm()))
            };
            let order =
                |own: &[f64; 2]| crate::math::order::fields(own.map(|length| (length * 1e4).round() as i64));
            FreeAtoms {
                state: survey.host.class_key(&state),
                distances: sorted_by_key(&free.iter().map(distances).collect::<Vec<_>>(), order),
            }
        };
        let whole = placement.whole(survey);
        let reversed = whole.movers().next().map(|_| whole.reversed());
        let states = [Some(whole), reversed].into_iter().flatten().map(free_in).collect();
        Some(Self {
            row: seen.row,
            key: seen.key.clone(),
            setting: seen.setting.clone(),
            frequencies,
            states,
        })
    }

    fn ln_product(&self) -> f64 {
        self.frequencies.iter().filter(|&&own| own >= 0.0).map(|own| own.ln()).sum()
    }
}

impl FreeAtoms {
    fn is_like(&self, other: &Self) -> bool {
        let is_known = !self.distances.is_empty() && !other.distances.is_empty();
        let mut gaps =
            self.distances.iter().flatten().zip(other.distances.iter().flatten()).map(|(a, b)| (a - b).abs());
        self.state == other.state && (!is_known || gaps.all(|gap| gap < ALIKE))
    }
}

/// One for each saddle and each of its ends that has a matching run.
pub fn attempts(host: &Host, all: &[Modes], table: &mut Table) -> Vec<Attempt> {
    let comparison = Comparison::new(host.structure());
    let mut attempts = Vec::new();
    for saddle in all.iter().filter(|own| own.states.len() == 2) {
        if saddle.frequencies.get(1).is_some_and(|&second| second <= 0.0) {
            table.doubt(saddle.row, "It has several imaginary modes, so it is no saddle, and gives no frequency. Relax it along the second.");
            continue;
        }
        let attempt = |end: &FreeAtoms| {
            let state = all.iter().find(|own| {
                matches!(&own.states[..], [state] if state.is_like(end))
                    && own.frequencies.len() == saddle.frequencies.len()
                    && comparison.is_same_supercell(&own.setting, &saddle.setting)
            })?;
            let frequency =
                Some((state.ln_product() - saddle.ln_product()).exp()).filter(|own| own.is_normal())?;
            Some(Attempt { jump: saddle.key.clone(), start: end.state.clone(), frequency, row: saddle.row })
        };
        let before = attempts.len();
        attempts.extend(saddle.states.iter().filter_map(attempt));
        if attempts.len() == before {
            let doubt = "It gives no frequency, since the vibrational run of its starting state is missing. Add it, in the same supercell and with \
                         the same atoms free.";
            table.doubt(saddle.row, doubt);
        }
    }
    attempts
}
