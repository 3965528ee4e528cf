//! The tag dictionaries of the `onsager` package.

use latticewalk::problem::from_json;
use latticewalk::{Code, Problem};

use crate::support::*;

#[test]
fn the_tags_of_silicon_in_nickel_give_the_preset() {
    let want = Problem { temperatures: vec![300.0, 1050.0], ..preset("ni-si") };
    let json = String::from_utf8(fixture("files/ni-si-onsager-tags.json")).unwrap();
    let printed = json.replace('"', "'").replace('[', "(").replace(']', ")");
    for (text, current) in [(json, Problem::new(want.crystal.clone())), (printed, want.clone())] {
        let opened = open(text, Some(&current)).unwrap();
        assert_same_transport(&opened.problem, &want);
        assert_eq!((opened.problem.solute.unwrap().shells, opened.warnings), (Some(2), vec![]));
    }
}

/// Two classes of site, prefactors on everything, and two thirds of the jumps left to be interpolated. The expected
/// values are those of `onsager` 1.4 at 900 K with NGFmax = 8, in the cell that its `Crystal` chose.
#[test]
fn site_energies_and_prefactors_come_off_the_saddles() {
    let omega: Problem = from_json(
        r#"{"version": 1, "temperatures": [900], "crystal": {
            "lattice": [[0, 0, 2.82], [2.3, -3.983716857408418, 0], [2.3, 3.983716857408418, 0]],
            "sites": [{"species": "A", "position": [0, 0, 0]},
                      {"species": "A", "position": [0.5, 0.3333333333333333, 0.6666666666666666]},
                      {"species": "A", "position": [0.5, 0.6666666666666666, 0.3333333333333333]}]}}"#,
    )
    .unwrap();
    let problem = open(fixture("files/omega-onsager-tags.json"), Some(&omega)).unwrap().problem;
    let point = latticewalk::solve(&problem).unwrap().points.remove(0);
    assert_close(point.dv[0][0], 8.941_161_52e-11, 1e-8);
    assert_close(point.dv[2][2], 1.231_796_07e-10, 1e-8);
    assert_close(point.lss[0][0], 9.443_412_97e-11, 1e-4);
    assert_close(point.lss[2][2], 6.894_686_02e-11, 1e-4);
}

#[test]
fn faults_name_their_tags() {
    let cases = [
        ("s:+0.000,+0.000,+0.000-v:+0.500,+0.000,+0.000", "[1, 0]", Code::Invalid),
        ("v:+0.000,+0.000,+0.000", "0.3", Code::Invalid),
        ("omega1:v:+0.000,+0.000,+0.000^v:+1.000,+0.000,+0.000", "[1, 0]", Code::Invalid),
        ("s:+0.000,+0.000,+0.000-v:+1.000,+0.000,+0.000", "[-1, 0]", Code::Invalid),
        ("i:+0.500,+0.500,+0.500", "[1, 0]", Code::Unsupported),
    ];
    for (tag, value, code) in cases {
        let error = open(format!("{{\"{tag}\": {value}}}"), Some(&preset("ni-si"))).unwrap_err();
        assert_eq!((error.code, error.path.as_str()), (code, tag), "{error}");
    }
}

const BARE: &str = "omega0:v:+0.000,+0.000,+0.000^v:+1.000,+0.000,+0.000";
const SITE: &str = "v:+0.000,+0.000,+0.000";

/// Each gives the bare jump 5 THz and 0.9 eV.
pub fn notebooks() -> Vec<String> {
    vec![
        format!("{{u'{BARE}': (np.float64(5.0), numpy.float32(0.9))}}"),
        format!("Out[7]:\n{{np.str_('{BARE}'): array([5. , 0.9], dtype=float32),}}"),
        format!("OrderedDict([('{BARE}', [5, 9e-1])])"),
        format!(
            "import numpy as np\nencut = 500 # it's (eV)\nnu0 = 2 * 2.5; E = 1.1\ndata = {{\n  \"{BARE}\": [nu0, (E - 0.2) / 2**0],\n}}\nprint(data)\ndata"
        ),
        format!(">>> data = {{}}\n>>> data['{SITE}'] = (1, 0)\n>>> data.update({{'{BARE}': [5., +.9]}})"),
        format!(
            "host = {{'{SITE}': [1, 0], '{BARE}': [1, 1]}}\nalloy = {{**host, '{}' '{}': [5, 0.9]}}",
            &BARE[..9],
            &BARE[9..]
        ),
    ]
}

#[test]
fn a_dictionary_is_read_as_it_stands_in_a_notebook() {
    for text in notebooks() {
        let jump =
            open(&text, Some(&preset("ni-si"))).unwrap().problem.vacancy.unwrap().jumps.unwrap().remove(0);
        assert_eq!((jump.frequency, jump.barrier), (Some(5.0), Some(0.9)), "{text}");
    }
}

#[test]
fn nothing_is_run_and_nothing_that_would_change_the_dictionary_is_passed_over() {
    let data = format!("data = {{'{BARE}': [5, 0.9]}}");
    let cases = [
        (format!("\n{{'{BARE}': [np.exp(1), 0.9]}}"), "nothing is run"),
        (format!("nu = read()\n{{'{BARE}': [nu, 0.9]}}"), "\"nu\" is not in the file"),
        (format!("nu = 4; nu *= 2\n{{'{BARE}': [nu, 0.9]}}"), "\"nu\" is not in the file"),
        (format!("if hot: nu = 4\n{{'{BARE}': [nu, 0.9]}}"), "\"nu\" is not in the file"),
        (format!("{data}\ndata['{BARE}'][1] += 0.1"), "whole entry"),
        (format!("{data}\nfor tag in data: data[tag] = [1, 1]"), "not in the file"),
        (format!("{{'{BARE}': [5, 0.9],\n'{BARE}': [5, 0.8]}}"), "given twice"),
        (format!("{{'{BARE}': [5, 0.9]\n'{SITE}': [1, 0]}}"), "missing comma"),
        (format!("\n{{'{BARE}': {}", "[".repeat(100_000)), "nest deeper"),
    ];
    for (text, words) in cases {
        let error = open(&text, Some(&preset("ni-si"))).unwrap_err();
        assert!(error.line == Some(2) && error.message.contains(words), "{error}");
    }
    let two = open(format!("{data}\nother_{data}"), Some(&preset("ni-si"))).unwrap_err();
    assert!(two.message.contains("data, other_data"), "{two}");
}

#[test]
fn tags_of_another_cell_are_mapped() {
    let cubic = "Ni\n3.43\n1 0 0\n0 1 0\n0 0 1\nNi\n4\nDirect\n0 0 0\n0 .5 .5\n.5 0 .5\n.5 .5 0";
    let other_basis = "Ni\n3.43\n.5 .5 0\n.5 -.5 0\n.5 0 .5\nNi\n1\nDirect\n0 0 0";
    let other_origin = "Ni\n3.43\n0 .5 .5\n.5 0 .5\n.5 .5 0\nNi\n1\nDirect\n.5 .5 .5";
    for cell in [cubic, other_basis, other_origin] {
        let opened =
            open(fixture("files/ni-si-onsager-tags.json"), Some(&open(cell, None).unwrap().problem)).unwrap();
        assert_warns(&opened.warnings, "another cell");
        assert_same_transport(
            &opened.problem,
            &Problem { temperatures: vec![300.0, 1050.0], ..preset("ni-si") },
        );
    }
}

#[test]
fn tags_that_fit_no_cell_or_several_are_refused_with_that_cause() {
    let tags = fixture("files/ni-si-onsager-tags.json");
    // Either sublattice of rock salt would take them.
    let rock_salt = "x\n4.2\n0 .5 .5\n.5 0 .5\n.5 .5 0\nMg O\n1 1\nDirect\n.25 .25 .25\n.75 .75 .75";
    for current in [preset("bcc-tracer"), preset("mg"), Problem::new(read(rock_salt).crystal)] {
        let error = open(&tags, Some(&current)).unwrap_err();
        assert!(error.message.contains("another cell"), "{error}");
    }
}
