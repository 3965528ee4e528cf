//! No element is invented, and no two species become one without a warning.

use latticewalk::formats::{NetworkOptions, problem_from_crystal};
use latticewalk::{Code, Solver};

use crate::cif::{CUBE, P1, cif};
use crate::support::*;

fn poscar(names: &str) -> String {
    format!("x\n4\n1 0 0\n0 1 0\n0 0 1\n{names}\n1 1\nDirect\n0 0 0\n.5 .5 .5")
}

fn xyz(column: &str, [first, second]: [&str; 2]) -> String {
    format!("2\nLattice=\"4 0 0 0 4 0 0 0 4\" Properties={column}:pos:R:3\n{first} 0 0 0\n{second} 2 2 2")
}

fn with_symbols([first, second]: [&str; 2]) -> String {
    cif(CUBE, P1, &format!("_atom_site_type_symbol\nA 0 0 0 {first}\nB .5 .5 .5 {second}"))
}

fn with_labels([first, second]: [&str; 2]) -> String {
    cif(CUBE, P1, &format!("{first} 0 0 0\n{second} .5 .5 .5"))
}

#[test]
fn what_is_guessed_or_merged_is_said() {
    let cases = [
        (poscar("O O_i"), "O1 O_i1", "O_i"),
        (poscar("Mg V_O"), "Mg1 V_O1", "V_O"),
        (poscar("Fe Fe_pv"), "Fe2", "Fe, Fe_pv are taken as one"),
        (xyz("species:S:1", ["Fe1", "Fe2"]), "Fe2", "one species"),
        (xyz("species:S:1", ["1", "2"]), "type11 type21", "type numbers"),
        (xyz("type:I:1", ["13", "28"]), "type131 type281", "type numbers"),
        (xyz("species:S:1", ["13", "28"]), "Al1 Ni1", "atomic numbers"),
        (with_symbols(["Fe2+", "Fe3+"]), "Fe2", "Fe2+, Fe3+"),
        (with_symbols(["O", "O_i"]), "O1 O_i1", "O_i"),
        (with_symbols(["Mg", "H2O"]), "Mg1 O1", "\"H2O\" as O"),
        (with_symbols(["NbZr", "Vac"]), "NbZr1 Vac1", "name no element"),
        (with_labels(["OCT1", "TET"]), "OCT11 TET1", "name no element"),
        (with_labels(["Site1", "Int2"]), "Int21 Site11", "name no element"),
        (with_labels(["O1", "O_i"]), "O2", "\"O_i\" as O"),
    ];
    for (text, species, words) in cases {
        let structure = read(&text);
        assert_eq!(formula(&structure.crystal), species, "{text}");
        assert_warns(&structure.warnings, words);
    }
}

#[test]
fn a_name_that_says_its_element_needs_no_warning() {
    for text in [
        poscar("Ba_sv_GW/1a2b O_s"),
        xyz("Z:I:1", ["56", "8"]),
        with_symbols(["Ba2+", "O-2"]),
        with_labels(["Ba_1", "O1"]),
    ] {
        assert_eq!(formula(&read_cleanly(&text)), "Ba1 O1");
    }
}

#[test]
fn a_site_written_as_a_mixture_is_refused() {
    let files = [
        with_symbols(["'0.8Nb + 0.2Zr'", "O"]),
        with_symbols(["Nb0.8Zr0.2", "O"]),
        with_symbols(["0.9O", "Fe"]),
        with_labels(["Fe/Ni1", "O1"]),
        poscar("Nb/Zr O"),
        xyz("species:S:1", ["(Fe,Ni)", "O"]),
    ];
    for text in files {
        let error = refusal(&text);
        assert!(error.code == Code::Unsupported && error.message.contains("occupancy"), "{error}");
    }
}

#[test]
fn an_element_still_chooses_the_one_species_named_after_it() {
    let options = NetworkOptions { species: Some("Fe".into()), ..NetworkOptions::default() };
    let problem =
        problem_from_crystal(&mut Solver::new(), read(&poscar("Al Fe_host")).crystal, &options).unwrap();
    assert_eq!(problem.network.unwrap().species, "Fe_host");
}
