//! What is impossible, past a limit, or probably a slip.

use latticewalk::document::{Problem, from_json};
use latticewalk::solver::Solver;
use latticewalk::{Code, Error};
use serde_json::{Value, json};

use crate::support::{document, typed};

/// A dumbbell on a square net of 3 Å, with a mixed state and one jump from it.
fn dumbbell() -> Value {
    let atom = |x: f64| json!({"species": "A", "position": [x, 0]});
    let (pure, mixed) = (
        json!({"vacant": [[0, 0]], "atoms": [atom(0.3), atom(-0.3)]}),
        json!({"solute": [0.3, 0], "vacant": [[0, 0]], "atoms": [atom(-0.3)]}),
    );
    let step = json!([{"from": [0.3, 0], "to": [0.7, 0]}, {"from": [-0.3, 0], "to": [0, 0]}, {"from": [1, 0], "to": [1.3, 0]}]);
    let turn = json!([{"from": [0.3, 0], "to": [0, 0.3]}, {"from": [-0.3, 0], "to": [0, -0.3]}]);
    json!({
        "version": 2,
        "crystal": {"lattice": [[3, 0], [0, 3]], "sites": [{"species": "A", "position": [0, 0]}]},
        "defect": {"states": [pure], "jumps": [{"start": pure, "moves": step}, {"start": pure, "moves": turn}]},
        "solute": {"states": [mixed], "jumps": [{"start": mixed, "moves": turn}]},
        "temperatures": [900],
    })
}

/// With one value set, or added.
fn with(mut document: Value, pointer: &str, value: Value) -> Value {
    let (parent, last) = pointer.rsplit_once('/').unwrap();
    match document.pointer_mut(parent).unwrap() {
        Value::Array(items) if last == "-" => items.push(value),
        Value::Array(items) => items[last.parse::<usize>().unwrap()] = value,
        fields => fields[last] = value,
    }
    document
}

fn refusal(document: &Value) -> Error {
    from_json::<Problem>(&document.to_string()).and_then(|problem| Solver::new().solve(&problem)).unwrap_err()
}

#[test]
fn an_impossible_state_or_jump_is_refused_with_its_path_and_the_mend() {
    let in_void =
        json!({"solute": [0.5, 0.5], "vacant": [[0, 0]], "atoms": [{"species": "A", "position": [0.3, 0]}]});
    let faults = [
        ("/version", json!(1), "defect", "Set `version` to 2"),
        ("/vacancy", json!({}), "defect", "in place of"),
        ("/defect/states", json!([]), "defect.states", "at least one"),
        ("/defect/states/-", json!({}), "defect.states[1]", "no defect"),
        ("/defect/states/0/vacant/0", json!([0.5, 0.5]), "defect.states[0].vacant[0]", "No host site"),
        ("/defect/states/0/vacant/-", json!([0, 0]), "defect.states[0].vacant[1]", "twice"),
        (
            "/defect/states/0/atoms/1/position",
            json!([0.32, 0]),
            "defect.states[0].atoms[1].position",
            "another atom",
        ),
        (
            "/defect/states/0/atoms/1/position",
            json!([1.02, 0]),
            "defect.states[0].atoms[1].position",
            "as vacant",
        ),
        (
            "/defect/states/0/atoms/1/position",
            json!([0.1, 0, 0]),
            "defect.states[0].atoms[1].position",
            "Give 2",
        ),
        ("/defect/states/0/atoms/1/species", json!(" "), "defect.states[0].atoms[1].species", "name"),
        ("/defect/states/0/prefactor", json!(-1), "defect.states[0].prefactor", "above 0"),
        ("/defect/jumps/0/moves/0/from", json!([0, 0]), "defect.jumps[0].moves[0].from", "No atom"),
        ("/defect/jumps/0/moves/1/from", json!([0.3, 0]), "defect.jumps[0].moves[1].from", "twice"),
        ("/defect/jumps/0/moves/2/to", json!([2, 0]), "defect.jumps[0].moves[2].to", "of the host"),
        ("/defect/jumps/0/moves/2/to", json!([1.2, 0]), "defect.jumps[0]", "Add it to defect.states"),
        ("/defect/jumps/0/moves", json!([]), "defect.jumps[0].moves", "No atom moves"),
        ("/defect/jumps/0/start/solute", json!([2, 0]), "defect.jumps[0].start.solute", "solute.jumps"),
        ("/solute/replaces", json!("B"), "solute.replaces", "Choose one of: A"),
        ("/solute/shells", json!(2), "solute.shells", "goes with `network`"),
        ("/solute/pairs", json!([{"solute": [0, 0], "vacancy": [1, 0]}]), "solute.pairs", "solute.states"),
        ("/solute/range", json!(-1), "solute.range", "distance"),
        ("/solute/sites", json!([{"at": [0.3, 0]}]), "solute.sites[0].at", "No A site"),
        ("/solute/states/0/solute", json!([-0.3, 0]), "solute.states[0].solute", "out of `atoms`"),
        ("/solute/jumps/0/start", in_void, "solute.jumps[0].moves[1].from", "No atom"),
        (
            "/solute/jumps/0/moves",
            json!([{"from": [0.3, 0], "to": [0.5, 0.5]}]),
            "solute.jumps[0]",
            "Add it to solute.states",
        ),
        ("/solute/jumps/0/from", json!([0, 0]), "solute.jumps[0]", "or else"),
        ("/solute/jumps/0", json!({"start": {}}), "solute.jumps[0].moves", "missing"),
        (
            "/solute/jumps/0",
            json!({"solute": [0, 0], "from": [1, 0], "to": [1, 1]}),
            "solute.jumps[0]",
            "`start` and `moves`",
        ),
    ];
    assert_eq!(Solver::new().solve(&typed(&dumbbell())).unwrap().warnings, []);
    for (pointer, value, path, words) in faults {
        let error = refusal(&with(dumbbell(), pointer, value));
        assert!(
            error.code == Code::Invalid && error.path == path && error.message.contains(words),
            "{pointer}: {error}"
        );
    }
}

#[test]
fn the_fields_of_a_defect_are_refused_beside_a_network() {
    let network = with(document("alloy/ni-si"), "/version", json!(2));
    for (field, value) in
        [("range", json!(5)), ("replaces", json!("Si")), ("states", json!([{"solute": [0, 0, 0]}]))]
    {
        assert_eq!(
            refusal(&with(network.clone(), &format!("/solute/{field}"), value)).path,
            format!("solute.{field}")
        );
    }
    assert_eq!(
        refusal(&with(network, "/solute/jumps/0", json!({"solute": [0, 0, 0], "from": [1, 0, 0]}))).path,
        "solute.jumps[0].to"
    );
    assert_eq!(
        refusal(&with(document("alloy/ni-si"), "/solute/pairs/0/prefactor", json!(0))).path,
        "solute.pairs[0].prefactor"
    );
}

#[test]
fn a_jump_that_only_the_solute_has_inherits_nothing() {
    let mut kick_out = with(document("defect/kick-out"), "/solute/jumps/0/inherit", json!("frequency"));
    kick_out["solute"]["jumps"][0].as_object_mut().unwrap().remove("frequency");
    assert_eq!(refusal(&kick_out).path, "solute.jumps[0].inherit");
}

#[test]
fn past_a_limit_it_is_too_large() {
    let many = |count: u32, item: &dyn Fn(f64) -> Value| {
        Value::Array((1..=count).map(|k| item(f64::from(k))).collect())
    };
    let interstitial = |k: f64| json!({"atoms": [{"species": "X", "position": [0.45, 0.1 + 0.011 * k]}]});
    let limits = [
        ("/defect/states/0/vacant", many(17, &|k| json!([k, 0])), "defect.states[0].vacant"),
        (
            "/defect/jumps/0/moves",
            many(17, &|k| json!({"from": [k, 0], "to": [k, 1]})),
            "defect.jumps[0].moves",
        ),
        ("/defect/states", many(30, &interstitial), "defect.states[25]"),
        ("/solute/states/0/solute", json!([11.3, 0]), "solute.states[0]"),
        ("/solute/range", json!(31), "solute.range"),
    ];
    for (pointer, value, path) in limits {
        let error = refusal(&with(dumbbell(), pointer, value));
        assert!(
            error.code == Code::TooLarge && error.path == path && error.message.contains("limit"),
            "{pointer}: {error}"
        );
    }
}

#[test]
fn closed_cages_are_disconnected_and_can_still_be_analysed() {
    let only_turns = with(dumbbell(), "/defect/jumps/0/frequency", json!(0));
    let error = refusal(&only_turns);
    assert!(
        error.code == Code::Disconnected && error.path == "defect.jumps" && error.message.contains("restore"),
        "{error}"
    );
    assert_eq!(Solver::new().analyze(&typed(&only_turns)).unwrap().warnings[0].path, "defect.jumps");
    assert_eq!(refusal(&with(dumbbell(), "/defect/jumps", json!([]))).path, "solute.replaces");
}

#[test]
fn a_likely_slip_gets_a_warning() {
    let longer = json!({"solute": [0.35, 0], "vacant": [[0, 0]], "atoms": [{"species": "A", "position": [-0.35, 0]}], "energy": -0.2});
    let slips = [
        ("/solute/states/-", longer, "solute.states[1]", "same positions"),
        (
            "/solute/states/-",
            json!({"solute": [1, 0], "vacant": [[0, 0]]}),
            "solute.states[1]",
            "other numbers of atoms",
        ),
        ("/solute/states", json!([]), "solute.states", "can hold the solute"),
        (
            "/solute/states/-",
            json!({"solute": [0, 0], "atoms": [{"species": "a", "position": [0.5, 0.5]}]}),
            "defect",
            "spell it so",
        ),
        ("/defect/jumps/0/barrier", json!(0.3), "defect.jumps[1].barrier", "no barrier"),
    ];
    for (pointer, value, path, words) in slips {
        let warnings = Solver::new().solve(&typed(&with(dumbbell(), pointer, value))).unwrap().warnings;
        assert!(
            warnings.iter().any(|warning| warning.path == path && warning.message.contains(words)),
            "{pointer}: {warnings:?}"
        );
    }
}
