//! POSCAR and CONTCAR. The rules are those of the POSCAR page of the VASP wiki.

use latticewalk::Code;

use crate::support::*;

const CELL: &str = "4.0\n1 0 0\n0 1 0\n0 0 1";
const SITES: &str = "Direct\n0 0 0\n0.5 0.5 0.5";

#[test]
fn every_way_to_write_one_crystal_gives_it() {
    let files = [
        format!("CsCl\n{CELL}\nCs Cl\n1 1\n{SITES}"),
        format!("\n{CELL}\nCs Cl\n1 1\n{SITES}\n"),
        format!("\n\npasted\n{CELL}\nCs Cl\n1 1\n{SITES}\n\n\n"),
        format!("2\n{CELL}\n  Cs_sv/f474ac0d  Cl/\n1 1\n{SITES}"),
        format!("data_x {{\n{CELL}\nCS\nCL\n1\n1\n{SITES}"),
        "volume\n-64 ! Å³\n1 0 0\n0 1 0\n0 0 1\nCs Cl\n1 1\nCartesian\n0 0 0\n.5 .5 .5".into(),
        "three\n2 4 8\n2 0 0\n0 1 0\n0 0 0.5\nCs Cl\n1 1\nk\n0 0 0\n1 0.5 0.25".into(),
        format!("flags\n{CELL}\nCs Cl\n1 1\nselective dynamics\ncart\n0 0 0 T T F\n0.5 0.5 0.5 F F F"),
        "fortran\n0.4D+01 # a\n1 0 0\n0 1 0\n0 0 1\nCs Cl ! names\n1 1 # counts\nd\n0, 0, 0\n1/2 5.0E-1 0.5d0".into(),
        format!("md\n{CELL}\nCs Cl\n1 1\n{SITES}\n \n0.1 0.2 0.3\n0.1 0.2 0.3\n\n1\n"),
        format!("npt\n{CELL}\nCs Cl\n1 1\n{SITES}\nLattice velocities and vectors\n1\n0 0 0\n"),
        format!("vasp 4\n{CELL}\n1 1\nDirect\n0 0 0 Cs\n.5 .5 .5 ! Cl1"),
        format!("vasp 4\n{CELL}\n1 1\nS\nDirect\n0 0 0 F F F Cs\n.5 .5 .5 T T T Cl"),
        format!("none of one\n{CELL}\nCs K Cl\n1 0 1\n{SITES}"),
    ];
    for text in files {
        let crystal = read_cleanly(&text);
        assert_same_rows(
            &crystal.lattice,
            &vec![vec![4.0, 0.0, 0.0], vec![0.0, 4.0, 0.0], vec![0.0, 0.0, 4.0]],
            1e-15,
        );
        let sites: Vec<_> =
            crystal.sites.iter().map(|site| (site.species.as_str(), site.position.clone())).collect();
        assert_eq!(sites, [("Cs", vec![0.0; 3]), ("Cl", vec![0.5; 3])], "{text}");
    }
}

#[test]
fn three_scales_act_on_cartesian_components_and_not_on_vectors() {
    let crystal = read_cleanly("skew\n2 3 5\n0 1 1\n1 0 1\n1 1 0\nCu\n1\nCartesian\n0 0.5 0.5");
    assert_eq!(crystal.lattice, [[0.0, 3.0, 5.0], [2.0, 0.0, 5.0], [2.0, 3.0, 0.0]]);
    assert_same_rows(&vec![crystal.sites[0].position.clone()], &vec![vec![0.5, 0.0, 0.0]], 1e-15);
}

#[test]
fn without_names_the_title_is_used_with_a_warning() {
    let cases = [("Ti O", "O2 Ti1"), ("# rutile TiO2", "O2 Ti1"), ("O2Ti", "O2 Ti1"), ("my cell", "X11 X22")];
    for (title, want) in cases {
        let structure =
            read(&format!("{title}\n{CELL}\n1 2\nS\nD\n0 0 0 F F F\n.5 .5 .5 F F F\n.5 0 0 F F F"));
        assert_eq!(formula(&structure.crystal), want);
        assert_warns(&structure.warnings, "names no species");
    }
}

#[test]
fn a_noisy_supercell_of_five_hundred_atoms_is_fcc() {
    let mut text = "Cu\n18.05\n1 0 0\n0 1 0\n0 0 1\nCu\n500\nDirect\n".to_owned();
    for k in (0..1000).filter(|k| (k % 10 + k / 10 % 10 + k / 100) % 2 == 0) {
        let coordinate =
            |place: i32| f64::from(k / place % 10) / 10.0 + 1e-5 * f64::from(k * place + k).sin();
        text += &format!("{} {} {}\n", coordinate(1), coordinate(10), coordinate(100));
    }
    let opened = open(&text, None).unwrap();
    let analysis = latticewalk::analyze(&opened.problem).unwrap();
    assert_eq!((analysis.space_group.number, analysis.primitive.sites.len()), (225, 1));
}

#[test]
fn symmetry_just_out_of_tolerance_is_pointed_out() {
    let text = format!("Cu\n{CELL}\nCu\n4\nD\n0.001 0 0\n0 .501 .5\n.5 0.001 .499\n.499 .5 0.001");
    assert_warns(&open(text, None).unwrap().warnings, "Å of Fm-3m with 1");
    assert_eq!(open(fixture("files/ZnO.cif"), None).unwrap().warnings, []);
}

/// With no symmetry, its 216 sites would be past the limit.
#[test]
fn a_large_noisy_supercell_opens_at_the_tolerance_that_it_needs() {
    let coordinate = |index: usize, stride: usize| {
        format!("{} ", (index / stride % 6) as f64 / 6.0 + 2e-4 * ((index * index + stride) as f64).sin())
    };
    let sites = (0..216).map(|index| [1, 6, 36].map(|stride| coordinate(index, stride)).concat() + "\n");
    let text = format!("Po\n20.1\n1 0 0\n0 1 0\n0 0 1\nPo\n216\nDirect\n{}", sites.collect::<String>());
    let opened = open(text, None).unwrap();
    assert_warns(&opened.warnings, "tolerance is set to 0.02");
    assert_eq!((opened.problem.crystal.tolerance, space_group(&opened.problem.crystal)), (Some(0.02), 221));
}

#[test]
fn what_is_left_unread_is_pointed_out() {
    let frames = "Direct configuration= 1\n0 0 0\nDirect configuration= 2\n.1 0 0";
    for (tail, words) in [(SITES, "Line 10 looks like one more"), (frames, "frame 1")] {
        let structure = read(&format!("x\n{CELL}\nCs\n1\n{tail}"));
        assert_eq!(formula(&structure.crystal), "Cs1");
        assert_warns(&structure.warnings, words);
    }
}

#[test]
fn faults_name_their_lines() {
    let cases = [
        (format!("x\n{CELL}\nCs Cl\n1 2\n{SITES}"), 11, "atom 3 of 3"),
        (format!("x\n{CELL}\nCs Cl\n2\n{SITES}"), 7, "one count for each"),
        (format!("x\n{CELL}\nCs Cl\n{SITES}"), 7, "counts"),
        (format!("x\n{CELL}\nCs Cl\n1 1\n0 0 0\n.5 .5 .5"), 8, "Direct"),
        (format!("x\n{CELL}\nCs Cl\n1 1\nD\n0 0 0\n0,5 0,5 0,5"), 10, "three numbers"),
        (format!("x\n{CELL}\nCs Cl\n1 1\nD\n0 0 0\nNaN 0 0"), 10, "three numbers"),
        (format!("x\n0\n1 0 0\n0 1 0\n0 0 1\nCs Cl\n1 1\n{SITES}"), 2, "scale"),
        (format!("x\n4\n1 0 0\n0 1 0\n1 1 0\nCs Cl\n1 1\n{SITES}"), 3, "no volume"),
    ];
    for (text, line, words) in cases {
        let error = refusal(&text);
        assert!(error.line == Some(line) && error.message.contains(words), "{error}");
    }
    assert_eq!(refusal(&format!("x\n{CELL}\nCs\n4000000000\n{SITES}")).code, Code::TooLarge);
}
