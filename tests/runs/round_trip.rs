//! Supercells are written, disguised and given energies. Reading them must give the document that those came from.

use itertools::Itertools;
use latticewalk::document::ClassKind;
use latticewalk::results::Class;
use nalgebra::Matrix3;
use serde_json::{Value, json};

use crate::cells::*;
use crate::straining::{rows, symmetric, with, with_dipoles};
use crate::support::{Random, assert_near, classes, deviation, document, listing, mechanism, point};

/// Energies are written to 1e-8 eV, and dipoles to 1e-6 eV, which a strain of 0.01 makes as little. Over kT, that is 1e-7 for each.
const ROUNDING: f64 = 2e-6;

/// The total energies of the perfect cell, and what the solute and the defect add to it, in eV.
const ZEROS: [f64; 3] = [-612.3, 1.7, 4.9];

fn is_lone_state(class: &Class) -> bool {
    matches!(class.kind, ClassKind::VacancySite | ClassKind::DefectState)
}

/// Every class gets an energy. The first state of the defect and the first site of the solute have the lowest, 0.
fn with_energies(blank: &Value, has_solute: bool, random: &mut Random) -> Value {
    let mut kinds = Vec::new();
    listing(blank, |class| {
        let is_first = !kinds.contains(&class.kind);
        kinds.push(class.kind);
        let energy = match class.kind {
            kind if kind.list().starts_with("solute") && !has_solute => return None,
            kind if kind.is_jump() => random.between(0.7, 0.9),
            ClassKind::Pair | ClassKind::SoluteState => random.between(-0.1, 0.1),
            _ if is_first => 0.0,
            _ => random.between(0.0, 0.1),
        };
        Some((energy, if class.prefactor == Some(0.0) { 0.0 } else { 1.0 }))
    })
}

/// The class that a README calls so. The label of a jump may be for either direction.
#[track_caller]
fn class_titled<'a>(all: &'a [Class], title: &str) -> &'a Class {
    let kind_name = |kind| match kind {
        ClassKind::VacancySite => "vacancy site",
        ClassKind::VacancyJump => "vacancy jump",
        ClassKind::DefectState => "defect state",
        ClassKind::DefectJump => "defect jump",
        ClassKind::SoluteSite => "solute site",
        ClassKind::Pair => "pair",
        ClassKind::SoluteState => "state with solute",
        ClassKind::Exchange => "exchange",
        _ => "jump near solute",
    };
    let spelling = |text: &str| {
        let mut letters: Vec<char> = text.chars().collect();
        letters.sort_unstable();
        letters
    };
    let titled = |class: &Class| format!("{} {}", kind_name(class.kind), class.label);
    let exact = all.iter().find(|class| titled(class) == title);
    exact
        .or_else(|| all.iter().find(|class| spelling(&titled(class)) == spelling(title)))
        .unwrap_or_else(|| panic!("no {title} in {:?}", all.iter().map(titled).collect::<Vec<_>>()))
}

/// What a DFT code would give for a document, under names that say nothing. The ends of its bands have not been run.
fn runs_of(full: &Value, options: &Value, random: &mut Random) -> Files {
    let (all, mut files) = (classes(full), Vec::new());
    let residual_stress = Matrix3::identity() * 1e-3;
    for Written { title, mut cells } in written(full, options.clone()).into_values() {
        let class = (title != "perfect cell").then(|| class_titled(&all, &title));
        let has = |holds: &dyn Fn(ClassKind) -> bool| f64::from(class.is_some_and(|own| holds(own.kind)));
        let energy = ZEROS[0]
            + ZEROS[1] * has(&|kind| kind.list().starts_with("solute"))
            + ZEROS[2] * has(&|kind| kind != ClassKind::SoluteSite)
            + class.map_or(0.0, |own| own.level);
        let dipole = class.and_then(|own| own.dipole.as_ref());
        let dipole = dipole.map_or(Matrix3::zeros(), |own| Matrix3::from_vec(own.concat()));
        let middle = cells.len() / 2;
        cells[middle].energy = Some(energy);
        cells[middle].stress = all[0].dipole.as_ref().map(|_| residual_stress - dipole / cells[0].volume());

        let (name, cells) = (format!("job{:x}x", random.between(0.0, 1e9) as u64), disguised(&cells, random));
        if cells.len() > 1 && random.between(0.0, 1.0) < 0.5 {
            files.extend(
                cells.iter().enumerate().map(|(k, cell)| (format!("{name}/{k:02}/out.xyz"), cell.extxyz())),
            );
        } else {
            files.push(file(&format!("{name}.xyz"), &cells));
        }
    }
    files
}

/// Each kind's levels, from the lowest up. A state that is turned off has no run, and nor have its jumps.
fn levels(document: &Value) -> Vec<(&'static str, f64)> {
    let all = classes(document);
    let is_off = |class: &Class| class.prefactor == Some(0.0);
    let on = all.iter().filter(|own| {
        !is_off(own) && ![own.start, own.end].into_iter().flatten().any(|end| is_off(&all[end]))
    });
    let mut levels: Vec<_> = on.map(|class| (class.kind.list(), class.level)).collect();
    levels.sort_by(|a, b| a.0.cmp(b.0).then(a.1.total_cmp(&b.1)));
    levels
}

#[track_caller]
fn assert_same_transport(got: &Value, want: &Value, name: &str) {
    let off = deviation(&point(got), &json!(point(want)));
    assert!(off <= ROUNDING, "{name}: off by {off:e} in {got}");
}

fn assert_round_trip(name: &str, blank: &Value, options: &Value, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let (mut random, name) = (Random::new(seed), format!("{name}, seed {seed}"));
        let mut full = with_energies(blank, options["solute"].is_string(), &mut random);
        // Only on a network is an entry sure to be the member that its cells show.
        let has_dipoles = blank["network"].is_object() && seed % 2 == 1;
        if has_dipoles {
            full = with_dipoles(&full, &mut random);
        }
        let files = runs_of(&full, options, &mut random);
        let read = try_read(Some(blank), &files).unwrap_or_else(|error| panic!("{name}: {error}"));
        let faulty: Vec<_> =
            read.runs.iter().filter(|run| run.reason.is_some() || !run.notes.is_empty()).collect();
        assert!(faulty.is_empty() && read.missing.is_empty(), "{name}: {faulty:#?} {:?}", read.missing);

        let found = json!(read.problem);
        let (got, want) = (levels(&found), levels(&full));
        assert_eq!(got.len(), want.len(), "{name}");
        for (got, want) in got.iter().zip_eq(&want) {
            assert!(got.0 == want.0 && (got.1 - want.1).abs() < 1e-7, "{name}: {got:?} is not {want:?}");
        }
        assert_same_transport(&found, &full, &name);
        if has_dipoles {
            let strain = json!({"strain": rows(&symmetric(&mut random, 3, 0.01))});
            assert_same_transport(&with(&found, strain.clone()), &with(&full, strain), &name);
        }
    }
}

#[test]
fn a_vacancy_in_hcp() {
    assert_round_trip("hcp", &bare("mg"), &json!({"solute": "Al", "atoms": 180}), 0..4);
}

#[test]
fn a_vacancy_in_a_compound() {
    for (name, solute) in [("alloy/zno-zn", "Mg"), ("compound/rutile-o", "N")] {
        let mut blank = listing(&document(name), |_| None);
        (blank["temperatures"], blank["solute"], blank["accuracy"]) = (json!([900]), json!({}), json!(1e-8));
        assert_round_trip(name, &blank, &json!({"solute": solute, "atoms": 400}), 0..2);
    }
}

#[test]
fn an_interstitial() {
    let oxygen = mechanism("mg", json!({"kind": "interstitial", "species": "O"}));
    assert_round_trip("O in Mg", &oxygen, &json!({"atoms": 96}), 0..4);
    let carbon = json!({"kind": "interstitial", "species": "C", "at": ["octahedral"], "replaces": "Fe"});
    assert_round_trip("C in Fe", &mechanism("fe-c", carbon), &json!({"solute": "Mn", "atoms": 128}), 0..3);
}

#[test]
fn a_dumbbell() {
    let blank = mechanism("fe-c", json!({"kind": "dumbbell"}));
    assert_round_trip("dumbbell", &blank, &json!({"solute": "Cr", "atoms": 250}), 0..3);
}

#[test]
fn every_other_mechanism() {
    let all = [
        ("ni-si", json!({"kind": "dumbbell", "axis": [1, 0, 0]})),
        ("ni-si", json!({"kind": "interstitialcy"})),
        ("diamond-tracer", json!({"kind": "kick-out"})),
        ("fe-c", json!({"kind": "divacancy"})),
        ("mg", json!({"kind": "midpoint", "axis": [1, 0, 0]})),
        ("fe-c", json!({"kind": "oversized"})),
    ];
    for (crystal, options) in all {
        let blank = mechanism(crystal, options.clone());
        assert_round_trip(&options.to_string(), &blank, &json!({"solute": "Y", "atoms": 430}), 0..1);
    }
    let cycle = mechanism("defect/six-jump-cycle", json!({"kind": "six-jump-cycle", "species": "A"}));
    assert_round_trip("six-jump cycle", &cycle, &json!({"atoms": 128}), 0..1);
}

/// The frame is then that of the perfect cell's run, so only what no turn changes is compared.
#[test]
fn the_runs_alone_give_the_crystal_the_mechanism_and_the_solute() {
    let cases = [
        (bare("mg"), json!({"solute": "Al", "atoms": 180})),
        (mechanism("mg", json!({"kind": "interstitial", "species": "O"})), json!({"atoms": 96})),
        (mechanism("fe-c", json!({"kind": "dumbbell"})), json!({"solute": "Cr", "atoms": 250})),
    ];
    for (seed, (blank, options)) in (0..).zip(cases) {
        let mut random = Random::new(seed);
        let full = with(
            &with_energies(&blank, options["solute"].is_string(), &mut random),
            json!({"temperatures": [900]}),
        );
        let mut files = runs_of(&full, &options, &mut random);
        // A perfect cell does not relax.
        let perfect = written(&full, options.clone())["perfect"].cells[0].at(ZEROS[0]);
        files.push(file("bulk.xyz", &[perfect]));

        let read = try_read(None, &files).unwrap();
        assert!(read.runs.iter().all(|run| run.reason.is_none()), "{:#?}", read.runs);
        let found = with(&json!(read.problem), json!({"temperatures": [900]}));
        assert_eq!(found["solute"]["name"], options["solute"]);
        assert_eq!(
            classes(&found).iter().filter(|own| is_lone_state(own)).count(),
            classes(&full).iter().filter(|own| is_lone_state(own)).count()
        );
        let (got, want) = (point(&found), point(&full));
        let trace = |tensor: &[Vec<f64>]| (0..tensor.len()).map(|axis| tensor[axis][axis]).sum::<f64>();
        assert_near(trace(&got.dv), trace(&want.dv), ROUNDING * trace(&want.dv));
        assert_near(trace(&got.lss), trace(&want.lss), ROUNDING * trace(&want.lss));
    }
}
