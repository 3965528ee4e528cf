//! What holds for any mechanism and any energies. Each check is seeded.

use latticewalk::document::ClassKind;
use nalgebra::{DMatrix, DVector};
use serde_json::{Value, json};

use crate::support::{
    Random, assert_agree, assert_near, classes, document, listing, mechanism, mechanisms, numbers, point,
};

fn alloys(spread: f64) -> impl Iterator<Item = (Value, Random)> {
    mechanisms().into_iter().zip(0..).map(move |((document, _), seed)| {
        println!("seed {seed}: {}", document["defect"]["name"]);
        let mut random = Random::new(seed);
        (random.alloy(&document, spread), random)
    })
}

/// Changes every position under a value.
fn move_positions(value: &mut Value, change: &dyn Fn(Vec<f64>) -> Vec<f64>) {
    match value {
        Value::Array(items) if items.first().is_some_and(Value::is_number) => {
            *value = json!(change(serde_json::from_value(value.clone()).unwrap()));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| move_positions(item, change)),
        Value::Object(fields) => fields.values_mut().for_each(|field| move_positions(field, change)),
        _ => {}
    }
}

#[test]
fn a_tracer_does_not_change_the_defect_and_is_carried_by_its_net_count() {
    for ((document, count), seed) in mechanisms().into_iter().zip(0..) {
        let mut tracer = Random::new(seed).alloy(&document, 0.2);
        tracer["solute"] =
            document["solute"].get("replaces").map_or(json!({}), |name| json!({"replaces": name}));
        let point = point(&tracer);
        for (axis, row) in point.dv.iter().enumerate() {
            let scale = point.error * row[axis].max(point.lss[axis][axis]);
            assert_near(point.l1vv[axis][axis], 0.0, scale);
            assert_near(point.lsv[axis][axis], count * row[axis], 2.0 * scale);
        }
        assert_eq!(point.bound, Some(0.0));
    }
}

/// The new cell is twice as large, sheared, and has another origin.
#[test]
fn a_change_of_cell_changes_nothing() {
    for (alloy, mut random) in alloys(0.2) {
        let rows: Vec<Vec<f64>> = serde_json::from_value(alloy["crystal"]["lattice"].clone()).unwrap();
        let dimension = rows.len();
        let mut change = DMatrix::identity(dimension, dimension);
        (change[(0, 0)], change[(1, 0)]) = (2.0, -3.0);
        let lattice = &change * DMatrix::from_fn(dimension, dimension, |i, j| rows[i][j]);
        let into_new = change.transpose().try_inverse().unwrap();
        let origin = DVector::from_fn(dimension, |_, _| random.between(-1.0, 1.0));

        let mut other = alloy.clone();
        let mut copies = other["crystal"]["sites"].clone();
        move_positions(&mut copies, &|at| [&[at[0] + 1.0], &at[1..]].concat());
        other["crystal"]["sites"].as_array_mut().unwrap().append(copies.as_array_mut().unwrap());
        for part in ["/crystal/sites", "/defect", "/solute"] {
            move_positions(other.pointer_mut(part).unwrap(), &|at| {
                (&into_new * DVector::from_vec(at) + &origin).as_slice().into()
            });
        }
        other["crystal"]["lattice"] =
            json!(lattice.row_iter().map(|row| row.iter().copied().collect()).collect::<Vec<Vec<f64>>>());
        assert_agree(&point(&other), &point(&alloy));
    }
}

/// Each entry goes to another cell, and is inverted: all these crystals have a centre of inversion where it is put.
#[test]
fn another_member_of_each_class_changes_nothing() {
    for (alloy, mut random) in alloys(0.2) {
        let sites = alloy["crystal"]["sites"].as_array().unwrap();
        let like_first: Vec<&Value> =
            sites.iter().filter(|site| site["species"] == sites[0]["species"]).collect();
        let twice_centre = |axis: usize| {
            [like_first[0], like_first[like_first.len() - 1]]
                .map(|site| site["position"][axis].as_f64().unwrap())
                .iter()
                .sum::<f64>()
        };
        let mut other = alloy.clone();
        for list in ["/defect/states", "/defect/jumps", "/solute/states", "/solute/jumps"] {
            for entry in other.pointer_mut(list).unwrap().as_array_mut().unwrap() {
                let cell = [0; 3].map(|_| random.between(-4.0, 4.0).round());
                move_positions(entry, &|at| {
                    (0..at.len()).map(|axis| twice_centre(axis) + cell[axis] - at[axis]).collect()
                });
            }
        }
        assert_agree(&point(&other), &point(&alloy));
    }
}

#[test]
fn a_dumbbell_s_length_changes_nothing_and_nor_do_three_decimals() {
    let alloy = Random::new(1).alloy(&mechanism("bcc-tracer", json!({"kind": "dumbbell"})), 0.3);
    // Each coordinate of an atom is within half a cell of its site's, which is whole.
    let changes: [&dyn Fn(f64) -> f64; 2] =
        [&|x| x.round() + 0.4 * (x - x.round()), &|x| x + 4e-4 * (1e3 * x).sin()];
    for change in changes {
        let mut other = alloy.clone();
        for part in ["defect", "solute"] {
            move_positions(&mut other[part], &|at| at.into_iter().map(change).collect());
        }
        assert_agree(&point(&other), &point(&alloy));
    }
}

#[test]
fn the_range_lists_more_classes_and_to_list_what_is_interpolated_changes_nothing() {
    for (alloy, _) in alloys(0.2) {
        let mut wider = alloy.clone();
        wider["solute"]["range"] = json!(6.5);
        assert!(classes(&wider).len() > classes(&alloy).len());
        assert_eq!(point(&wider), point(&alloy));
        assert_agree(&point(&listing(&wider, |class| Some(numbers(class)))), &point(&alloy));
    }
}

/// Rates that differ by up to 1e25. The second document has the same physics on a larger circuit.
#[test]
fn stiff_rates_keep_their_digits() {
    for (mut alloy, _) in
        alloys(0.5).filter(|(alloy, _)| alloy["crystal"]["sites"].as_array().unwrap().len() == 1)
    {
        alloy["temperatures"] = json!([150]);
        let mut wider = alloy.clone();
        wider["solute"]["range"] = json!(5);
        assert_agree(&point(&listing(&wider, |class| Some(numbers(class)))), &point(&alloy));
    }
}

#[test]
fn a_vacancy_gives_the_same_in_either_form() {
    for name in ["alloy/ni-si", "alloy/hcp-short", "alloy/triclinic"] {
        let network = document(name);
        let mut general = json!({"version": 2, "crystal": network["crystal"], "temperatures": network["temperatures"],
            "defect": {"states": [], "jumps": []}, "solute": {"sites": [], "states": [], "jumps": []}});
        for class in classes(&network) {
            let at = &class.member;
            let jump = |start: Value, from, to| json!({"start": start, "moves": [{"from": from, "to": to}]});
            let (list, mut entry) = match class.kind {
                ClassKind::VacancySite => ("/defect/states", json!({"vacant": [at.at]})),
                ClassKind::VacancyJump => {
                    ("/defect/jumps", jump(json!({"vacant": [at.from]}), &at.to, &at.from))
                }
                ClassKind::SoluteSite => ("/solute/sites", json!({"at": at.at})),
                ClassKind::Pair => ("/solute/states", json!({"solute": at.solute, "vacant": [at.vacancy]})),
                ClassKind::SoluteJump => (
                    "/solute/jumps",
                    jump(json!({"solute": at.solute, "vacant": [at.from]}), &at.to, &at.from),
                ),
                _ => (
                    "/solute/jumps",
                    jump(json!({"solute": at.solute, "vacant": [at.vacancy]}), &at.solute, &at.vacancy),
                ),
            };
            let fields =
                if class.kind.is_jump() { ["barrier", "frequency"] } else { ["energy", "prefactor"] };
            (entry[fields[0]], entry[fields[1]]) = (json!(numbers(&class).0), json!(numbers(&class).1));
            general.pointer_mut(list).unwrap().as_array_mut().unwrap().push(entry);
        }
        assert_agree(&point(&general), &point(&network));
    }
}

/// With the tetrahedral states removed, what is left is the document that never had them.
#[test]
fn a_prefactor_of_zero_removes_a_state_with_its_jumps() {
    let of = |at: Value| {
        mechanism("fcc-tracer", json!({"kind": "interstitial", "replaces": "A", "at": at, "cutoff": 2.2}))
    };
    let numbers = |class: &latticewalk::results::Class| match class.label.as_str() {
        "tetrahedral" => Some((-0.3, 0.0)),
        "octahedral at 1nn" | "1nn" => Some((-0.2, 1.0)),
        _ => (class.needs_entry == Some(true)).then_some((if class.kind.is_jump() { 0.5 } else { 0.0 }, 1.0)),
    };
    let (removed, never) = (listing(&of(json!([])), numbers), listing(&of(json!(["octahedral"])), numbers));
    assert!(point(&never).bound.unwrap() > 1.0);
    assert_agree(&point(&removed), &point(&never));
}
