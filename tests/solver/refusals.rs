//! Bad input gets a refusal that names the field and the mend; doubtful input gets a warning.

use latticewalk::problem::from_json;
use latticewalk::{Code, Error, Problem, Solver, solve};
use serde_json::{Value, json};

use crate::support::{assert_agree, document, point, tracer, typed, with_frequencies};

/// Si in Ni with one field set, given as a JSON pointer.
fn changed(pointer: &str, value: Value) -> Value {
    let (mut problem, (parent, field)) = (document("alloy/ni-si"), pointer.rsplit_once('/').unwrap());
    problem.pointer_mut(parent).unwrap()[field] = value;
    problem
}

fn refusal(solver: &mut Solver, problem: &Value) -> Error {
    from_json::<Problem>(&problem.to_string()).and_then(|problem| solver.solve(&problem)).unwrap_err()
}

#[test]
fn each_fault_names_its_field_and_leaves_the_solver_working() {
    let (invalid, too_large, site) =
        (Code::Invalid, Code::TooLarge, |x: f64| json!({"species": "Ni", "position": [x, 0, 0]}));
    let faults = [
        ("/version", json!(0), invalid, "version"),
        ("/colour", json!("red"), invalid, "colour"),
        ("/crystal", json!({"sites": []}), invalid, "crystal.lattice"),
        ("/crystal/lattice", json!([[1, 0], [0, 1], [1, 1]]), invalid, "crystal.lattice"),
        (
            "/crystal/lattice",
            json!([[3e-10, 0, 0], [0, 3e-10, 0], [0, 0, 3e-10]]),
            invalid,
            "crystal.lattice",
        ),
        ("/crystal/sites", json!([]), invalid, "crystal.sites"),
        ("/crystal/sites", json!([site(0.0), site(1.0)]), invalid, "crystal.sites[1].position"),
        ("/crystal/sites", json!(vec![site(0.0); 2001]), too_large, "crystal.sites"),
        ("/crystal/tolerance", json!(0.9), invalid, "crystal.tolerance"),
        ("/network/species", json!("Cu"), invalid, "network.species"),
        ("/network/cutoff", json!(-1), invalid, "network.cutoff"),
        ("/network/cutoff", json!(1e300), too_large, "network.cutoff"),
        ("/vacancy/jumps/0/frequency", json!(-1), invalid, "vacancy.jumps[0].frequency"),
        ("/vacancy/jumps/0/frequency", json!(0), Code::Disconnected, "network.cutoff"),
        ("/vacancy/jumps/0/barrier", Value::Null, invalid, "vacancy.jumps[0].barrier"),
        ("/vacancy/jumps/0/to", json!([2, 0, 0]), invalid, "vacancy.jumps[0].to"),
        ("/vacancy/concentration", json!(2), invalid, "vacancy.concentration"),
        ("/solute/shells", json!(0), invalid, "solute.shells"),
        ("/solute/shells", json!(1.5), invalid, "solute.shells"),
        ("/solute/pairs/0/vacancy", json!([1, 0]), invalid, "solute.pairs[0].vacancy"),
        ("/solute/pairs/0/vacancy", json!([0, 0, 0]), invalid, "solute.pairs[0].vacancy"),
        ("/solute/pairs/0/vacancy", json!([3, 0, 0]), invalid, "solute.pairs[0].vacancy"),
        ("/solute/pairs/0/prefactor", json!(0), invalid, "solute.pairs[0].prefactor"),
        ("/solute/exchanges/0/barrier", json!(891), too_large, "temperatures[0]"),
        ("/temperatures", json!([]), invalid, "temperatures"),
        ("/temperatures", json!([300, -5]), invalid, "temperatures[1]"),
        ("/temperatures", json!(vec![300; 10_001]), too_large, "temperatures"),
        ("/accuracy", json!(0), invalid, "accuracy"),
        ("/integration", json!({"mesh": [4, 4, 4000]}), too_large, "integration.mesh"),
    ];
    let (mut solver, sound) = (Solver::new(), document("alloy/ni-si"));
    for (pointer, value, code, path) in faults {
        let error = refusal(&mut solver, &changed(pointer, value));
        assert_eq!((error.code, error.path.as_str()), (code, path), "{pointer}: {error}");
    }
    assert_agree(&solver.solve(&typed(&sound)).unwrap().points[0], &point(&sound), 1e-8);
}

#[test]
fn a_later_version_is_named_before_its_new_fields() {
    let error = from_json::<Problem>(r#"{"strain": 0.01, "version": 3}"#).unwrap_err();
    assert_eq!(error.path, "version");
}

#[test]
fn chains_are_told_the_cutoff_that_connects_them() {
    let mut problem = tracer(json!([[2.5, 0, 0], [0, 3, 0], [0, 0, 3.5]]), json!([[0, 0, 0]]), 2.6);
    let advice = |problem: &Value| solve(&typed(problem)).unwrap().warnings.remove(0).message;
    let message = advice(&problem);
    assert!(["chains", "3.1 Å", "3.6 Å"].iter().all(|words| message.contains(words)), "{message}");
    let error = Solver::new().derivatives(&typed(&problem)).unwrap_err();
    assert!(error.code == Code::Disconnected && error.message.contains("3.1 Å"), "{error}");
    problem["network"]["cutoff"] = json!(3.1);
    let message = advice(&with_frequencies(&problem, &[1.0, 0.0]));
    assert!(["3.6 Å", "frequency: 0"].iter().all(|words| message.contains(words)), "{message}");
}

#[test]
fn likely_slips_get_warnings() {
    let a = 0.1715;
    let mut in_nanometres = changed("/crystal/lattice", json!([[0, a, a], [a, 0, a], [a, a, 0]]));
    in_nanometres["network"]["cutoff"] = json!(0.26);
    let slips = [
        (changed("/solute/pairs/0/energy", json!(-5)), "solute.pairs[0].energy", "meV"),
        (changed("/solute/exchanges/0/frequency", json!(5e12)), "solute.exchanges[0].frequency", "Hz"),
        (
            changed(
                "/solute/jumps",
                json!([{"solute": [0, 0, 0], "from": [1, 0, 0], "to": [2, 0, 0], "barrier": 0.05}]),
            ),
            "solute.jumps[0].barrier",
            "below",
        ),
        (changed("/solute/pairs", json!([])), "solute.pairs", "no energy"),
        (
            changed("/crystal/lattice", json!([[0, 1.715, 1.7156], [1.715, 0, 1.715], [1.715, 1.715, 0]])),
            "crystal",
            "moved",
        ),
        (changed("/network/cutoff", json!(3.429)), "network.cutoff", "just miss"),
        (in_nanometres, "crystal.lattice", "nanometres"),
    ];
    for (problem, path, words) in slips {
        let warnings = solve(&typed(&problem)).unwrap().warnings;
        assert!(
            warnings.iter().any(|warning| warning.path == path && warning.message.contains(words)),
            "{path}: {warnings:?}"
        );
    }
    assert_eq!(solve(&typed(&document("alloy/al-sn"))).unwrap().warnings, []);
}

/// A reverse entry must agree by detailed balance: 0.3 eV out of a pair at −0.1 eV is 0.2 eV back in.
#[test]
fn both_directions_may_be_listed_if_they_agree() {
    let with_reverse = |barrier: f64| {
        let mut problem = document("tracer/fcc");
        problem["solute"] = json!({
            "pairs": [{"solute": [0, 0, 0], "vacancy": [1, 0, 0], "energy": -0.1}],
            "jumps": [
                {"solute": [0, 0, 0], "from": [1, 0, 0], "to": [2, 0, 0], "barrier": 0.3},
                {"solute": [5, 0, 0], "from": [5, -2, 0], "to": [5, -1, 0], "barrier": barrier},
            ],
        });
        solve(&typed(&problem))
    };
    assert!(with_reverse(0.2).is_ok());
    let error = with_reverse(0.3).unwrap_err();
    assert!(error.path == "solute.jumps[1]" && error.message.contains("0.2 eV"), "{error}");
}
