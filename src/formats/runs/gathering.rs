//! From a list of files to the outputs among them. Each file's start is looked at first, and then the best file of each run is
//! read through.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::files::{Files, Given};
use super::names::{is_unopened, plain_name, promises_output, vasp_tag};
use super::outputs::{Kind, oszicar, snapshot_of};
use super::stream::{Meter, Stream};
use crate::document::{Problem, from_json};
use crate::formats::foreign;
use crate::formats::structure::poscar;
use crate::formats::supercells::DOCUMENT_NAME;
use crate::formats::text::{decode, plain_punctuation};
use crate::limits::RUN_ATOMS;
use crate::runs::{Calculation, Fault, Output, Snapshot};
use crate::{Error, Result};

/// In Å. An input that is further from both ends of the output beside it is not the input of that output.
const OTHER_ATOMS: f64 = 0.5;

/// All that was found among some files.
pub(crate) struct Gathered {
    pub outputs: Vec<Output>,
    /// The document that was written with the supercells, if it is still among them.
    pub document: Option<Problem>,
    /// How many files are no part of a run.
    pub other_files: usize,
}

/// The files of one run, each by its index and with what it holds.
type Parts = Vec<(Kind, usize)>;

/// Counts the stored bytes of the best file of each run.
struct Progress<'a> {
    report: &'a mut dyn FnMut(f64),
    total: u64,
    done: u64,
    /// What `done` will be at the end of the run at hand.
    end: u64,
    reported: f64,
}

impl Progress<'_> {
    fn begin(&mut self, size: u64) {
        (self.done, self.end) = (self.end, self.end + size);
    }

    fn advance(&mut self, bytes: u64) {
        self.done = self.end.min(self.done + bytes);
        let fraction = self.done as f64 / self.total as f64;
        if fraction > self.reported + 1e-3 {
            self.reported = fraction;
            (self.report)(fraction);
        }
    }
}

/// `report` takes the fraction done.
pub(crate) fn gather(given: &[Given], report: &mut dyn FnMut(f64)) -> Result<Gathered> {
    let (meter, progress) =
        (Meter::default(), RefCell::new(Progress { report, total: 1, done: 0, end: 0, reported: 0.0 }));
    let on_read = |bytes: usize| {
        meter.count_stored(bytes);
        progress.borrow_mut().advance(bytes as u64);
    };
    let mut files = Files::new(given, &meter, &on_read)?;
    let mut gathered = Gathered { outputs: Vec::new(), document: None, other_files: 0 };
    gathered.outputs.extend(files.unreadable.drain(..).map(|(path, reason)| named(&path, Err(reason))));
    let runs = sort_into_runs(&mut files, &meter, &mut gathered)?;

    let sizes: Vec<u64> = runs.iter().map(|parts| files.listed[parts[0].1].size.min(1 << 40)).collect();
    progress.borrow_mut().total = sizes.iter().sum::<u64>().max(1);
    let mut atoms = 0;
    for (parts, size) in runs.iter().zip(sizes) {
        progress.borrow_mut().begin(size);
        let outputs = read_run(&mut files, parts);
        meter.check()?;
        let frames = outputs.iter().flat_map(|output| output.frames.iter().flatten());
        atoms += frames
            .map(|frame| frame.atoms.positions.len() * (1 + usize::from(frame.initial.is_some())))
            .sum::<usize>();
        if atoms > RUN_ATOMS {
            let message = format!(
                "The runs hold more than the limit of {RUN_ATOMS} atoms in all. Give only those of one defect."
            );
            return Err(Error::too_large("", message));
        }
        gathered.outputs.extend(outputs);
    }
    attach_inputs(&mut gathered.outputs);
    (progress.borrow_mut().report)(1.0);
    Ok(gathered)
}

fn named(path: &str, frames: std::result::Result<Vec<Calculation>, String>) -> Output {
    Output { name: path.to_owned(), file: path.to_owned(), frames, is_copied_in: false, remarks: Vec::new() }
}

/// VASP's files go together by their folder and their tag. Any other output is a run by itself.
fn sort_into_runs(files: &mut Files, meter: &Meter, gathered: &mut Gathered) -> Result<Vec<Parts>> {
    let mut runs: BTreeMap<(String, String), Parts> = BTreeMap::new();
    let mut document_depth = usize::MAX;
    for index in 0..files.listed.len() {
        let path = files.listed[index].path.clone();
        if is_unopened(&path) {
            gathered.other_files += 1;
            continue;
        }
        let kind = files.open(index).and_then(|mut stream| {
            let depth = path.matches('/').count();
            if plain_name(&path) == DOCUMENT_NAME && depth < document_depth {
                (gathered.document, document_depth) = (Some(from_json(&stream.text()?)?), depth);
                return Ok(None);
            }
            stream
                .kind()
                .map_or_else(|| refuse_if_expected(&stream, &path).map(|()| None), |kind| Ok(Some(kind)))
        });
        meter.check()?;
        match kind {
            Ok(Some(kind)) => {
                let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
                let key = if kind <= Kind::Poscar {
                    (folder.to_owned(), vasp_tag(&path))
                } else {
                    (path, "/".into())
                };
                runs.entry(key).or_default().push((kind, index));
            }
            Ok(None) => gathered.other_files += 1,
            Err(error) => gathered.outputs.push(named(&path, Err(error.to_string()))),
        }
    }
    runs.values_mut().for_each(|parts| parts.sort());
    Ok(runs.into_values().collect())
}

/// Says why a file is not read, if the user may think that it is: by its name, or as the output of another code.
fn refuse_if_expected(stream: &Stream, path: &str) -> Result<()> {
    foreign::refuse_output(&stream.head)?;
    if !promises_output(path) {
        return Ok(());
    }
    if stream.is_damaged() || stream.head.is_empty() {
        return Err(Error::invalid("", Fault::StoppedEarly.words()));
    }
    decode(&stream.head)?;
    Err(Error::invalid(
        "",
        "It does not start as its name suggests. Check that it is whole, and that an XYZ file has a Lattice.",
    ))
}

fn read_run(files: &mut Files, parts: &Parts) -> Vec<Output> {
    let (kind, index) = parts[0];
    let mut output = named(&files.listed[index].path, Ok(Vec::new()));
    if kind > Kind::Poscar {
        let frames =
            files.open(index).and_then(|stream| stream.read(|text| kind.read(text, &mut output.remarks)));
        return vec![Output { frames: frames.map_err(|error| error.to_string()), ..output }];
    }
    if vasp_tag(&output.file).is_empty() && !output.folder().is_empty() {
        output.name = output.folder().to_owned();
    }

    let [contcar, poscar] = [true, false].map(|is_final| {
        let is_wanted = |&&(kind, index): &&(Kind, usize)| {
            kind == Kind::Poscar && plain_name(&files.listed[index].path).contains("contcar") == is_final
        };
        parts.iter().find(is_wanted).map(|&(_, index)| index)
    });
    let (last, first) =
        (contcar.map(|index| read_poscar(files, index)), poscar.map(|index| read_poscar(files, index)));
    let input = first.clone().and_then(Result::ok);
    let calculation = match kind {
        Kind::Outcar | Kind::Vasprun => read_best_output(files, parts),
        _ => {
            let atoms = last.filter(|last| last.is_ok() || first.is_none()).or(first);
            let atoms = atoms.unwrap_or_else(|| {
                Err(Error::invalid("", "Its OSZICAR has no CONTCAR or POSCAR beside it. Add one."))
            });
            atoms.and_then(|atoms| match kind {
                Kind::Oszicar => files
                    .open(index)?
                    .read(|text| Ok(vec![oszicar::read(text, atoms)?]))
                    .map(|mut one| one.remove(0)),
                _ => Ok(Calculation::of(atoms)),
            })
        }
    };
    match (calculation, input) {
        (Ok(mut calculation), Some(input)) if kind == Kind::Oszicar => {
            calculation.initial = Some(input);
            vec![Output { frames: Ok(vec![calculation]), ..output }]
        }
        (Ok(calculation), Some(input)) if kind < Kind::Oszicar && is_stranger(&input, &calculation) => {
            let copied = Output { is_copied_in: true, ..named(&output.file, Ok(vec![calculation])) };
            vec![Output { frames: Ok(vec![Calculation::of(input)]), ..output }, copied]
        }
        (calculation, _) => vec![Output {
            frames: calculation.map(|one| vec![one]).map_err(|error| error.to_string()),
            ..output
        }],
    }
}

fn read_poscar(files: &mut Files, index: usize) -> Result<Snapshot> {
    poscar::read(&plain_punctuation(&files.open(index)?.text()?), &mut Vec::new()).and_then(snapshot_of)
}

/// The first of a run's OUTCAR and vasprun.xml that is whole; or else the first that can be read at all.
fn read_best_output(files: &mut Files, parts: &Parts) -> Result<Calculation> {
    let mut best = None;
    for &(kind, index) in parts.iter().filter(|(kind, _)| *kind < Kind::Oszicar) {
        let read = files.open(index).and_then(|stream| stream.read(|text| kind.read(text, &mut Vec::new())));
        match read.map(|mut one| one.remove(0)) {
            Ok(whole) if whole.fault != Some(Fault::StoppedEarly) => return Ok(whole),
            cut => best = best.filter(Result::is_ok).or(Some(cut)),
        }
    }
    best.unwrap_or_else(|| Err(Error::invalid("", Fault::StoppedEarly.words())))
}

/// An old POSCAR may name no species, so only its positions are compared.
fn is_stranger(input: &Snapshot, calculation: &Calculation) -> bool {
    let named_alike = Snapshot { species: calculation.atoms.species.clone(), ..input.clone() };
    let mut ends = [&calculation.atoms].into_iter().chain(&calculation.initial);
    input.positions.len() == calculation.atoms.positions.len()
        && ends.all(|end| end.furthest_from(&named_alike) > OTHER_ATOMS)
}

/// A folder's one structure that has no energy is the input of its one output, if they have the same atoms.
fn attach_inputs(outputs: &mut Vec<Output>) {
    let mut by_folder: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    outputs
        .iter()
        .enumerate()
        .for_each(|(index, output)| by_folder.entry(output.folder().to_owned()).or_default().push(index));
    let mut is_attached = vec![false; outputs.len()];
    for (input, result) in by_folder
        .values()
        .filter_map(|pair| pair[..].try_into().ok())
        .flat_map(|[a, b]: [usize; 2]| [(a, b), (b, a)])
    {
        let Ok([Calculation { atoms, energy: None, vibrations: None, .. }]) =
            outputs[input].frames.as_deref()
        else {
            continue;
        };
        let atoms = atoms.clone();
        let Output { frames: Ok(frames), is_copied_in: false, .. } = &mut outputs[result] else { continue };
        if let [calculation @ Calculation { energy: Some(_), .. }] = &mut frames[..]
            && calculation.atoms.composition() == atoms.composition()
        {
            calculation.initial = Some(atoms);
            is_attached[input] = true;
        }
    }
    let mut is_attached = is_attached.into_iter();
    outputs.retain(|_| is_attached.next() != Some(true));
}
