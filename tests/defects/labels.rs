//! Classes are named as the literature names them.

use latticewalk::document::ClassKind;
use latticewalk::presets;
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::support::{classes, mechanisms, typed};

fn labels(document: &Value, kind: ClassKind) -> Vec<String> {
    classes(document).into_iter().filter(|class| class.kind == kind).map(|class| class.label).collect()
}

/// A tracer in hcp with a = 3 Å.
fn hcp(c_over_a: f64, shells: u32) -> Value {
    let lattice = [[3.0, 0.0, 0.0], [-1.5, 1.5 * 3_f64.sqrt(), 0.0], [0.0, 0.0, 3.0 * c_over_a]];
    let sites = [[1.0 / 3.0, 2.0 / 3.0, 0.25], [2.0 / 3.0, 1.0 / 3.0, 0.75]]
        .map(|at| json!({"species": "A", "position": at}));
    json!({
        "version": 1,
        "crystal": {"lattice": lattice, "sites": sites},
        "network": {"species": "A", "cutoff": 3.4},
        "solute": {"shells": shells},
    })
}

/// Two jumps reach nine classes of pairs. Their shells and counts follow from the ideal packing.
#[test]
fn hcp_pairs_keep_their_names_from_beryllium_to_cadmium() {
    let wanted = [
        ("1b", 6),
        ("1p", 6),
        ("2p", 6),
        ("3p", 2),
        ("4b capped", 3),
        ("4b open", 3),
        ("4p", 12),
        ("5p", 12),
        ("6b", 6),
    ];
    for c_over_a in [1.568, 1.62, (8_f64 / 3.0).sqrt(), 1.65, 1.886] {
        let mut pairs = classes(&hcp(c_over_a, 2));
        pairs.retain(|class| class.kind == ClassKind::Pair);
        pairs.sort_by(|a, b| a.label.cmp(&b.label));
        let found: Vec<_> = pairs.iter().map(|class| (class.label.as_str(), class.multiplicity)).collect();
        assert_eq!(found, wanted, "c/a = {c_over_a}");
        assert!((pairs[0].distance.unwrap() - 3.0).abs() < 1e-9, "1b lies at a");
    }
}

#[test]
fn no_label_in_hcp_needs_a_letter() {
    for class in classes(&hcp(1.6, 2)) {
        assert!(!class.label.contains("(a)"), "{}", class.label);
    }
}

/// From a first neighbour in bcc, a jump leads to the second, third or fifth.
#[test]
fn bcc_jumps_carry_their_two_shells() {
    let bcc = json!(presets::problem("bcc-tracer").unwrap());
    assert_eq!(
        labels(&bcc, ClassKind::SoluteJump),
        ["1nn → 2nn (ω12)", "1nn → 3nn (ω13)", "1nn → 5nn (ω15)"]
    );
    assert_eq!(labels(&bcc, ClassKind::Exchange), ["1nn (ω2)"]);
    let reversed = Solver::new().reverse_labels(&typed(&bcc)).unwrap();
    assert!(reversed.contains(&"5nn → 1nn (ω51)".to_owned()), "{reversed:?}");
}

/// Pasted rows are matched by label, so no label may name one class forward and another backward.
#[test]
fn a_label_names_one_class_whichever_way_it_runs() {
    let examples = ["hcp-alloy", "omega-tracer", "wurtzite-tracer", "lifepo4-li", "zr-sn", "fe-cr-dumbbell"];
    let examples = examples.map(|id| json!(presets::problem(id).unwrap()));
    for document in examples.into_iter().chain(mechanisms().into_iter().map(|(document, _)| document)) {
        let (classes, reversed) =
            (classes(&document), Solver::new().reverse_labels(&typed(&document)).unwrap());
        assert_eq!(classes.len(), reversed.len());
        for (index, class) in classes.iter().enumerate() {
            let own = [&class.label, &reversed[index]];
            let clash = (0..index).find(|&other| {
                classes[other].kind == class.kind
                    && (own.contains(&&classes[other].label) || own.contains(&&reversed[other]))
            });
            assert_eq!(clash, None, "{}", class.label);
        }
    }
}
