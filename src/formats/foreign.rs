//! Formats that are known but not read. Each refusal names the format, and the way to one that is.

use crate::{Code, Error, Result};

/// Bytes at an offset, what they show, and the mend.
const SIGNATURES: [(usize, &[u8], &str, &str); 16] = [
    (0, b"\x1f\x8b", "compressed twice", "Unpack it once with gunzip"),
    (0, b"\xfd7zXZ", "compressed with xz", "Unpack it with unxz"),
    (4, b"1AY&SY", "compressed with bzip2", "Unpack it with bunzip2"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard", "Unpack it with unzstd"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", "Unpack it"),
    (257, b"ustar", "a tar archive", "Unpack it"),
    (30, b"mimetypeapplication/vnd.oasis", "an OpenDocument file", "Save the sheet as .xlsx or CSV"),
    (
        0,
        b"PK\x03\x04",
        "a zip archive or a workbook",
        "Unpack an archive. Open a workbook as energies, or save it as CSV",
    ),
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted Excel workbook",
        "Save the sheet as .xlsx without a password, or as CSV",
    ),
    (0, b"- of Ulm", "an ASE trajectory", "Convert it with `ase convert -n -1 FILE out.cif`"),
    (
        0,
        b"SQLite format 3",
        "a database, such as ASE's",
        "Convert one row with `ase convert FILE@id=1 out.cif`",
    ),
    (0, b"\x89HDF", "in HDF5, as vaspout.h5 is", "Give the run's OUTCAR or CONTCAR"),
    (0, b"\x93NUMPY", "a NumPy array", "Save the structure with ase.io.write"),
    (0, b"\x80\x04\x95", "a Python pickle", "Load it in Python, and save it as JSON"),
    (0, b"\x80\x05\x95", "a Python pickle", "Load it in Python, and save it as JSON"),
    (0, b"%PDF", "a PDF", "Give the CIF that goes with the paper"),
];

/// How to get a file that is read.
enum Mend {
    /// With ASE, which calls the format this.
    Ase(&'static str),
    Other(&'static str),
}

/// The starts of lines, in lower case, that a format has all of; its name; and the mend.
const TEXTS: [(&[&str], &str, Mend); 22] = [
    (&["parameters from psctr"], "VASP's POTCAR", Mend::Other("Give the run's POSCAR or CONTCAR")),
    (&["encut"], "VASP's INCAR", Mend::Other("Give the run's POSCAR or CONTCAR")),
    (&["<qes:espresso"], "Quantum ESPRESSO's XML", Mend::Other("Give the run's input, or its text output")),
    (&["invoking fhi-aims"], "an output of FHI-aims", Mend::Ase("aims-output")),
    (&["real lattice(a)"], "an output of CASTEP", Mend::Ase("castep-castep")),
    (&["item: timestep"], "a LAMMPS dump", Mend::Ase("lammps-dump-text")),
    (
        &["pair_style"],
        "a LAMMPS script",
        Mend::Other("Add a write_data command, and give the file that it writes"),
    ),
    (&["primvec"], "in XCrySDen's XSF format", Mend::Ase("xsf")),
    (&["cryst1"], "in the PDB format", Mend::Ase("proteindatabank")),
    (&["acell"], "an input of ABINIT", Mend::Ase("abinit-in")),
    (
        &["%block atomiccoordinates"],
        "an input of SIESTA",
        Mend::Other("Convert it with sisl's `sgeom FILE POSCAR`"),
    ),
    (&["&force_eval"], "an input of CP2K", Mend::Ase("cp2k-restart")),
    (&["mode of calc"], "a WIEN2k structure", Mend::Ase("struct")),
    (&["titl", "sfac"], "in the SHELX format", Mend::Ase("res")),
    (&["number of particles"], "in AtomEye's CFG format", Mend::Ase("cfg")),
    (&["outer loop"], "a Gaussian cube", Mend::Ase("cube")),
    (
        &["#vesta_format"],
        "a VESTA project",
        Mend::Other("In VESTA, choose File, Export Data, and CIF or VASP"),
    ),
    (&["<!doctype xsd"], "a Materials Studio document", Mend::Ase("xsd")),
    (&["!biosym"], "a Materials Studio .car file", Mend::Ase("dmol-car")),
    (&["phonopy:"], "phonopy's YAML", Mend::Other("Give the POSCAR that it was made from")),
    (&["atoms.speciesandcoordinates"], "an input of OpenMX", Mend::Other("Give the CIF that the run writes")),
    (&["@<tripos>"], "in the Mol2 format", Mend::Other("Convert it with `obabel FILE -O out.cif`")),
];

/// Formats with no word of their own, by the end of the file's name.
const NAMES: [(&str, &str, Mend); 10] = [
    (".gen", "a DFTB+ geometry", Mend::Ase("gen")),
    (".gro", "a GROMACS structure", Mend::Ase("gromacs")),
    (".xv", "SIESTA's XV file", Mend::Ase("siesta-xv")),
    (".geom", "a CASTEP trajectory", Mend::Ase("castep-geom")),
    (".gjf", "an input of Gaussian", Mend::Ase("gaussian-in")),
    ("fort.34", "a geometry of CRYSTAL", Mend::Ase("crystal")),
    (
        "elk.in",
        "an input of Elk",
        Mend::Other("Convert the run's GEOMETRY.OUT with `ase convert GEOMETRY.OUT out.cif`"),
    ),
    ("config", "a DL_POLY configuration", Mend::Ase("dlp4")),
    (".gin", "an input of GULP", Mend::Other("Add the option `output cif NAME`, and give that file")),
    (".fdf", "an input of SIESTA", Mend::Other("Convert it with sisl's `sgeom FILE POSCAR`")),
];

impl Mend {
    fn words(&self) -> String {
        match self {
            Self::Ase(format) => format!("Convert it with ASE: `ase convert -i {format} -n -1 FILE out.cif`"),
            Self::Other(words) => (*words).to_owned(),
        }
    }
}

fn refusal(name: &str, mend: &str) -> Result<()> {
    Err(Error::new(Code::Unsupported, "", format!("The file is {name}, which is not read. {mend}.")))
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let found = SIGNATURES
        .iter()
        .find(|(offset, mark, ..)| bytes.get(*offset..).is_some_and(|rest| rest.starts_with(mark)));
    found.map_or(Ok(()), |(_, _, name, mend)| refusal(name, mend))
}

/// `head` is the start of a file's text.
pub(super) fn refuse_text(head: &str) -> Result<()> {
    let head = head.to_ascii_lowercase();
    let has_line = |start: &&str| head.lines().any(|line| line.trim_start().starts_with(start));
    let found = TEXTS.iter().find(|(starts, ..)| starts.iter().all(has_line));
    found.map_or(Ok(()), |(_, name, mend)| refusal(name, &mend.words()))
}

/// Refuses a file among some runs that holds runs too, but is not read. `head` is its start.
pub(super) fn refuse_output(head: &[u8]) -> Result<()> {
    /// What each starts with or says near its start, its name, and ASE's name for it.
    const OUTPUTS: [(&str, &str, &str); 3] = [
        ("- of Ulm", "an ASE trajectory", "traj"),
        ("Invoking FHI-aims", "an output of FHI-aims", "aims-output"),
        ("Real Lattice(A)", "an output of CASTEP", "castep-castep"),
    ];
    if head.get(257..262) == Some(b"ustar") {
        return refusal("a tar archive", "Unpack it, or give a zip");
    }
    let text = String::from_utf8_lossy(head);
    let found = OUTPUTS.iter().find(|(mark, ..)| text.contains(mark));
    found.map_or(Ok(()), |(_, name, format)| {
        refusal(name, &format!("Convert it with ASE: `ase convert -i {format} FILE out.extxyz`"))
    })
}

/// `file_name` is in lower case. Ask only if the content shows no format.
pub(super) fn refuse_name(file_name: &str) -> Result<()> {
    let found = NAMES.iter().find(|(end, ..)| file_name.ends_with(end));
    found.map_or(Ok(()), |(_, name, mend)| refusal(name, &mend.words()))
}

/// `head` is the start of some JSON.
pub(super) fn refuse_notebook(head: &str) -> Result<()> {
    match head.contains("\"cell_type\"") {
        true => refusal(
            "a Jupyter notebook",
            "Copy the cell that holds the dictionary, and paste that or save it",
        ),
        false => Ok(()),
    }
}
