//! Structures as Quantum ESPRESSO, CASTEP, FHI-aims, LAMMPS and ASE write them. Every file here was written for its test.

use latticewalk::Code;
use latticewalk::formats::{StructureFile, StructureFileFormat as Format, read_structure};
use nalgebra::Matrix3;

use crate::support::*;

/// In Å (CODATA 2018).
const BOHR: f64 = 0.529_177_210_903;

fn espresso(system: &str, cards: &str) -> String {
    format!(
        "&control\n outdir = './tmp/' ! &system\n/\n&SYSTEM\n {system}\n/\nATOMIC_SPECIES\nCs 132.9 Cs.upf\n{cards}\nK_POINTS automatic\n4 4 4 0 0 0\n"
    )
}

fn lammps(header: &str, sections: &str) -> String {
    format!(
        "made by hand\n\n2 atoms\n2 atom types\n{header}\n\n{sections}\n\nVelocities\n\n1 0 0 0\n2 0 0 0\n"
    )
}

const BOX: &str = "0 4 xlo xhi\n0 4 ylo yhi\n0 4 zlo zhi\n1 0 0 xy xz yz";
const MASSES: &str = "Masses\n\n1 132.905 # Cs\n2 35.45 # Cl\n";

/// CsCl in a sheared cell, with Cl at (2.5, 2, 2) Å, the cell's centre.
pub fn samples() -> Vec<(Format, String)> {
    let [one, four, two, x] = [1.0, 4.0, 2.0, 2.5].map(|length| length / BOHR);
    let vectors = "4 0 0\n1 4 0\n0 0 4";
    vec![
        (Format::Espresso, espresso("ibrav=0, nat=2", &format!("CELL_PARAMETERS {{angstrom}}\n{vectors}\nATOMIC_POSITIONS (crystal)\nCs 0 0 0 0 0 0\nCl 1/2 1/4+1/4 5.d-1"))),
        (Format::Espresso, espresso("ibrav = 0\n A = 4.0 nat = 2", "ATOMIC_POSITIONS alat\nCs 0 0 0\n# a comment\nCl .625 .5 .5\nCELL_PARAMETERS alat\n1 0 0\n.25 1 0\n0 0 1")),
        (Format::Espresso, espresso("ibrav=0,nat=2", &format!("CELL_PARAMETERS bohr\n{four} 0 0\n{one} {four} 0\n0 0 {four}\natomic_positions bohr\nCs 0 0 0\nCl {x} {two} {two}"))),
        (Format::Espresso, espresso(&format!("ibrav=12, celldm = {four}, {}, 1, {}, nat=2", 17f64.sqrt() / 4.0, 17f64.sqrt().recip()), "ATOMIC_POSITIONS angstrom\nCs 0 0 0\nCl 2.5 2 2")),
        (Format::Castep, format!("! CsCl\n%BLOCK LATTICE_CART\n{vectors}\n%ENDBLOCK LATTICE_CART\n%block positions_frac\nCs 0 0 0 SPIN=1\n17 0.5 0.5 0.5\n%endblock positions_frac\nkpoints_mp_grid 4 4 4")),
        (Format::Castep, format!("%BLOCK LATTICE_ABC\nnm\n0.4 {} 0.4\n90 90 {}\n%ENDBLOCK LATTICE_ABC\n%BLOCK POSITIONS_ABS\nbohr\nCs 0 0 0\nCl {x} {two} {two}\n%ENDBLOCK POSITIONS_ABS", 0.17f64.sqrt(), 4f64.atan().to_degrees())),
        (Format::Aims, "# CsCl\nlattice_vector 4 0 0\nlattice_vector 1 4 0\nlattice_vector 0 0 4\natom_frac 0 0 0 Cs\n initial_moment 1\natom 2.5 2 2 Cl # centre".into()),
        (Format::Lammps, lammps(BOX, &format!("{MASSES}\nAtoms # atomic\n\n1 1 0 0 0 0 0 0\n2 2 2.5 2 2 0 1 0"))),
        (Format::Lammps, lammps("-1 3 xlo xhi\n1 5 ylo yhi\n0 4 zlo zhi\n1 0 0 xy xz yz", &format!("{MASSES}\nAtoms\n\n1 1 1.0 -1 1 0\n2 2 -1.0 1.5 3 2"))),
        (Format::Lammps, lammps("4 0 0 avec\n1 4 0 bvec\n0 0 4 cvec\n0 0 0 abc origin", "Atom Type Labels\n\n1 Cs\n2 Cl\n\nAtoms # full\n\n1 7 Cs 0 0 0 0\n2 7 2 0 2.5 2 2")),
        (Format::Ase, r#"{"1": {"cell": {"array": {"__ndarray__": [[3, 3], "float64", [4, 0, 0, 1, 4, 0, 0, 0, 4]]}, "__ase_objtype__": "cell"}, "numbers": {"__ndarray__": [[2], "int64", [55, 17]]}, "pbc": {"__ndarray__": [[3], "bool", [true, true, true]]}, "positions": {"__ndarray__": [[2, 3], "float64", [0, 0, 0, 2.5, 2, 2]]}}, "ids": [1], "nextid": 2}"#.into()),
        (Format::Ase, r#"{"numbers": [55, 17], "positions": [[0, 0, 0], [2.5, 2, 2]], "cell": [[4, 0, 0], [1, 4, 0], [0, 0, 4]], "pbc": true}"#.into()),
    ]
}

#[test]
fn every_way_to_write_one_crystal_gives_it() {
    for (format, text) in samples() {
        let StructureFile { crystal, format: found, warnings, .. } = read(&text);
        assert_eq!((found, warnings, formula(&crystal).as_str()), (format, vec![], "Cl1 Cs1"), "{text}");
        assert_same_rows(
            &crystal.lattice,
            &vec![vec![4.0, 0.0, 0.0], vec![1.0, 4.0, 0.0], vec![0.0, 0.0, 4.0]],
            1e-12,
        );
        let positions = crystal.sites.iter().map(|site| site.position.clone()).collect();
        assert_same_rows(&positions, &vec![vec![0.0; 3], vec![0.5; 3]], 1e-12);
        assert_eq!(open(&text, None).unwrap().problem.crystal, crystal);
    }
}

/// The space group of each Bravais lattice, and its primitive cell's share of a·b·c, from the International Tables.
#[test]
fn each_ibrav_gives_its_lattice() {
    let sine = (1.0f64 - 0.2 * 0.2).sqrt();
    let rhombohedral = (1.0f64 - 3.0 * 0.04 + 2.0 * 0.008).sqrt();
    let triclinic = (1.0f64 - 0.04 - 0.09 - 0.01 + 2.0 * 0.2 * 0.3 * 0.1).sqrt();
    let (aaa, aac, abc) = (64.0, 96.0, 120.0);
    #[rustfmt::skip]
    let lattices = [
        (1, 221, aaa), (2, 225, aaa / 4.0), (3, 229, aaa / 2.0), (-3, 229, aaa / 2.0), (4, 191, aac * 0.75f64.sqrt()),
        (5, 166, aaa * rhombohedral), (-5, 166, aaa * rhombohedral), (6, 123, aac), (7, 139, aac / 2.0), (8, 47, abc),
        (9, 65, abc / 2.0), (-9, 65, abc / 2.0), (91, 65, abc / 2.0), (10, 69, abc / 4.0), (11, 71, abc / 2.0),
        (12, 10, abc * sine), (-12, 10, abc * 0.91f64.sqrt()), (13, 12, abc * sine / 2.0),
        (-13, 12, abc * 0.91f64.sqrt() / 2.0), (14, 2, abc * triclinic),
    ];
    for (ibrav, group, volume) in lattices {
        let system = format!("ibrav={ibrav}, nat=1, A=4, B=5, C=6, cosAB=0.2, cosAC=0.3, cosBC=0.1");
        let crystal = read_cleanly(&espresso(&system, "ATOMIC_POSITIONS crystal\nCs 0 0 0"));
        assert_eq!(space_group(&crystal), group, "ibrav {ibrav}");
        assert_close(Matrix3::from_fn(|i, j| crystal.lattice[i][j]).determinant().abs(), volume, 1e-12);
    }
}

#[test]
fn lammps_types_become_elements_only_where_the_file_says_so() {
    let with = |masses: &str| read(&lammps(BOX, &format!("{masses}\nAtoms\n\n1 1 0 0 0\n2 2 2.5 2 2")));
    let cases = [
        ("", "type11 type21", "type numbers"),
        ("Masses\n\n1 1.0\n2 58.69\n", "Ni1 type11", "type 2 as Ni"),
        ("Masses\n\n1 55.845\n2 55.845\n", "type11 type21", "type numbers"),
        ("Masses\n\n1 55.845 # Fe\n2 55.845 # Fe\n", "Fe2", "one species"),
    ];
    for (masses, species, words) in cases {
        assert_eq!(formula(&with(masses).crystal), species);
        assert_warns(&with(masses).warnings, words);
    }
}

#[test]
fn faults_are_named() {
    let atoms = "ATOMIC_POSITIONS crystal\nCs 0 0 0";
    let lattice = "%BLOCK LATTICE_ABC\n4 4 4\n90 90 90\n%ENDBLOCK LATTICE_ABC\n%BLOCK POSITIONS_FRAC";
    let cases = [
        (espresso("ibrav=1, A=4, nat=2", atoms), Code::Invalid, "nat is 2"),
        (espresso("ibrav=1, A=4,05, nat=1", atoms), Code::Invalid, "decimal point"),
        (espresso("ibrav=4, A=4, C=8/5, nat=1", atoms), Code::Invalid, "slash"),
        (espresso("ibrav=4, celldm(1)=6, nat=1", atoms), Code::Invalid, "celldm(3)"),
        (espresso("ibrav=2, A=4, nat=1, space_group=225", atoms), Code::Unsupported, "space group"),
        (
            format!("{lattice}\nFe 0 0 0 MIXTURE:( 1 0.7 )\n%ENDBLOCK POSITIONS_FRAC"),
            Code::Unsupported,
            "occupancy",
        ),
        (format!("{lattice}\nFe 0 0 0"), Code::Invalid, "never closed"),
        ("atom 0 0 0 H\natom 0 0 0.74 H".into(), Code::Invalid, "lattice_vector"),
        (lammps(BOX, "Atoms\n\n1 1 0 0 0"), Code::Invalid, "2 atoms, but 1"),
        (lammps(&BOX.replace("xy xz yz", "xy xz zy"), "Atoms"), Code::Invalid, "no line of a LAMMPS header"),
        ("lattice_vector 4 0 0\natmo 0 0 0 Cs".into(), Code::Invalid, "followed by an atom"),
        // Type and charge, or molecule and type?
        (lammps(BOX, "Atoms\n\n1 1 2 0 0 0\n2 1 1 2.5 2 2"), Code::Unsupported, "atom_style"),
    ];
    for (text, code, words) in cases {
        let error = refusal(&text);
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_the_way_to_convert_it() {
    let echoed = format!("  Invoking FHI-aims ...\n{}", samples()[0].1);
    let cases: [(&[u8], _, _, _); 7] = [
        (echoed.as_bytes(), "", "output of FHI-aims", "ase convert -i aims-output"),
        (b"CRYSTAL\nPRIMVEC\n4 0 0\n", "", "XSF", "ase convert -i xsf"),
        (b"ITEM: TIMESTEP\n0\n", "", "LAMMPS dump", "ase convert"),
        (b"1 F\nSi\n", "si.gen", "DFTB+", "ase convert -i gen"),
        (b"{\"cells\": [{\"cell_type\": \"code\"}]}", "", "Jupyter", "Copy the cell"),
        (b"BZh91AY&SY", "", "bzip2", "bunzip2"),
        (b"\xd0\xcf\x11\xe0", "", "Excel", ".xlsx"),
    ];
    for (bytes, name, format, mend) in cases {
        let error = StructureFile::read(bytes, name).unwrap_err();
        assert!(
            error.code == Code::Unsupported && error.message.contains(format) && error.message.contains(mend),
            "{error}"
        );
    }
}

#[test]
fn the_released_reader_keeps_to_the_formats_that_it_can_name() {
    assert_eq!(read_structure(&fixture("files/Mg.cif"), "").unwrap().crystal.sites.len(), 2);
    assert!(
        read_structure(samples()[0].1.as_bytes(), "").unwrap_err().message.contains("StructureFile::read")
    );
}
