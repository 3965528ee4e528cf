//! `latticewalk supercells`, `latticewalk runs` and `--energies` with a folder.

use serde_json::{Value, json};

use crate::archives::zipped;
use crate::cells::*;
use crate::files::Folder;

#[test]
fn nothing_is_overwritten_without_force() {
    let folder = Folder::new("overwrite");
    let command = "supercells Mg.cif --solute Al --atoms 96 --images 2 --output out";
    assert!(folder.output(command).contains("runs are in out"));
    assert!(folder.read("out/vacancy/POSCAR").contains("\nMg\n95\n"));
    let document: Value = folder.read("out/problem.json").parse().unwrap();
    assert_eq!(document["solute"]["name"], "Al");

    folder.write("out/solute/POSCAR", "edited");
    for name in ["README.md", "problem.json"] {
        std::fs::remove_file(folder.0.join("out").join(name)).unwrap();
    }
    let again = folder.run(command);
    assert!(again.code == 1 && again.err.contains("--force"), "{}", again.err);
    assert!(folder.read("out/solute/POSCAR") == "edited" && !folder.0.join("out/README.md").exists());
    folder.output(&format!("{command} --force"));
    assert!(folder.read("out/solute/POSCAR").contains("\nMg Al\n95 1\n"));

    assert_eq!(folder.run("supercells Mg.cif").code, 2);
    assert!(folder.run("supercells Mg.cif --atoms 0 --output other").err.contains("--atoms"));
}

#[test]
fn a_first_batch_is_read_from_a_folder_or_a_zip_and_the_second_has_the_rest() {
    let (folder, nickel) = (Folder::new("batches"), Nickel::new(108, 1));
    let mut files = nickel.states(&["perfect", "vacancy", "solute", "pair-1nn"]);
    files.push(file("hop.xyz", &nickel.band("vacancy-jump", &[0.0, 1.0, 0.0])));
    std::fs::create_dir(folder.0.join("first")).unwrap();
    files.iter().for_each(|(path, text)| folder.write(&format!("first/{path}"), text));
    std::fs::write(folder.0.join("first.zip"), zipped(&files)).unwrap();
    folder.write("Ni.json", &nickel.document.to_string());

    let want = read(&nickel.document, &files);
    for source in ["first", "first.zip"] {
        let run = folder.run(&format!("document Ni.json --energies {source}"));
        assert_eq!(run.out.parse::<Value>().unwrap(), json!(want.problem));
        assert!(
            run.err.contains("barrier 1.000 eV") && run.err.contains("These runs are missing"),
            "{}",
            run.err
        );
    }
    assert_eq!(folder.output("runs Ni.json first --json").parse::<Value>().unwrap(), json!(want));
    assert!(folder.output("solve first").contains("D solute"));

    folder.output("supercells Ni.json --energies first --atoms 108 --output second");
    let names = std::fs::read_dir(folder.0.join("second")).unwrap().map(|entry| entry.unwrap());
    let mut names: Vec<_> =
        names.filter(|own| own.path().is_dir()).map(|own| own.file_name().into_string().unwrap()).collect();
    let mut missing = want.missing;
    [&mut names, &mut missing].into_iter().for_each(|own| own.sort());
    assert_eq!((names.len(), names), (5, missing));
}
