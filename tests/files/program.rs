//! The `latticewalk` program.

use std::process::Command;

use latticewalk::simulation::{SimulationOptions, simulate};
use latticewalk::solver::Solver;
use serde_json::Value;

use crate::support::*;

fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| line.parse().unwrap()).collect()
}

/// Koiwa and Ishioka's factors for hcp with equal rates, which do not depend on c/a.
#[test]
fn a_structure_alone_gives_its_tracer_correlation_factors() {
    let text = Folder::new("alone").output("solve Mg.cif");
    assert!(text.contains("0.781204") && text.contains("0.781451"), "{text}");
}

#[test]
fn json_is_the_object_that_the_library_returns() {
    let folder = Folder::new("json");
    let problem = &latticewalk::presets::problem("al-sn").unwrap();
    let green = Solver::new().green_function(problem, &Default::default());
    let structure = latticewalk::formats::read_structure(&fixture("files/Mg.cif"), "");
    let cases = [
        ("solve al-sn", serde_json::to_value(Solver::new().solve(problem).unwrap())),
        ("analyze al-sn", serde_json::to_value(Solver::new().analyze(problem).unwrap())),
        ("green al-sn", serde_json::to_value(green.unwrap())),
        ("read Mg.cif", serde_json::to_value(structure.unwrap())),
    ];
    for (arguments, want) in cases {
        assert_eq!(objects(&folder.output(&format!("{arguments} --json"))), [want.unwrap()], "{arguments}");
    }
}

#[test]
fn options_make_the_problem() {
    let folder = Folder::new("options");
    let text = folder.output("document ZnO.cif --species o --cutoff 4.7 --shells 2 -t 300,500:700:100 --accuracy 1e-6 --tolerance 0.01");
    let problem = open(text, None).unwrap().problem;
    let network = problem.network.unwrap();
    assert_eq!(
        (network.species.as_str(), network.cutoff, problem.solute.unwrap().shells),
        ("O", 4.7, Some(2))
    );
    assert_eq!(
        (problem.temperatures, problem.accuracy, problem.crystal.tolerance),
        (vec![300.0, 500.0, 600.0, 700.0], Some(1e-6), Some(0.01))
    );

    let compound = folder.run("solve ZnO.cif");
    assert!(compound.code == 1 && compound.err.contains("O, Zn") && compound.err.contains("--species"));
    assert!(folder.output("analyze ZnO.cif").contains("P6_3mc"));
    assert!(folder.run("solve ni-si --shells 1").err.contains("were dropped"));
}

#[test]
fn a_batch_of_solutes_is_one_command_and_a_bad_sheet_loses_no_other() {
    let folder = Folder::new("batch");
    let sheet = folder.output("worksheet al-sn");
    folder.write("a.csv", &sheet);
    folder.write("b.csv", &sheet.replace("0.29848", "oops"));
    folder.write("c.csv", &sheet.replace("0.29848", "0.9"));
    let run = folder.run("solve al-sn missing.cif --json -t 700 --energies a.csv b.csv c.csv");
    let results = objects(&run.out);
    let inputs: Vec<_> = results.iter().map(|result| result["input"].as_str().unwrap()).collect();
    assert_eq!(
        (run.code, inputs),
        (1, vec!["al-sn + a.csv", "al-sn + b.csv", "al-sn + c.csv", "missing.cif"])
    );
    assert!(results[1]["error"]["line"].is_u64() && run.err.contains("b.csv: line"));
    let lss = |result: &Value| result["points"][0]["Lss"][0][0].as_f64().unwrap();
    assert_close(lss(&results[0]), lss(&objects(&folder.output("solve al-sn -t 700 --json"))[0]), 1e-12);
    assert!(lss(&results[2]) < 0.5 * lss(&results[0]));
}

#[test]
fn files_are_written_apart_and_never_over_the_users_own() {
    let folder = Folder::new("output");
    folder.output("solve Mg.cif Mg.cif sc-tracer --export csv -o out");
    assert_eq!(folder.read("out/Mg.csv"), folder.read("out/Mg-2.csv"));
    assert_eq!(open(folder.read("out/sc-tracer.csv"), None).unwrap().problem, preset("sc-tracer"));
    folder.write("out/Mg.csv", "mine");
    assert_eq!((folder.run("worksheet Mg.cif -o out").code, folder.read("out/Mg.csv").as_str()), (1, "mine"));
    folder.output("worksheet Mg.cif -o out --force");
    assert!(folder.read("out/Mg.csv").contains("vacancy jump"));
    assert!(folder.run("solve out/sc-tracer.csv --export csv -o out --force").err.contains("input itself"));
}

#[test]
fn bad_arguments_exit_with_two_and_refusals_with_one() {
    let folder = Folder::new("codes");
    folder.write("sheet.csv", &folder.output("worksheet ZnO.cif --species Zn"));
    let cases = [
        ("solve", 2),
        ("solve mg -t hot", 2),
        ("solve mg -t 1:1e9:1", 2),
        ("solve mg --json --export csv", 2),
        ("solve mg -t 0", 1),
        ("solve .", 1),
        ("solve sheet.csv", 1),
        ("solve Mg.cif --species Zn", 1),
        ("solve Mg.cif --cutoff 1", 1),
        ("solve Mg.cif --energies ZnO.cif", 1),
        ("solve ZnO.cif --species O --energies sheet.csv", 1),
    ];
    for (arguments, code) in cases {
        let run = folder.run(arguments);
        assert_eq!(
            (run.code, run.out.as_str(), run.err.starts_with("error")),
            (code, "", true),
            "{arguments}: {}",
            run.err
        );
    }
}

/// A tracer on the square net has f = 1 / (π − 1).
#[test]
fn a_simulation_agrees_with_the_closed_form() {
    let result =
        objects(&Folder::new("simulate").output("simulate square-tracer --steps 5e7 --seed 1 --json"))
            .remove(0);
    let [value, error] =
        ["value", "error"].map(|field| result["estimate"]["correlation"][field][0][0].as_f64().unwrap());
    assert!(
        error < 0.02 && (value - 1.0 / (std::f64::consts::PI - 1.0)).abs() < 4.0 * error,
        "{value} ± {error}"
    );
}

#[test]
fn a_title_cannot_drive_the_terminal() {
    let folder = Folder::new("title");
    let problem = latticewalk::Problem { title: Some("\x1b[2Jhello".into()), ..preset("sc-tracer") };
    folder.write("a.json", &serde_json::to_string(&problem).unwrap());
    assert!(folder.output("solve a.json").starts_with(" [2Jhello"));
}

#[test]
fn a_simulation_is_the_same_on_any_number_of_cores_and_in_the_library() {
    let options = SimulationOptions { steps: Some(40_000_000), seed: Some(3), ..Default::default() };
    let want = serde_json::to_value(simulate(&preset("square-tracer"), &options).unwrap()).unwrap();
    assert!(want["estimate"].is_object());
    for cores in ["1", "3"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_latticewalk"));
        command.args("simulate square-tracer --steps 4e7 --seed 3 --json".split(' '));
        let printed = command.env("RAYON_NUM_THREADS", cores).output().unwrap().stdout;
        assert_eq!(serde_json::from_slice::<Value>(&printed).unwrap(), want);
    }
}

#[test]
fn a_plain_export_is_a_header_and_rows_of_numbers() {
    let text = Folder::new("plain").output("solve al-sn --export plain-csv");
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!((rows[0][0], rows.len()), ("temperature (K)", 1 + preset("al-sn").temperatures.len()));
    assert!(
        rows[1..]
            .iter()
            .all(|row| row.len() == rows[0].len() && row.iter().all(|cell| cell.parse::<f64>().is_ok()))
    );
}
