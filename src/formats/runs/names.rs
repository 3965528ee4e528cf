//! What the name of a file says. Its content decides what it is, and its name only whether to look, and what it goes with.

/// The starts of the names, in lower case, of files that are large or many, and hold nothing that is needed.
#[rustfmt::skip]
const UNOPENED_STARTS: [&str; 26] = [
    "wavecar", "waveder", "chg", "aeccar", "parchg", "locpot", "elfcar", "procar", "doscar", "eigenval", "xdatcar", "potcar",
    "ibzkpt", "pcdat", "incar", "kpoints", "report", "vaspwave", "ml_", "wfull", "tmpcar", "centcar", "newmodecar",
    "wfc", "charge-density", "._",
];
/// The same for their ends.
const UNOPENED_ENDS: [&str; 8] = [".upf", ".cube", ".hdf5", ".dat", ".png", ".pdf", ".xlsx", ".ds_store"];
/// The same for folders: Quantum ESPRESSO's scratch, and what macOS adds to a zip.
const UNOPENED_FOLDERS: [&str; 2] = [".save/", "__macosx/"];

/// The words by which VASP names the files of one run.
const VASP_WORDS: [&str; 6] = ["outcar", "oszicar", "contcar", "poscar", "vasprun", ".xml"];

/// The last part of a path, in lower case and without `.gz`.
pub fn plain_name(path: &str) -> String {
    let name = crate::formats::text::without_folders(path).to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

/// Whether a file is left unopened.
pub fn is_unopened(path: &str) -> bool {
    let (name, path) = (plain_name(path), path.to_ascii_lowercase());
    // VASP's own names are in capitals, and a run may well be called `chg+2.extxyz`.
    let names_output =
        [".extxyz", ".xyz", ".out", ".pwo"].iter().any(|end| name.ends_with(end)) && !name.starts_with("._");
    (UNOPENED_STARTS.iter().any(|start| name.starts_with(start)) && !names_output)
        || UNOPENED_ENDS.iter().any(|end| name.ends_with(end))
        || name.contains(".wfc")
        || UNOPENED_FOLDERS.iter().any(|folder| path.contains(folder))
}

/// What is left of a name without VASP's word. `OUTCAR.relax2` and `CONTCAR.relax2` are of one run, since they share it.
pub fn vasp_tag(path: &str) -> String {
    let rest = VASP_WORDS.iter().fold(plain_name(path), |name, word| name.replacen(word, "", 1));
    rest.trim_matches(['.', '_', '-']).to_owned()
}

/// Whether the name is that of an output, so that the user will expect the file to be read.
pub fn promises_output(path: &str) -> bool {
    let name = plain_name(path);
    ["outcar", "oszicar", "vasprun"].iter().any(|word| name.contains(word))
        || [".extxyz", ".xyz", ".pwo"].iter().any(|end| name.ends_with(end))
}
