//! `solute.neighbours`: the range of a vacancy's solute, in neighbour shells.

use latticewalk::document::ClassKind;
use latticewalk::solver::Solver;
use latticewalk::{Code, presets};
use serde_json::{Value, json};

use crate::support::{Random, assert_agree, classes, file, listing, numbers, point, typed};

fn tracer(id: &str, solute: Value) -> Value {
    let mut document = json!(presets::problem(id).unwrap());
    document["version"] = json!(2);
    document["solute"] = solute;
    document["temperatures"] = json!([900]);
    document
}

fn pairs(document: &Value) -> Vec<(String, usize)> {
    let all = classes(document).into_iter().filter(|class| class.kind == ClassKind::Pair);
    all.map(|class| (class.label, class.multiplicity)).collect()
}

/// The shells of bcc hold 8, 6, 12, 24 and 8 sites. Two jumps reach the fifth, but not the fourth.
#[test]
fn bcc_takes_its_shells_in_order() {
    let shells = [("1nn", 8), ("2nn", 6), ("3nn", 12), ("4nn", 24), ("5nn", 8)]
        .map(|(label, count)| (label.to_owned(), count));
    for last in 1..=5 {
        assert_eq!(pairs(&tracer("bcc-tracer", json!({"neighbours": last}))), shells[..last]);
    }
}

#[test]
fn hcp_counts_the_shells_of_the_ideal_packing() {
    let mut labels: Vec<String> =
        pairs(&tracer("mg", json!({"neighbours": 4}))).into_iter().map(|(label, _)| label).collect();
    labels.sort();
    assert_eq!(labels, ["1b", "1p", "2p", "3p", "4b capped", "4b open", "4p"]);
}

/// A range only says which classes are listed. The same numbers must give the same transport within a wider one.
#[test]
fn the_result_is_that_of_a_range_in_jumps_that_holds_it() {
    let mut random = Random::new(7);
    for (id, last, jumps) in
        [("bcc-tracer", 4, 3), ("mg", 3, 2), ("omega-tracer", 4, 3), ("honeycomb-tracer", 3, 3)]
    {
        let mut narrow = listing(&tracer(id, json!({"neighbours": last})), |class| match class.kind {
            ClassKind::VacancyJump => Some(numbers(class)),
            ClassKind::Pair => Some((random.between(-0.15, 0.1), 1.0)),
            _ => None,
        });
        narrow["solute"]["neighbours"] = json!(last);
        let mut wide = narrow.clone();
        wide["solute"].as_object_mut().unwrap().remove("neighbours");
        wide["solute"]["shells"] = json!(jumps);
        assert!(pairs(&wide).len() > pairs(&narrow).len(), "{id}");
        assert_agree(&point(&narrow), &point(&wide));
    }
}

/// With no jump between the basal planes, the vacancy at 2p is in another layer than the solute.
#[test]
fn neighbours_in_another_layer_change_nothing_until_they_have_an_energy() {
    let layered = |solute| {
        listing(&tracer("mg", solute), |class| {
            (class.kind == ClassKind::VacancyJump)
                .then(|| (0.4, if class.label.contains("basal") { 5.0 } else { 0.0 }))
        })
    };
    let mut wide = layered(json!({}));
    wide["solute"] = json!({"neighbours": 3});
    assert_agree(&point(&wide), &point(&layered(json!({}))));
}

#[test]
fn the_stored_sample_keeps_its_fourth_neighbours_under_a_strain_too() {
    let mut stored: Value = serde_json::from_str(&file("fixtures/v2/neighbours.json")).unwrap();
    assert_eq!(pairs(&stored).last(), Some(&("4nn".to_owned(), 24)));
    stored["strain"] = json!([[0.01, 0, 0], [0, 0, 0], [0, 0, 0]]);
    let mut wide = stored.clone();
    wide["solute"].as_object_mut().unwrap().remove("neighbours");
    wide["solute"]["shells"] = json!(3);
    assert_agree(&point(&stored), &point(&wide));
}

#[test]
fn it_is_refused_where_it_has_no_meaning() {
    let refusal = |document: &Value| {
        let error = Solver::new().analyze(&typed(document)).unwrap_err();
        (error.code, error.path)
    };
    let at_field = |code| (code, "solute.neighbours".to_owned());
    assert_eq!(refusal(&tracer("bcc-tracer", json!({"neighbours": 0}))), at_field(Code::Invalid));
    assert_eq!(refusal(&tracer("bcc-tracer", json!({"neighbours": 4_000_000}))), at_field(Code::TooLarge));
    assert_eq!(refusal(&tracer("fe-cr-dumbbell", json!({"neighbours": 2}))), at_field(Code::Invalid));
}
