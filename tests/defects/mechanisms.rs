//! The documents that are written for the usual defects.

use latticewalk::document::{ClassKind, from_json};
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::support::{assert_agree, assert_near, classes, crystal, document, listing, mechanism, point};

fn labels(document: &Value, kind: ClassKind) -> Vec<String> {
    let of_kind = classes(document).into_iter().filter(|class| class.kind == kind);
    of_kind.map(|class| format!("{} ×{}", class.label, class.multiplicity)).collect()
}

/// The textbook voids. In units of the cubic a, their radii are √5/4 and 1/2 in bcc, and 1/2 and √3/4 in fcc.
#[test]
fn voids_are_found_and_named() {
    let voids = |name: &str| Solver::new().voids(&crystal(name)).unwrap();
    let named = |name: &str| {
        voids(name)
            .into_iter()
            .map(|void| format!("{} ×{}", void.name, void.multiplicity))
            .collect::<Vec<_>>()
    };
    assert_eq!(named("bcc-tracer"), ["tetrahedral ×6", "octahedral ×3"]);
    assert_eq!(named("fcc-tracer"), ["octahedral ×1", "tetrahedral ×2"]);
    assert_eq!(named("mg"), ["octahedral ×2", "tetrahedral ×4"]);
    assert_eq!(named("diamond-tracer"), ["tetrahedral ×2", "hexagonal ×4"]);
    assert_eq!(named("sc-tracer"), ["cubic ×1"]);
    assert_eq!(named("triangular-tracer"), ["trigonal ×2"]);
    for (name, ratio) in [("bcc-tracer", 5_f64.sqrt() / 2.0), ("fcc-tracer", 2.0 / 3_f64.sqrt())] {
        assert_near(voids(name)[0].radius / voids(name)[1].radius, ratio, 1e-12);
    }
}

#[test]
fn classes_have_the_names_and_the_counts_of_the_literature() {
    let dumbbell = mechanism("bcc-tracer", json!({"kind": "dumbbell"}));
    let jumps = ["translation ×4", "translation-rotation by 60° ×8", "rotation by 60° ×4"];
    assert_eq!(labels(&dumbbell, ClassKind::DefectJump), jumps.map(|jump| format!("⟨110⟩ dumbbell, {jump}")));
    assert_eq!(
        labels(&dumbbell, ClassKind::SoluteState),
        ["⟨110⟩ mixed dumbbell ×12", "1nn 35° ×24", "1nn 90° ×24"]
    );
    assert_eq!(
        labels(&mechanism("fcc-tracer", json!({"kind": "dumbbell"})), ClassKind::DefectState),
        ["⟨100⟩ dumbbell ×3"]
    );
    let interstitial = mechanism("mg", json!({"kind": "interstitial", "species": "O"}));
    assert_eq!(
        labels(&interstitial, ClassKind::DefectJump),
        ["tetrahedral → tetrahedral ×1", "octahedral → tetrahedral ×6"]
    );
    let divacancy = mechanism("bcc-tracer", json!({"kind": "divacancy"}));
    assert_eq!(labels(&divacancy, ClassKind::DefectState), ["1nn divacancy ×4", "2nn divacancy ×3"]);
    let midpoint = mechanism("mg", json!({"kind": "midpoint", "axis": [2, -1, -1, 0]}));
    assert_eq!(labels(&midpoint, ClassKind::DefectState), ["vacancy ×2", "basal split vacancy ×6"]);
}

#[test]
fn labels_are_unique_within_a_kind() {
    for (mut document, _) in crate::support::mechanisms() {
        document["solute"]["range"] = json!(7);
        let all = classes(&document);
        let distinct: std::collections::HashSet<_> =
            all.iter().map(|class| (class.kind.list(), &class.label)).collect();
        assert_eq!(distinct.len(), all.len());
    }
}

/// Lss/Dv of a tracer, as the cases of the same name in tests/cases/defect give it.
#[test]
fn with_one_jump_on_they_give_the_known_tracer_factors() {
    let known = [
        ("bcc-tracer", json!({"kind": "dumbbell"}), "translation-rotation", 0.412643),
        ("fcc-tracer", json!({"kind": "dumbbell"}), "translation-rotation", 0.439454),
        ("fcc-tracer", json!({"kind": "divacancy"}), "", 4.0 * 0.458094),
    ];
    for (crystal, options, jump, ratio) in known {
        let one_jump = listing(&mechanism(crystal, options), |class| match class.kind {
            ClassKind::DefectState => Some((0.0, 1.0)),
            ClassKind::DefectJump => Some((0.0, f64::from(class.label.contains(jump)))),
            _ => None,
        });
        let point = point(&one_jump);
        assert_near(point.lss[0][0] / point.dv[0][0] / ratio, 1.0, 2e-6);
    }
}

/// Each of these cases was written on its own. With its energies put on the classes of the same name, the mechanism's
/// document is the same problem.
#[test]
fn they_are_the_documents_of_the_cases() {
    let same = [
        ("defect/six-jump-cycle", json!({"kind": "six-jump-cycle", "species": "A", "replaces": "B"})),
        ("defect/fcc-oversized", json!({"kind": "oversized", "range": 4.5})),
        ("defect/kick-out", json!({"kind": "kick-out", "range": 3})),
        ("lone/bcc-octahedral", json!({"kind": "interstitial", "at": ["octahedral"]})),
    ];
    for (name, options) in same {
        let (case, mut written) = (document(name), mechanism(name, options));
        written["temperatures"] = case["temperatures"].clone();
        let of_case = classes(&case);
        let filled = listing(&written, |class| {
            let other = of_case
                .iter()
                .find(|other| other.kind == class.kind && same_ends(&other.label, &class.label))?;
            let reverse =
                other.reverse_barrier.zip(other.reverse_frequency).filter(|_| other.label != class.label);
            (!other.entries.is_empty()).then(|| reverse.unwrap_or(crate::support::numbers(other)))
        });
        assert_agree(&point(&filled), &point(&case));
    }
}

/// Whether two labels are the same, or would be with the ends of one swapped.
fn same_ends(first: &str, second: &str) -> bool {
    let words = |label: &str| {
        let mut parts: Vec<String> = label.split(['→', ',']).map(|part| part.trim().to_owned()).collect();
        parts.sort();
        parts
    };
    words(first) == words(second)
}

#[test]
fn a_vacancy_is_written_in_version_one() {
    let vacancy = mechanism("mg", json!({"kind": "vacancy"}));
    assert_eq!((&vacancy["version"], &vacancy["network"]["species"]), (&json!(1), &json!("Mg")));
}

#[test]
fn a_choice_that_will_not_do_is_named() {
    let refusals = [
        ("mg", json!({"kind": "dumbbell"}), "axis", "1 0 0"),
        ("mg", json!({"kind": "dumbbell", "axis": [0, 0, 0]}), "axis", "not all 0"),
        ("mg", json!({"kind": "divacancy", "axis": [1, 0, 0]}), "axis", "no use"),
        ("mg", json!({"kind": "midpoint", "axis": [0, 0, 1]}), "axis", "No jump"),
        ("mg", json!({"kind": "interstitial", "at": ["cubic"]}), "at[0]", "octahedral, tetrahedral"),
        ("fcc-tracer", json!({"kind": "interstitial", "at": [[1, 0, 0]]}), "at[0]", "between the atoms"),
        ("fcc-tracer", json!({"kind": "interstitial", "cutoff": 0.5}), "kind", "cages"),
        ("fcc-tracer", json!({"kind": "interstitial", "cutoff": 29}), "cutoff", "limit"),
        ("fcc-tracer", json!({"kind": "interstitial", "range": 5}), "range", "no solute"),
        ("fcc-tracer", json!({"kind": "six-jump-cycle"}), "species", "ring"),
        ("zirconia-o", json!({"kind": "divacancy"}), "species", "Choose one"),
    ];
    for (name, options, path, words) in refusals {
        let error =
            Solver::new().mechanism(&crystal(name), &from_json(&options.to_string()).unwrap()).unwrap_err();
        assert!(error.path == path && error.message.contains(words), "{options}: {error}");
    }
}
