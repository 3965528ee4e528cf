//! Extended XYZ, pymatgen JSON, and how a format and an encoding are recognised.

use latticewalk::Code;
use latticewalk::formats::{StructureFile, StructureFormat, read_structure};

use crate::support::*;

const LATTICE: &str = "Lattice=\"4 0 0 1 4 0 0 0 4\"";
const ATOMS: &str = "Cs 0 0 0\nCl 2.5 2 2";
const MATRIX: &str = r#""lattice": {"matrix": [[4, 0, 0], [1, 4, 0], [0, 0, 4]]}"#;

fn pymatgen(second_species: &str) -> String {
    format!(
        r#"{{"@class": "Structure", {MATRIX}, "sites": [
            {{"species": [{{"element": "Cs", "occu": 1, "oxidation_state": 1}}], "abc": [0, 0, 0], "label": "Cs+"}},
            {{"species": [{second_species}], "xyz": [2.5, 2, 2], "properties": {{"magmom": NaN}}}}]}}"#
    )
}

#[test]
fn every_way_to_write_one_crystal_gives_it() {
    let chlorine = pymatgen(r#"{"element": "Cl", "occu": 1.0}"#);
    let files = [
        format!("2\n{LATTICE}\n{ATOMS}"),
        format!(
            "\n 2 \nnote=\"a \\\"Lattice=1\\\" b\" empty=\"\" flag lattice = '4 0 0 1 4 0 0 0 4' pbc=\"T T T\"\n{ATOMS}\n\n"
        ),
        format!("2\nLattice=[[4, 0, 0], [1, 4, 0], [0, 0, 4]] pbc=[T, T, T]\n{ATOMS}"),
        format!("2\nit's Lattice={{4 0 0 1 4 0 0 0 4}}\n{ATOMS}"),
        format!(
            "2\nProperties=id:I:1:forces:R:3:pos:R:3:species:S:1 {LATTICE}\n1 9 9 9 0 0 0 Cs\n2 9 9 9 2.5 2 2 Cl"
        ),
        format!("2\n{LATTICE} Properties=Z:I:1:pos:R:3\n55 0 0 0\n17 2.5 2 2"),
        chlorine.clone(),
        format!(r#"{{"data": [{{"energy": -Infinity, "structure": {chlorine}}}]}}"#),
        chlorine.replace('"', "'").replace("NaN", "None"),
        pymatgen(r#"{"element": "Cl", "occu": 0.5, "oxidation_state": -1}, {"element": "Cl", "occu": 0.5}"#),
    ];
    for text in files {
        let crystal = read_cleanly(&text);
        assert_eq!(crystal.lattice, [[4.0, 0.0, 0.0], [1.0, 4.0, 0.0], [0.0, 0.0, 4.0]]);
        let sites: Vec<_> =
            crystal.sites.iter().map(|site| (site.species.as_str(), site.position.clone())).collect();
        assert_eq!(sites, [("Cs", vec![0.0; 3]), ("Cl", vec![0.5; 3])], "{text}");
    }
}

#[test]
fn of_several_frames_the_first_with_a_cell_is_read() {
    let structure =
        read(&format!("1\nan isolated atom\nH 0 0 0\n2\n{LATTICE}\n{ATOMS}\n1\n{LATTICE}\nK 0 0 0"));
    assert_eq!(formula(&structure.crystal), "Cl1 Cs1");
    assert_warns(&structure.warnings, "frame 2");
    let list = read(&format!("[{}, {}]", pymatgen(r#"{"element": "Cl"}"#), pymatgen(r#"{"element": "I"}"#)));
    assert_eq!(formula(&list.crystal), "Cl1 Cs1");
    assert_warns(&list.warnings, "2 structures; the one at \"[0]\"");
    assert_warns(&read(&format!("2\n{LATTICE} pbc=\"T T F\"\n{ATOMS}")).warnings, "not periodic");
}

#[test]
fn partial_occupancy_is_refused_with_its_sites() {
    let cases = [
        (
            pymatgen(r#"{"element": "Cl", "occu": 0.5}, {"element": "Br", "occu": 0.5}"#),
            "sites[1] (Cl 0.5, Br 0.5)",
        ),
        (pymatgen(r#"{"element": "Cl", "occu": 0.9}"#), "sites[1] (Cl 0.9)"),
        (
            format!("2\n{LATTICE} occupancy=\"_JSON {{\\\"1\\\": {{\\\"Cl\\\": 0.5}}}}\"\n{ATOMS}"),
            "site 1 (Cl 0.5)",
        ),
        (format!("1\n{LATTICE} Properties=species:S:1:pos:R:3:occupancy:R:1\nCs 0 0 0 0.7"), "line 3 (0.7)"),
    ];
    for (text, site) in cases {
        let error = refusal(&text);
        assert!(error.code == Code::Unsupported && error.message.contains(site), "{error}");
    }
}

#[test]
fn faults_name_their_lines_or_fields() {
    let cases = [
        (format!("2\na molecule\n{ATOMS}"), 2, "Lattice="),
        (format!("3\n{LATTICE}\n{ATOMS}"), 4, "ends after 2"),
        (format!("1\n{LATTICE}\n{ATOMS}"), 4, "more atoms"),
        (format!("2\nLattice=\"4 0 0 4\"\n{ATOMS}"), 2, "nine numbers"),
        (format!("2\n{LATTICE}\nCs 0 0 0\nCl 2 2"), 4, "three coordinates"),
        (format!("1\n{LATTICE} Properties=species:S:1:pos:R:3\nCs 1 0 0 0"), 3, "5 columns"),
        (format!("1\n{LATTICE} Properties=species:S:1:q:R:1:pos:R:3:f:R:3\nCs 0 0 0 9 9 9"), 3, "declares 8"),
        (format!("{{{MATRIX},\n\"sites\": [}}"), 2, "JSON"),
    ];
    for (text, line, words) in cases {
        let error = refusal(&text);
        assert!(error.line == Some(line) && error.message.contains(words), "{error}");
    }
    assert_eq!(refusal(&pymatgen("")).path, "sites[1].species");
    assert_eq!(refusal(&format!("4000000000\n{LATTICE}\n{ATOMS}")).code, Code::TooLarge);
}

#[test]
fn the_content_decides_the_format_and_the_name_only_the_complaint() {
    let xyz = format!("2\n{LATTICE}\n{ATOMS}");
    assert_eq!(read_structure(xyz.as_bytes(), "POSCAR.cif").unwrap().format, StructureFormat::Extxyz);
    assert_eq!(read_structure(b"title\nfour\n", "run/CONTCAR").unwrap_err().line, Some(3));
    assert!(refusal("title\nfour\n").message.contains("no known format"));
}

/// A text as different programs save it.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("{text}\x1a").into(),
        format!("\x1b[1;32m{text}\x1b[0m").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect(),
    ]
}

#[test]
fn a_structure_is_read_however_it_was_saved() {
    let cif = String::from_utf8(fixture("files/Mg.cif")).unwrap() + "# Ångström\n";
    for text in
        [cif, "Å\n4\n1 0 0\n0 1 0\n0 0 1\nPo\n1\nD\n0 0 0\n".into(), format!("2\n{LATTICE}\n{ATOMS}\n")]
    {
        for bytes in encodings(&text) {
            assert_eq!(StructureFile::read(&bytes, "").unwrap(), read(&text));
        }
    }
}

#[test]
fn what_is_not_text_is_named() {
    let cases: [(&[u8], _); 4] = [
        (b"\x1f\x8b\x08\0", "compressed"),
        (b"PK\x03\x04", "CSV"),
        (b"\x89PNG\r\n\0\0x", "not text"),
        (b" \n", "empty"),
    ];
    for (bytes, words) in cases {
        assert!(read_structure(bytes, "a.cif").unwrap_err().message.contains(words), "{words}");
    }
    assert_eq!(
        read_structure(&vec![b' '; latticewalk::limits::FILE_BYTES + 1], "").unwrap_err().code,
        Code::TooLarge
    );
}
