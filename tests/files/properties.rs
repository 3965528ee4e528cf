//! Seeded property tests: damaged files are read or refused, never worse, and written crystals come back.

use latticewalk::formats::{StructureFile, open_file, parse_cells, worksheet};
use latticewalk::report::{ReportOptions, report};
use latticewalk::{Problem, Result, Solver};
use nalgebra::{Matrix3, Vector3};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::cif::cif;
use crate::packed::{pair_sheet, workbook};
use crate::support::*;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20_170_801), failure_persistence: None, ..Config::default() }
}

const WORDS: &[&str] = &[
    "",
    "\n",
    " ",
    "0",
    "-1",
    "2",
    "1e308",
    "-1e-320",
    "NaN",
    "1/0",
    "99999999999999999999",
    "0.5",
    "?",
    "'",
    "\"",
    "\n;",
    ",",
    "(",
    "[",
    "]",
    "}",
    "#",
    "=",
    "é",
    "−",
    "loop_",
    "data_",
    "_cell_length_a",
    "x",
    "Direct",
    "null",
    "pair",
];

/// Replaces, doubles or drops some words of a text, or cuts it short.
fn damaged(samples: Vec<String>) -> impl Strategy<Value = String> {
    let edits = prop::collection::vec((any::<Index>(), select(WORDS), 0..10), 1..4);
    (select(samples), edits).prop_map(|(text, edits)| {
        let in_word = |c: char| c.is_alphanumeric() || "._-".contains(c);
        let characters: Vec<_> = text.chars().collect();
        let mut words: Vec<String> =
            characters.chunk_by(|a, b| in_word(*a) == in_word(*b)).map(String::from_iter).collect();
        for (index, word, kind) in edits {
            let at = index.index(words.len());
            match kind {
                0 => words.truncate(at + 1),
                1 => words[at] = words[at].repeat(2),
                2 | 3 => words[at] += word,
                _ => words[at] = word.into(),
            }
        }
        words.concat()
    })
}

/// JSON writes a number that is not finite as null.
fn assert_sound(result: Result<impl serde::Serialize>) {
    match result {
        Ok(value) => {
            let json = serde_json::to_string(&value).unwrap();
            assert!(!json.contains(":null") && !json.contains("[null") && !json.contains(",null"), "{json}");
        }
        Err(error) => assert!(!error.message.is_empty()),
    }
}

fn structures() -> Vec<String> {
    let others = crate::simulation_codes::samples().into_iter().map(|(_, text)| text);
    [
        String::from_utf8(fixture("files/Mg.cif")).unwrap(),
        String::from_utf8(fixture("files/ZnO.cif")).unwrap(),
        cif("3 4 5 90 100 90", "loop_\n_symmetry_equiv_pos_as_xyz\nx,y,z\n'-x, y+1/2, -z'", "_atom_site_occupancy\nS .1 .2 .3 1"),
        "CsCl\n4.1\n1 0 0\n0 1 0\n0 0 1\nCs Cl\n1 1\nSelective\nCartesian\n0 0 0 T T T\n.5 .5 .5 F F F\n".into(),
        "2\nLattice=\"4 0 0 0 4 0 0 0 4\" Properties=species:S:1:pos:R:3 pbc=\"T T T\"\nCs 0 0 0\nCl 2 2 2\n".into(),
        r#"{"lattice": {"matrix": [[3, 0, 0], [0, 3, 0], [0, 0, 3]]}, "sites": [{"species": [{"element": "Po", "occu": 1}], "abc": [0, 0, 0]}]}"#.into(),
    ].into_iter().chain(others).collect()
}

fn documents() -> Vec<String> {
    let brief =
        |id| Problem { source: None, temperatures: vec![700.0, 900.0], accuracy: Some(1e-4), ..preset(id) };
    ["al-sn", "honeycomb-tracer"].map(|id| serde_json::to_string_pretty(&brief(id)).unwrap()).into()
}

fn energies() -> Vec<String> {
    let sheet = worksheet(&mut Solver::new(), &preset("al-sn")).unwrap();
    [
        sheet[sheet.find("kind,").unwrap()..].into(),
        String::from_utf8(fixture("files/ni-si-onsager-tags.json")).unwrap(),
    ]
    .into_iter()
    .chain(crate::tags::notebooks())
    .collect()
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_structure_is_read_or_refused(text in damaged(structures())) {
        assert_sound(StructureFile::read(text.as_bytes(), ""));
    }

    #[test]
    fn arbitrary_bytes_are_refused(bytes in prop::collection::vec(any::<u8>(), 0..60), name in select(&["a.cif", "POSCAR", "a.xyz", "a.json", "a.csv"][..])) {
        prop_assert!(open_file(&mut Solver::new(), &bytes, name, Some(&preset("sc-tracer"))).is_err());
        assert_sound(parse_cells(&String::from_utf8_lossy(&bytes)).map(|rows| rows.concat().into_iter().flatten().collect::<Vec<_>>()));
    }

    #[test]
    fn any_hall_symbol_is_read_or_refused(symbol in "-?[PABCIRFH]( -?[1-6][1-6]?[xyz*'\"]{0,2}[abcnuvwd]{0,2}){1,4}( \\([0-9xyz, /+-]{0,9}\\))?") {
        let items = format!("_space_group_name_Hall\n;\n{symbol}\n;");
        assert_sound(StructureFile::read(cif("5 5 5 90 90 90", &items, "Al 0 0 0").as_bytes(), ""));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_document_is_solved_or_refused(text in damaged(documents())) {
        let options = ReportOptions { uncertainty: Some(0.02) };
        assert_sound(open(text, None).and_then(|opened| report(&mut Solver::new(), &opened.problem, options)));
    }

    #[test]
    fn damaged_energies_are_read_or_refused(text in damaged(energies())) {
        assert_sound(open(text, Some(&preset("al-sn"))));
    }

    #[test]
    fn a_damaged_workbook_is_read_or_refused(rows in damaged(vec![pair_sheet("><f>-1/8</f><v>-0.125</v>")])) {
        assert_sound(open(workbook(&[&rows]), Some(&preset("al-sn"))));
    }

    #[test]
    fn a_written_crystal_comes_back(skew in prop::array::uniform9(-1.0..1.0f64), at in prop::array::uniform3(-2.0..2.0f64)) {
        let rows = Matrix3::from_row_slice(&skew) + Matrix3::identity() * 4.0;
        let spaced = |vector: Vector3<f64>| format!("{} {} {}", vector.x, vector.y, vector.z);
        let [a, b, c] = [0, 1, 2].map(|k| spaced(rows.row(k).transpose()));
        let cartesian = spaced(rows.transpose() * Vector3::from(at));
        let listed = |words: &str| format!("[{}]", words.replace(' ', ","));
        let files = [
            format!("x\n1\n{a}\n{b}\n{c}\nAl\n1\nCartesian\n{cartesian}"),
            format!("1\nLattice=\"{a} {b} {c}\"\nAl {cartesian}"),
            format!(r#"{{"lattice": {{"matrix": [{}, {}, {}]}}, "sites": [{{"species": [{{"element": "Al"}}], "xyz": {}}}]}}"#, listed(&a), listed(&b), listed(&c), listed(&cartesian)),
        ];
        for crystal in files.map(|text| read_cleanly(&text)) {
            prop_assert_eq!(Matrix3::from_fn(|i, j| crystal.lattice[i][j]), rows);
            prop_assert!((Vector3::from_row_slice(&crystal.sites[0].position) - Vector3::from(at)).norm() < 1e-13);
        }
    }
}
