//! The presets, the common structures and the five-frequency form.

use itertools::Itertools;
use latticewalk::formats::{
    FiveFrequencies, NetworkOptions, Rate, five_frequencies, problem_from_crystal, with_five_frequencies,
};
use latticewalk::presets::{PrototypeOptions, presets, prototype_crystal, prototypes, published};
use latticewalk::{Problem, Solver, solve};

use crate::support::*;

const COMPOUNDS: [&str; 2] = ["zirconia-o", "lifepo4-li"];

#[test]
fn every_preset_has_its_credit_and_solves_without_a_warning() {
    for info in presets() {
        assert!(!info.title.is_empty() && !info.source.is_empty(), "{}", info.id);
        let problem = preset(&info.id);
        assert_eq!(solve(&problem).unwrap().warnings, [], "{}", info.id);
    }
    assert!(latticewalk::presets::preset("nisi").unwrap_err().message.contains("ni-si"));
}

/// Each has the Dv of its case, which is from 600-bit arithmetic. The trace does not depend on how the cell is turned.
#[test]
fn the_compound_presets_have_the_groups_and_the_dv_of_their_cases() {
    for (id, group) in COMPOUNDS.into_iter().zip_eq([14, 62]) {
        let text = std::fs::read_to_string(format!("{ROOT}/tests/cases/compound/{id}.json")).unwrap();
        let want = &text.parse::<serde_json::Value>().unwrap()["expect"]["compound"][0];
        let problem = Problem { temperatures: vec![want["temperature"].as_f64().unwrap()], ..preset(id) };
        let dv =
            latticewalk::solver::Solver::new().diffusivity(&(&problem).into()).unwrap().points.remove(0).dv;
        let trace = (0..3).map(|k| want["Dv"][k][k].as_f64().unwrap()).sum();
        assert_close(dv[0][0] + dv[1][1] + dv[2][2], trace, 1e-9);
        assert_close(dv[1][1], want["Dv"][1][1].as_f64().unwrap(), 1e-9);
        assert_eq!(space_group(&problem.crystal), group);
    }
}

/// The paper's table has eight decimals. Its one wrong value is corrected as docs/method.md says.
#[test]
fn the_tracer_presets_give_the_published_table() {
    for row in published().tracer_table.rows {
        let correlation = solve(&preset(&row.preset)).unwrap().points.remove(0).correlation;
        let fzz = if row.note.is_some() { 0.650_216_454_974 } else { row.fzz };
        assert_close(correlation[0][0], row.fxx, 1e-6);
        assert_close(correlation[2][2], fzz, 1e-6);
    }
}

/// Space groups and cell contents are those of the Strukturbericht types.
#[test]
fn the_common_structures_have_their_groups() {
    let want = [
        (221, "Po1"),
        (229, "Fe2"),
        (225, "Al4"),
        (194, "Mg2"),
        (227, "Si8"),
        (186, "O2 Zn2"),
        (225, "Mg4 O4"),
        (225, "Ca4 F8"),
        (221, "O3 Sr1 Ti1"),
        (230, "Al16 Mg24 O96 Si24"),
        (123, "A1"),
        (191, "A1"),
        (191, "C2"),
        (191, "A3"),
    ];
    assert_eq!(prototypes().len(), want.len());
    for (prototype, (group, contents)) in prototypes().iter().zip_eq(want) {
        let crystal = prototype_crystal(&prototype.id, &PrototypeOptions::default()).unwrap();
        assert_eq!((space_group(&crystal), formula(&crystal).as_str()), (group, contents));
        let problem = problem_from_crystal(&mut Solver::new(), crystal, &NetworkOptions::default()).unwrap();
        assert!(
            (0.3..0.8).contains(&solve(&problem).unwrap().points[0].correlation[0][0]),
            "{}",
            prototype.id
        );
    }
}

#[test]
fn a_common_structure_takes_constants_and_species() {
    let options = |name: &str, value| PrototypeOptions {
        constants: [(name.into(), value)].into(),
        species: vec!["Ga".into(), "N".into()],
    };
    let crystal = prototype_crystal("wurtzite", &options("u", 0.377)).unwrap();
    assert_eq!((formula(&crystal).as_str(), crystal.sites[2].position[2]), ("Ga2 N2", 0.377));
    assert_eq!(prototype_crystal("wurtzite", &options("c", 5.185)).unwrap().lattice[2], [0.0, 0.0, 5.185]);
    for (id, name, value, path) in [
        ("wurtzite", "b", 3.0, "constants.b"),
        ("wurtzite", "a", 0.0, "constants.a"),
        ("fcc", "a", 3.0, "species"),
    ] {
        assert_eq!(prototype_crystal(id, &options(name, value)).unwrap_err().path, path);
    }
}

/// Wu, Mayeshiba and Morgan, Sci. Data 3, 160054 (2016).
const SN_IN_AL: FiveFrequencies = FiveFrequencies {
    w0: Rate { barrier: 0.58143, frequency: 4.2242 },
    w1: Rate { barrier: 0.80046, frequency: 4.1025 },
    w2: Rate { barrier: 0.29848, frequency: 2.033 },
    w3: Rate { barrier: 0.60063, frequency: 3.892 },
    w4: Rate { barrier: 0.36456, frequency: 4.3066 },
};

#[test]
fn five_frequencies_go_to_a_document_in_any_cell_and_back() {
    let solver = &mut Solver::new();
    let options = PrototypeOptions { constants: [("a".into(), 4.039094)].into(), ..Default::default() };
    let cubic =
        problem_from_crystal(solver, prototype_crystal("fcc", &options).unwrap(), &NetworkOptions::default())
            .unwrap();
    let filled = with_five_frequencies(solver, &cubic, SN_IN_AL).unwrap();
    assert_same_transport(&filled, &preset("al-sn"));
    for problem in [filled, preset("al-sn")] {
        assert_eq!(five_frequencies(solver, &problem).unwrap(), Some(SN_IN_AL));
    }
}

#[test]
fn five_frequencies_describe_only_their_own_model() {
    let solver = &mut Solver::new();
    let mut uneven = preset("al-sn");
    uneven.solute.as_mut().unwrap().jumps[2].barrier = Some(0.7);
    for problem in [preset("ni-si"), preset("bcc-tracer"), uneven, Problem::new(preset("al-sn").crystal)] {
        assert_eq!(five_frequencies(solver, &problem).unwrap(), None);
    }
    assert_eq!(with_five_frequencies(solver, &preset("hcp-tracer"), SN_IN_AL).unwrap_err().path, "network");
    let stuck = FiveFrequencies { w3: Rate { barrier: 0.6, frequency: 0.0 }, ..SN_IN_AL };
    assert_eq!(with_five_frequencies(solver, &preset("ni-si"), stuck).unwrap_err().path, "w3.frequency");
}
