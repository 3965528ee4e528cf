//! What `analyze` says of dipoles and elastic constants, and what is refused.

use latticewalk::report::FrictionOptions;
use latticewalk::results::Analysis;
use latticewalk::solver::Solver;
use latticewalk::{Code, Error};
use serde_json::{Value, json};

use crate::straining::*;
use crate::support::{assert_agree, assert_near, classes, crystal, document, file, point, typed};

fn analysis(document: &Value) -> Analysis {
    Solver::new().analyze(&typed(document)).unwrap()
}

fn refusal(document: &Value) -> Error {
    let problem = latticewalk::document::from_json(&document.to_string());
    problem.and_then(|problem| Solver::new().solve(&problem)).unwrap_err()
}

fn nickel_with(pointer: &str, value: Value) -> Value {
    let mut nickel = preset("ni-vacancy");
    *nickel.pointer_mut(pointer).unwrap() = value;
    nickel
}

/// By Neumann's principle: a site of fcc is cubic, and the saddle of a jump along [110] has the symmetry mmm.
#[test]
fn analyze_says_which_components_symmetry_allows() {
    let all = classes(&preset("ni-vacancy"));
    assert_eq!(all[0].dipole_form, [["xx", "0", "0"], ["0", "xx", "0"], ["0", "0", "xx"]]);
    assert_eq!(all[1].dipole_form, [["xx", "xy", "0"], ["xy", "xx", "0"], ["0", "0", "zz"]]);
    assert_eq!(all[1].dipole_components, ["xx", "zz", "xy"]);
    assert_eq!(json!(all[1].dipole), preset("ni-vacancy")["vacancy"]["jumps"][0]["dipole"]);
    // A document with no dipole is told too.
    let site = classes(&preset("mg")).remove(0);
    assert_eq!((site.dipole, site.dipole_components), (None, vec!["xx".to_owned(), "zz".to_owned()]));
}

/// The saddle of carbon's jump has a fourfold axis only together with the reversal, which swaps x and z.
#[test]
fn a_dipole_is_averaged_over_its_symmetry_with_a_warning() {
    let mut carbon = preset("fe-c");
    carbon["defect"]["jumps"][0]["dipole"] = json!([[7.66, 0.5, 0], [0.5, 4.87, 0], [0, 0, 5.66]]);
    let found = analysis(&carbon);
    assert!(gap(&json!(found.classes[1].dipole), &json!([[6.66, 0, 0], [0, 4.87, 0], [0, 0, 6.66]])) < 1e-12);
    assert_eq!(
        found.warnings.iter().map(|own| own.path.as_str()).collect::<Vec<_>>(),
        ["defect.jumps[0].dipole"]
    );

    carbon["defect"]["jumps"][0]["dipole"] = json!([[6.67, 0, 0], [0, 4.87, 0], [0, 0, 6.65]]);
    assert_eq!(analysis(&carbon).warnings, []);
}

#[test]
fn any_member_may_carry_the_dipole_and_two_must_agree() {
    let other = json!({"from": [0, 0, 0], "to": [1, 0, 0], "barrier": 1.057, "frequency": 21.63,
        "dipole": [[2.59, 0, 0], [0, -5.09, -0.13], [0, -0.13, -5.09]]});
    let own = preset("ni-vacancy")["vacancy"]["jumps"][0].take();
    let strain = matrix(&json!([[0.01, 0.004, 0], [0.004, 0, 0], [0, 0, -0.003]]));
    for jumps in [json!([other]), json!([own, other])] {
        assert_agree(
            &strained(&nickel_with("/vacancy/jumps", jumps), &strain),
            &strained(&preset("ni-vacancy"), &strain),
        );
    }
    let mut unturned = other;
    unturned["dipole"] = own["dipole"].clone();
    assert_eq!(
        refusal(&nickel_with("/vacancy/jumps", json!([own, unturned]))).path,
        "vacancy.jumps[1].dipole"
    );
}

#[test]
fn faults_are_refused_by_their_fields() {
    let nickel = preset("ni-vacancy");
    let loaded = |fields| with(&nickel, fields);
    let constants = |value| loaded(json!({"elasticConstants": value}));
    let mut lacking = loaded(json!({"pressure": 1}));
    lacking.as_object_mut().unwrap().remove("elasticConstants");
    let mut lopsided = vec![vec![0.0; 6]; 6];
    lopsided[0][1] = 100.0;
    for (document, code, path, words) in [
        (
            loaded(json!({"strain": [[0.2, 0, 0], [0, 0, 0], [0, 0, 0]]})),
            Code::TooLarge,
            "strain",
            "the limit is 0.1",
        ),
        (
            loaded(json!({"strain": [[0.06, 0.06, 0], [0.06, 0.06, 0], [0, 0, 0]]})),
            Code::TooLarge,
            "strain",
            "0.12",
        ),
        (loaded(json!({"pressure": 100})), Code::TooLarge, "pressure", "GPa"),
        (
            loaded(json!({"strain": [[0, 0.01, 0], [0, 0, 0], [0, 0, 0]]})),
            Code::Invalid,
            "strain",
            "symmetric",
        ),
        (loaded(json!({"strain": [[0.01, 0], [0, 0]]})), Code::Invalid, "strain", "3 rows"),
        (loaded(json!({"strain": [0.01, 0, 0, 0, 0, 0]})), Code::Invalid, "strain[0]", "a list"),
        (
            loaded(json!({"stress": [[1e300, 0, 0], [0, 0, 0], [0, 0, 0]]})),
            Code::Invalid,
            "stress",
            "ordinary size",
        ),
        (
            loaded(json!({"pressure": 1, "stress": [[1, 0, 0], [0, 0, 0], [0, 0, 0]]})),
            Code::Invalid,
            "pressure",
            "not both",
        ),
        (lacking, Code::Invalid, "elasticConstants", "A pressure needs"),
        (
            constants(json!({"C11": 158, "C12": 272, "C44": 125})),
            Code::Invalid,
            "elasticConstants",
            "positive definite",
        ),
        (
            constants(json!({"C11": 272, "C12": 158, "C44": 0})),
            Code::Invalid,
            "elasticConstants",
            "positive definite",
        ),
        (constants(json!({"C11": 272, "C12": 158})), Code::Invalid, "elasticConstants", "Add C44"),
        (
            constants(json!({"C11": 272, "C12": 158, "C44": 125, "C33": 300})),
            Code::Invalid,
            "elasticConstants.C33",
            "272",
        ),
        (
            constants(json!({"C11": 272e9, "C12": 158, "C44": 125})),
            Code::Invalid,
            "elasticConstants.C11",
            "not in Pa",
        ),
        (constants(json!({"K": 180})), Code::Invalid, "elasticConstants.K", "Voigt"),
        (constants(json!({"C11": "272"})), Code::Invalid, "elasticConstants.C11", "number"),
        (constants(json!([[272, 158], [158, 272]])), Code::Invalid, "elasticConstants", "6 rows"),
        (constants(json!(lopsided)), Code::Invalid, "elasticConstants", "symmetric"),
        (nickel_with("/version", json!(1)), Code::Invalid, "elasticConstants", "version 2"),
        (
            nickel_with("/vacancy/sites/0/dipole", json!([[1, 0], [0, 1]])),
            Code::Invalid,
            "vacancy.sites[0].dipole",
            "3 rows",
        ),
        (
            nickel_with("/vacancy/sites/0/dipole/0/0", json!(2e4)),
            Code::TooLarge,
            "vacancy.sites[0].dipole",
            "in eV",
        ),
    ] {
        let refusal = refusal(&document);
        assert!(
            refusal.code == code && refusal.path == path && refusal.message.contains(words),
            "{path}: {refusal}"
        );
    }
}

#[test]
fn friction_names_the_option_at_fault() {
    for (options, path) in [
        (json!({"frequency": 0, "concentration": 1e-4}), "frequency"),
        (json!({"frequency": 1}), "concentration"),
        (json!({"frequency": 1, "concentration": 2}), "concentration"),
        (json!({"frequency": 1, "concentration": 1e-4, "direction": [0, 0, 0]}), "direction"),
        (json!({"frequency": 1, "concentration": 1e-4, "direction": [1, 0]}), "direction"),
        (json!({"frequency": 1, "concentration": 1e-4, "stress": [[1]]}), "stress"),
    ] {
        let options: FrictionOptions = latticewalk::document::from_json(&options.to_string()).unwrap();
        assert_eq!(Solver::new().internal_friction(&at("fe-c", 300.0), &options).unwrap_err().path, path);
    }
}

#[test]
fn likely_slips_get_a_warning() {
    let nickel = preset("ni-vacancy");
    let exchange =
        json!({"solute": [0, 0, 0], "vacancy": [0, 0, 1], "dipole": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]});
    for (document, path) in [
        (with(&nickel, json!({"strain": [[0.05, 0, 0], [0, 0, 0], [0, 0, 0]]})), "strain"),
        (
            with(&nickel, json!({"elasticConstants": {"C11": 2720, "C12": 1580, "C44": 1250}})),
            "elasticConstants",
        ),
        (with(&nickel, json!({"solute": {"exchanges": [exchange]}})), "solute.exchanges[0]"),
        (with(&preset("ni-si"), json!({"strain": [[0.01, 0, 0], [0, 0, 0], [0, 0, 0]]})), "strain"),
    ] {
        assert!(analysis(&document).warnings.iter().any(|warning| warning.path == path), "{path}");
    }
}

/// Nye's forms. In a hexagonal crystal C66 = (C11 − C12) / 2, and in a trigonal one C24 = −C14 and C56 = C14.
#[test]
fn the_independent_constants_give_the_whole_matrix() {
    let matrix_for = |document: &Value, constants: Value| {
        analysis(&with(document, json!({"elasticConstants": constants}))).elastic_constants.unwrap()
    };
    let hexagonal = matrix_for(&preset("mg"), json!({"C11": 60, "C12": 25, "C13": 20, "C33": 66, "c44": 17}));
    assert_eq!([hexagonal[5][5], hexagonal[1][2], hexagonal[4][4], hexagonal[0][3]], [17.5, 20.0, 17.0, 0.0]);
    assert_eq!(matrix_for(&preset("mg"), json!(hexagonal)), hexagonal);
    assert_eq!(
        matrix_for(&preset("mg"), json!({"C11": 60, "C66": 17.5, "C31": 20, "C33": 66, "C44": 17})),
        hexagonal
    );

    let layer = json!([[1.5, -0.75_f64.sqrt(), 4], [0, 3_f64.sqrt(), 4], [-1.5, -0.75_f64.sqrt(), 4]]);
    let rhombohedral = json!({"crystal": {"lattice": layer, "sites": [{"species": "A", "position": [0, 0, 0]}]}, "network": {"species": "A", "cutoff": 4.5}});
    let trigonal =
        matrix_for(&rhombohedral, json!({"C11": 60, "C12": 25, "C13": 20, "C33": 66, "C44": 17, "C14": 5}));
    assert_eq!([trigonal[1][3], trigonal[4][5]], [-5.0, 5.0]);

    assert_eq!(
        matrix_for(&preset("honeycomb-tracer"), json!({"C11": 350, "C12": 60})),
        [[350.0, 60.0, 0.0], [60.0, 350.0, 0.0], [0.0, 0.0, 145.0]]
    );
}

/// Named constants belong to the cube's axes. Turned by 45° about z, C11 becomes (C11 + C12) / 2 + C44.
#[test]
fn named_constants_follow_the_crystal_and_not_the_frame() {
    let half = 0.5_f64.sqrt();
    let turn = matrix(&json!([[half, half, 0], [-half, half, 0], [0, 0, 1]]));
    let turned = |name: &str, constants: Value| {
        let mut crystal = json!(crystal(name));
        crystal["lattice"] = rows(&(matrix(&crystal["lattice"]) * &turn));
        let source = latticewalk::presets::problem(name).map_or_else(|_| document(name), |own| json!(own));
        with(&source, json!({"crystal": crystal, "elasticConstants": constants}))
    };
    let cubic =
        analysis(&turned("ni-si", json!({"C11": 272, "C12": 158, "C44": 125}))).elastic_constants.unwrap();
    assert_near(cubic[0][0], 340.0, 1e-9);
    assert_near(cubic[2][2], 272.0, 1e-9);
    // In an orthorhombic crystal no rule says which axis is which.
    assert!(refusal(&turned("lifepo4-li", json!({"C11": 100}))).message.contains("6×6 matrix"));
}

/// The sample has every field of strain that a document may hold at once.
#[test]
fn the_stored_sample_opens_whole() {
    let stored: Value = serde_json::from_str(&file("fixtures/v2/strain.json")).unwrap();
    assert_eq!(flat_fields(&json!(typed(&stored))), flat_fields(&stored));
    let exported =
        Solver::new().open_file(file("fixtures/v2/strain-results.csv").as_bytes(), "", None).unwrap();
    assert_agree(&point(&json!(exported.problem)), &point(&stored));
}

/// Every number and text, in the order of the fields' names.
fn flat_fields(value: &Value) -> Vec<String> {
    match value {
        Value::Object(fields) => {
            fields.iter().flat_map(|(name, own)| [vec![name.clone()], flat_fields(own)].concat()).collect()
        }
        Value::Array(items) => items.iter().flat_map(flat_fields).collect(),
        _ => vec![value.as_f64().map_or_else(|| value.to_string(), |number| number.to_string())],
    }
}
