//! Dipoles through worksheets.

use latticewalk::Result;
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::straining::*;
use crate::support::{Random, assert_agree, classes, document, file, typed};

fn read(sheet: &str, into: &Value) -> Result<Value> {
    Ok(json!(Solver::new().open_file(sheet.as_bytes(), "sheet.csv", Some(&typed(into)))?.problem))
}

fn bare(document: &Value) -> Value {
    json!({"version": 1, "crystal": document["crystal"], "temperatures": document["temperatures"]})
}

#[track_caller]
fn assert_alike_under_strain(first: &Value, second: &Value) {
    let strain = symmetric(&mut Random::new(0), dimension(first), 0.01);
    assert_agree(&strained(first, &strain), &strained(second, &strain));
}

#[test]
fn dipoles_go_to_a_worksheet_and_back() {
    let mut random = Random::new(1);
    for name in [
        "alloy/hcp-short",
        "alloy/two-site",
        "defect/square-dumbbell-alloy",
        "defect/kick-out",
        "lone/monoclinic",
    ] {
        let dressed = with_dipoles(&document(name), &mut random);
        let sheet = Solver::new().worksheet(&typed(&dressed)).unwrap();
        assert!(sheet.contains("version 2") && sheet.contains("dipole xy (eV)"));
        assert_alike_under_strain(&read(&sheet, &bare(&dressed)).unwrap(), &dressed);
    }
    assert!(!Solver::new().worksheet(&typed(&preset("ni-si"))).unwrap().contains("dipole"));
    assert!(
        Solver::new().worksheet_with_dipoles(&typed(&preset("ni-si"))).unwrap().contains("dipole xx (eV)")
    );
}

#[test]
fn the_stored_sheet_gives_its_document() {
    let mut stored: Value = serde_json::from_str(&file("fixtures/v2/strain.json")).unwrap();
    stored.as_object_mut().unwrap().remove("stress");
    assert_alike_under_strain(
        &read(&file("fixtures/v2/strain-worksheet.csv"), &bare(&stored)).unwrap(),
        &stored,
    );
}

/// The preset's numbers as a person might type them: other headings, meV, and only what is independent.
#[test]
fn the_independent_components_are_enough() {
    let sheet = "kind;barrier;frequency;P_yy (meV);Pzz;P12 [eV];vacancy;vacancy goes to\n\
                 vacancy site;;;-4670;;;[0 0 0];\n\
                 vacancy jump;1,057;21,63;-5090;2,59;-0,13;[0 0 0];[0 0 1]\n";
    let nickel = preset("ni-vacancy");
    let filled = read(sheet, &bare(&nickel)).unwrap();
    assert_eq!(filled["version"], 2);
    for list in ["sites", "jumps"] {
        assert!(gap(&filled["vacancy"][list][0]["dipole"], &nickel["vacancy"][list][0]["dipole"]) < 1e-12);
    }
}

/// The sheet names the jump by another member, along [011], to which the dipole must be turned.
#[test]
fn a_sheet_without_dipoles_leaves_them_in_place() {
    let sheet = "kind,barrier,frequency,solute,vacancy,vacancy goes to\nvacancy jump,1.057,21.63,,[0 0 0],[1 0 0]\nvacancy site,,,,[0 0 0],\n";
    let nickel = preset("ni-vacancy");
    let filled = read(sheet, &nickel).unwrap();
    assert_eq!(
        filled["vacancy"]["jumps"][0]["dipole"],
        json!([[2.59, 0.0, 0.0], [0.0, -5.09, -0.13], [0.0, -0.13, -5.09]])
    );
    assert_alike_under_strain(&filled, &nickel);
    assert_eq!(filled["source"], nickel["source"]);

    let plain = document("defect/square-dumbbell-alloy");
    let dressed = with_dipoles(&plain, &mut Random::new(2));
    assert_alike_under_strain(
        &read(&Solver::new().worksheet(&typed(&plain)).unwrap(), &dressed).unwrap(),
        &dressed,
    );
}

#[test]
fn a_row_with_only_a_dipole_keeps_its_interpolated_rate() {
    let sheet = "kind,barrier,dipole xx,dipole zz,solute,vacancy\nexchange,,1,2,[0 0 0],[0 0 1]\n";
    let exchange = classes(&read(sheet, &preset("ni-vacancy")).unwrap()).pop().unwrap();
    assert_eq!((exchange.barrier, exchange.frequency), (Some(1.057), Some(21.63)));
    assert_eq!(json!(exchange.dipole), json!([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 2.0]]));
}

#[test]
fn what_cannot_be_read_as_a_dipole_is_refused_by_its_line() {
    for (into, heading, position, cell, line) in [
        ("ni-vacancy", "dipole", "[0 0 0]", "1 1 1", 1),
        ("ni-vacancy", "dipole xx (GPa)", "[0 0 0]", "1", 1),
        ("ni-vacancy", "dipole xx", "[0 0 0]", "large", 2),
        ("ni-vacancy", "dipole xx", "[0 0 0]", "1e9", 2),
        ("square-tracer", "dipole zz", "[0 0]", "1", 2),
    ] {
        let sheet = format!("kind,energy,{heading},vacancy\nvacancy site,0,{cell},{position}\n");
        assert_eq!(read(&sheet, &preset(into)).unwrap_err().line, Some(line), "{heading}: {cell}");
    }
}
