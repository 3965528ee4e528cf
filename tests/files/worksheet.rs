//! Worksheets, out and back in.

use latticewalk::formats::{NetworkOptions, parse_cells, problem_from_crystal, worksheet};
use latticewalk::{Code, Problem, Solver};

use crate::other_structures::encodings;
use crate::support::*;

const HEADER: &str = "kind,energy,frequency,solute,vacancy,vacancy goes to\n";
const BARE_JUMP: &str = "vacancy jump,1.074,4.8,,[0 0 0],[1 0 0]\n";

fn sheet_of(problem: &Problem) -> String {
    worksheet(&mut Solver::new(), problem).unwrap()
}

fn bare(problem: &Problem) -> Problem {
    problem_from_crystal(&mut Solver::new(), problem.crystal.clone(), &NetworkOptions::default()).unwrap()
}

fn into_nickel(rows: &str) -> latticewalk::Result<Problem> {
    open(format!("{HEADER}{rows}"), Some(&bare(&preset("ni-si")))).map(|opened| opened.problem)
}

#[test]
fn a_sheet_carries_a_problem_onto_its_bare_crystal() {
    for id in ["ni-si", "al-sn", "hcp-alloy", "mg", "omega-tracer", "honeycomb-tracer"] {
        let problem = Problem { temperatures: vec![700.0], ..preset(id) };
        let opened = open(sheet_of(&problem), Some(&bare(&problem))).unwrap();
        assert_same_transport(&opened.problem, &problem);
        assert!(
            opened.warnings.iter().all(|warning| warning.path == "network.cutoff"),
            "{id}: {:?}",
            opened.warnings
        );
        assert_eq!(sheet_of(&open(sheet_of(&problem), Some(&problem)).unwrap().problem), sheet_of(&problem));
    }
}

/// Splits the table of a sheet into cells; the commas of its labels are dropped.
fn cells(sheet: &str) -> Vec<Vec<String>> {
    let unquoted = |line: &str| {
        line.split('"').enumerate().map(|(k, part)| part.replace(',', [",", ""][k % 2])).collect::<String>()
    };
    sheet
        .lines()
        .skip_while(|line| !line.starts_with("kind"))
        .map(|line| unquoted(line).split(',').map(str::to_owned).collect())
        .collect()
}

#[test]
fn a_sheet_is_read_however_a_spreadsheet_saved_it() {
    let problem = Problem { temperatures: vec![700.0], ..preset("hcp-alloy") };
    let table = cells(&sheet_of(&problem));
    let joined = |rows: &[Vec<String>], delimiter| {
        rows.iter().map(|row| row.join(delimiter) + "\n").collect::<String>()
    };
    let reordered: Vec<Vec<_>> = table[..1]
        .iter()
        .chain(table[1..].iter().rev())
        .map(|row| row.iter().rev().cloned().collect())
        .collect();
    let plain = joined(&table, ",");
    let texts = [
        joined(&table, ";").replace('.', ","),
        joined(&table, "\t").replace('-', "−"),
        joined(&table, " , ").to_uppercase(),
        joined(&table, "\",\"").lines().map(|line| format!("\"{line}\"\n")).collect(),
        plain.replace('0', "０").replace('(', "（"),
        joined(&reordered, ","),
        format!(
            "sep=,\n\"My energies, May\nsecond try\",,,\n\n{}checked twice,,\n",
            plain.replace('\n', "\n,,,,\n\n")
        ),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encodings(&plain)) {
        assert_same_transport(&open(bytes, Some(&bare(&problem))).unwrap().problem, &problem);
    }
}

#[test]
fn an_empty_cell_is_interpolated() {
    let exchange = |numbers: &str| {
        let rows = format!("exchange,{numbers},[0 0 0],[0 1 0],\npair,-0.1,,[0 0 0],[0 0 1],\n{BARE_JUMP}");
        into_nickel(&rows)
            .unwrap()
            .solute
            .unwrap()
            .exchanges
            .first()
            .map(|entry| (entry.barrier.unwrap(), entry.frequency.unwrap()))
    };
    // Both ends of an exchange are bound alike, so it has the bare barrier and frequency.
    assert_eq!(
        [exchange("0.9,"), exchange(",6"), exchange(",")],
        [Some((0.9, 4.8)), Some((1.074, 6.0)), None]
    );
}

#[test]
fn rows_replace_their_own_classes_and_leave_the_rest() {
    let rows = "pair,-0.2,,[1 0 0],[0 0 0],\nexchange,,,[0 0 0],[1 0 0],\n";
    let solute = open(format!("{HEADER}{rows}"), Some(&preset("ni-si"))).unwrap().problem.solute.unwrap();
    assert_eq!(
        solute.pairs.iter().map(|pair| pair.energy.unwrap()).collect::<Vec<_>>(),
        [0.011, 0.045, 0.0, -0.2]
    );
    assert_eq!((solute.jumps.len(), solute.exchanges.len()), (5, 0));
}

#[test]
fn the_sheet_chooses_the_species_of_a_compound() {
    let zinc_oxide = open(fixture("files/ZnO.cif"), None).unwrap().problem;
    let opened =
        open(format!("{HEADER}vacancy jump,1,5,,[0.333 0.667 0.382],[1.333 0.667 0.382]"), Some(&zinc_oxide))
            .unwrap();
    assert_eq!(opened.problem.network.unwrap().species, "O");
    assert_warns(&opened.warnings, "sites of O");
}

/// 1 eV is 96.485 kJ/mol, 23.061 kcal/mol or 0.073499 Ry; 1 THz is 33.356 cm⁻¹ or 4.1357 meV (CODATA 2018).
#[test]
fn stated_units_are_converted() {
    let cases = [
        ("energy (meV),frequency [Hz]", "1074,4.8e12"),
        ("Barrier / kJ/mol,frequency", "103.62524670,4800 GHz"),
        ("energy,frequency", "1.074 eV,4.8"),
        ("Migration barrier in Ry,attempt frequency (THz)", "0.078937544033,4.8"),
        ("E_m [kcal mol⁻¹],ν0 (cm⁻¹)", "24.767028370,160.11076570"),
        ("ΔE/eV,Vineyard prefactor (10¹² s⁻¹)", "1.074,4.8"),
        ("Energie (eV),Versuchsfrequenz (THz)", "1.074,4.8"),
        ("energy,frequency (meV)", "1074meV,19.851204945"),
        ("energy,freq", "0.039468772017 Ha,4.8×10^12 1/s"),
        ("literature (eV),E,barrier,frequency", "1.2,1.3,1.074,4.8"),
        ("barrier,unit,frequency", "1074,meV,4.8"),
        ("barrier (eV),barrier (kJ/mol),frequency", "1.074,103.6,4.8"),
        ("barrier,reverse barrier,barrier error,frequency source,frequency", "1.074,1.2,0.01,phonopy,4.8"),
    ];
    for (names, numbers) in cases {
        let text = format!("kind,{names},from,to\nvacancy jump,{numbers},0 0 0,\"(1, 0, 0)\"");
        let jump =
            open(text, Some(&preset("ni-si"))).unwrap().problem.vacancy.unwrap().jumps.unwrap().remove(0);
        assert_close(jump.barrier.unwrap(), 1.074, 1e-9);
        assert_close(jump.frequency.unwrap(), 4.8, 1e-9);
    }
    for text in [
        "kind;energy (a.u.);from;to\nvacancy jump;1;0 0 0;1 0 0",
        "kind;total energy;from;to\nvacancy jump;1;0 0 0;1 0 0",
        "kind;energy (meV);from;to\nvacancy jump;1,074;0 0 0;1 0 0",
    ] {
        assert_eq!(open(text, Some(&preset("ni-si"))).unwrap_err().code, Code::Invalid);
    }
}

#[test]
fn faults_name_their_lines() {
    let rows = [
        "pair,about 0.1,,[0 0 0],[1 0 0],",
        "pair,#REF!,,[0 0 0],[1 0 0],",
        "pair,inf,,[0 0 0],[1 0 0],",
        "pair,-0,1,,[0 0 0],[1 0 0],",
        "pair,-0.1,,[0 0 0],[0.5 0 0],",
        "pair,-0.1,,[0 0 0],[1 0],",
        "pair,-0.1,,[0 0 0],[30 0 0],",
        "pair,-0.1,-2,[0 0 0],[1 0 0],",
        "piar,-0.1,,[0 0 0],[1 0 0],",
        "vacancy jump,1.2,4.8,,[0 0 0],[0 1 0]",
        "vacancy formation,,2,,,",
    ];
    for row in rows {
        let error = into_nickel(&format!("{BARE_JUMP}{row}")).unwrap_err();
        assert_eq!((error.code, error.line), (Code::Invalid, Some(3)), "{row}: {error}");
    }
    assert!(open(format!("{HEADER}{BARE_JUMP}"), None).unwrap_err().message.contains("crystal first"));
    let newer = sheet_of(&preset("mg")).replace("version 1", "version 3");
    assert_eq!(open(newer, Some(&preset("mg"))).unwrap_err().code, Code::Unsupported);
}

#[test]
fn a_sheet_for_another_cell_or_with_gaps_gets_a_warning() {
    let nickel = bare(&preset("ni-si"));
    let aluminium = sheet_of(&preset("al-sn"));
    let cases = [
        (aluminium.as_str(), "made for the sites of \"Al\""),
        ("kind,energy,solute,vacancy,distance\npair,-0.1,[0 0 0],[1 0 0],3.43", "made for this cell"),
        ("kind,energy,solute,vacancy\nexchange,0.9,[0 0 0],[1 0 0]", "no vacancy jump"),
        ("kind,energy,from,to\nvacancy jump,0.9,[0 0 0],[1 0 0]", "1 THz"),
        (
            "kind,energy,frqeuency,from,to\nvacancy jump,0.9,5,[0 0 0],[1 0 0]",
            "under \"frqeuency\" were not read",
        ),
        (
            "kind,energy,HSE (eV),solute,vacancy\npair,-0.1,,[0 0 0],[1 0 0]\npair,,-0.2,[0 0 0],[2 0 0]",
            "were not read",
        ),
        (
            "kind,energy,saddle energy,solute,vacancy\npair,-0.1,,[0 0 0],[1 0 0]\nexchange,,0.8,[0 0 0],[1 0 0]",
            "were not read",
        ),
        (
            "kind,energy,Barriere,solute,vacancy\npair,-0.1,,[0 0 0],[1 0 0]\nexchange,,0.8,[0 0 0],[1 0 0]",
            "were not read",
        ),
        ("kind,energy (PBE),from,to\nvacancy jump,0.9,[0 0 0],[1 0 0]", "read as energy in eV"),
        (
            "kind,energy,solute,vacancy\npair,0.1,[0 0 0],[1 0 0]\npair,0,[0 0 0],[2 0 0]",
            "Every pair in the sheet repels",
        ),
        ("kind,binding energy,solute,vacancy\npair,-0.1,[0 0 0],[1 0 0]", "negative energy attracts"),
        ("kind,energy,solute,vacancy\npair,-0.1,[0 0 0],[1 0 0]\nformation,1.4", "skipped: 3"),
    ];
    for (text, words) in cases {
        assert_warns(&open(text, Some(&nickel)).unwrap().warnings, words);
    }
}

#[test]
fn pasted_blocks_of_numbers_are_read() {
    let want = [[Some(1.074), Some(4.8)], [Some(-0.1), Some(1.0)]];
    for text in ["1.074\t4.8\r\n-0.1\t1\r\n", "1,074;4,8\n−0,1;1", "1.074,4.8\n-0.1,1", "1,074  4,8\n-0,1 1"]
    {
        assert_eq!(parse_cells(text).unwrap(), want, "{text}");
    }
    assert_eq!(parse_cells("1,5\n\n2").unwrap(), [[Some(1.5)], [None], [Some(2.0)]]);
    assert_eq!(parse_cells("1\nabc").unwrap_err().line, Some(2));
}

#[test]
fn numbers_of_another_sort_are_noticed() {
    let totals = [
        "vacancy jump,-580.16,4.8,,[0 0 0],[1 0 0]",
        "pair,-581.3,,[0 0 0],[1 0 0],\npair,-581.2,,[0 0 0],[2 0 0],",
    ];
    for rows in totals {
        let error = into_nickel(rows).unwrap_err();
        assert!(error.line == Some(2) && error.message.contains("total energy"), "{error}");
    }
    let no_barrier = "vacancy jump,,4.8,,[0 0 0],[1 0 0]\nexchange,0.9,5,[0 0 0],[1 0 0],";
    assert_warns(
        &latticewalk::analyze(&into_nickel(no_barrier).unwrap()).unwrap().warnings,
        "no barrier while others do",
    );
    for (rows, words) in
        [("pair,-581.3,,[0 0 0],[1 0 0],", "total energy"), (&BARE_JUMP.replace("4.8", "160"), "cm⁻¹")]
    {
        assert_warns(&latticewalk::analyze(&into_nickel(rows).unwrap()).unwrap().warnings, words);
    }
}
