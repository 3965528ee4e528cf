//! Attempt frequencies, by Vineyard's formula.

use itertools::Itertools;
use latticewalk::runs::RunsRead;
use serde_json::{Value, json};

use crate::cells::*;
use crate::files::assert_warns;
use crate::samples::{outcar, outcar_modes};

/// A vibrational run's frequencies in THz, and its free atoms.
type Modes<'a> = (&'a [f64], &'a [usize]);

/// Reads the host's band with a vibrational run at its start and one at its saddle.
fn with_modes(runs: [Modes; 2]) -> (Value, RunsRead) {
    let nickel = Nickel::new(108, 1);
    let band = nickel.band("vacancy-jump", &[0.0, 1.0, 0.0]);
    let mut files = vec![file("hop.xyz", &band)];
    for ((name, cell), (frequencies, free)) in ["start", "top"].iter().zip_eq(&band[..2]).zip_eq(runs) {
        let text = outcar(std::slice::from_ref(cell), "IBRION = 5", &outcar_modes(cell, frequencies, free));
        files.extend((!frequencies.is_empty()).then(|| (format!("{name}/OUTCAR"), text)));
    }
    let read = nickel.read(files);
    (json!(read.problem)["vacancy"]["jumps"][0]["frequency"].take(), read)
}

/// The atom that jumps is the first: 6 · 5 · 4 / (8 · 7.5) = 2.
#[test]
fn one_free_atom_gives_the_ratio_of_the_products() {
    let (frequency, read) = with_modes([(&[6.0, 5.0, 4.0], &[0]), (&[8.0, 7.5, -3.0], &[0])]);
    assert_eq!(frequency, 2.0);
    assert_eq!(row(&read, "top").gives, ["frequency 2 THz"]);
    assert!(read.warnings.iter().all(|warning| !warning.message.contains("1 THz")));
}

/// Their products would overflow a double. All modes but one of the state cancel, and so do the translations, whatever their noise.
#[test]
fn with_every_atom_free_the_translations_are_left_out() {
    let modes = |last: [f64; 4]| [&[20.0; 3 * 107 - 4][..], &last].concat();
    let all: Vec<usize> = (0..107).collect();
    let (frequency, _) =
        with_modes([(&modes([4.5, 0.02, -0.01, -0.03]), &all), (&modes([0.01, 0.001, -0.05, -3.0]), &all)]);
    assert_eq!(frequency, 4.5);
}

#[test]
fn runs_that_do_not_make_a_pair_give_a_warning_and_no_frequency() {
    let saddle: Modes = (&[8.0, 7.5, -3.0], &[0]);
    let cases: [([Modes; 2], _); 3] = [
        ([(&[], &[]), saddle], "vibrational run of its starting state is missing"),
        ([(&[6.0, 5.0, 4.0], &[1]), saddle], "the same atoms free"),
        ([(&[6.0, 5.0, 4.0], &[0]), (&[8.0, -1.0, -3.0], &[0])], "several imaginary modes"),
    ];
    for (runs, words) in cases {
        let (frequency, read) = with_modes(runs);
        assert!(frequency.is_null());
        assert_warns(&read.warnings, words);
    }
}
