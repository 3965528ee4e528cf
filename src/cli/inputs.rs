//! From the paths and options of a command to its problems.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use zip::ZipArchive;

use super::arguments::Common;
use super::progress::Progress;
use super::strain_options::set_strain;
use crate::crystal::elements::element_of_name;
use crate::document::lists::Numbers;
use crate::document::{Problem, lists};
use crate::editing::credit::mark_if_modified;
use crate::editing::network::{self, NetworkOptions, choose_network};
use crate::editing::solute::rename_solute;
use crate::editing::tolerance::settle_tolerance;
use crate::formats::StructureFile;
use crate::formats::energies::workbook;
use crate::formats::open::{Content, Energies, title_of};
use crate::formats::runs::folder::files_at;
use crate::formats::runs::{Gathered, gather};
use crate::formats::text::check_size;
use crate::limits::FILE_BYTES;
use crate::mechanisms::{Mechanism, MechanismOptions};
use crate::runs::{RunsRead, bare_crystal};
use crate::solver::Solver;
use crate::wording::listed;
use crate::{Error, Result, Warning, presets};

/// A problem as its file gave it.
pub(super) struct Base {
    problem: Problem,
    /// Whether it is a bare structure, whose network is still to be chosen.
    bare: bool,
    warnings: Vec<Warning>,
}

/// The paths of a command, read and sorted by what they hold.
pub(super) struct Inputs<'a> {
    /// With the files that could not be read.
    pub bases: Vec<(&'a Path, Result<Base>)>,
    pub energies: Vec<(&'a Path, Result<Source>)>,
}

/// What a problem's energies come from.
pub(super) enum Source {
    Sheet(Energies),
    Runs(Box<Gathered>),
}

/// What one path holds.
enum Input {
    Base(Box<Base>),
    Energies(Source),
}

/// A problem with everything put in.
pub(super) struct Prepared {
    pub problem: Problem,
    /// If its energies come from DFT runs, how those were read.
    pub runs: Option<RunsRead>,
}

pub(super) fn read_bytes(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let done = if path == Path::new("-") {
        // It may be typed, or come from another run that has a bar of its own.
        progress.aside(|| read(&mut std::io::stdin()))
    } else {
        check_size(std::fs::metadata(path).map_or(0, |facts| facts.len()))?;
        std::fs::File::open(path).and_then(|mut file| read(&mut file))
    };
    done.map_err(|error| {
        Error::invalid("", format!("The file cannot be read: {}. Check its path.", error.kind()))
    })?;
    Ok(bytes)
}

/// The last step of a DFT code's output, which is streamed; `None` for any other file.
pub(super) fn output_at(path: &Path) -> Option<Result<StructureFile>> {
    StructureFile::of_output(path.is_file().then(|| File::open(path).ok())??)
}

/// Whether a path is a folder, or a zip other than a workbook.
fn holds_runs(path: &Path) -> bool {
    let is_archive =
        |file: File| ZipArchive::new(file).is_ok_and(|zip| zip.index_for_name(workbook::MAIN_PART).is_none());
    let is_called_zip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
    let starts_as_zip = |mut file: File| {
        let mut start = [0; 2];
        file.read_exact(&mut start).is_ok() && &start == b"PK" && is_archive(file)
    };
    path.is_dir() || (path.is_file() && (is_called_zip || File::open(path).is_ok_and(starts_as_zip)))
}

/// A file, a folder of runs, or else the preset of that name. `is_energies` if it came with --energies.
fn input(path: &Path, is_energies: bool, progress: &Progress) -> Result<Input> {
    let name = path.to_string_lossy();
    progress.begin(&format!("reading {name}"), 0, 1);
    let base = |problem, bare, warnings| Ok(Input::Base(Box::new(Base { problem, bare, warnings })));
    if let Some(problem) = (!path.is_file() && !is_energies).then(|| presets::problem(&name).ok()).flatten() {
        return base(problem, false, Vec::new());
    }
    if !path.exists() && name != "-" {
        return Err(Error::invalid(
            "",
            "There is no such file or preset. Check the path, or see `latticewalk presets`.",
        ));
    }
    let runs =
        || Ok(Input::Energies(Source::Runs(Box::new(gather(&files_at(path)?, &mut progress.reporter())?))));
    if holds_runs(path) {
        return runs();
    }
    let content = match output_at(path) {
        Some(structure) => Content::Structure(structure?),
        None => Content::read(&read_bytes(path, progress)?, &name)?,
    };
    match content {
        Content::Energies(sheet) => Ok(Input::Energies(Source::Sheet(sheet))),
        // One file may hold a band.
        Content::Structure(structure) if is_energies && structure.energy.is_some() && path.is_file() => {
            runs()
        }
        Content::Structure(structure) => base(
            Problem { title: title_of(&name), ..network::without_network(structure.crystal) },
            true,
            structure.warnings,
        ),
        Content::Document(problem) => base(*problem, false, Vec::new()),
    }
}

impl<'a> Inputs<'a> {
    /// A worksheet or a folder among the inputs counts as `--energies`, so that `--energies *.csv` works.
    pub fn read(common: &'a Common, progress: &Progress) -> Self {
        let only_energies = |path: &'a Path| match input(path, true, progress)? {
            Input::Energies(energies) => Ok(energies),
            Input::Base(_) => Err(Error::invalid(
                "",
                "The file is no worksheet or tag dictionary, and no folder of runs. Pass it without --energies.",
            )),
        };
        let mut energies: Vec<_> =
            common.energies.iter().map(|path| (path.as_path(), only_energies(path))).collect();
        let mut bases = Vec::new();
        for path in common.inputs.iter().map(|path| path.as_path()) {
            match input(path, false, progress) {
                Ok(Input::Energies(source)) => energies.push((path, Ok(source))),
                Ok(Input::Base(base)) => bases.push((path, Ok(*base))),
                Err(error) => bases.push((path, Err(error))),
            }
        }
        Self { bases, energies }
    }
}

impl Base {
    /// The problem of energies that come with none. Only runs have one: the document among them, or the crystal of their perfect cell.
    pub fn of(solver: &mut Solver, source: &Source) -> Result<Self> {
        let Source::Runs(runs) = source else {
            return Err(Error::invalid(
                "",
                "The file holds energies alone. Name their structure or document too.",
            ));
        };
        let problem = runs.document.clone().map_or_else(|| bare_crystal(solver, &runs.outputs), Ok)?;
        Ok(Self { problem, bare: false, warnings: Vec::new() })
    }

    /// The problem with the options and energies put in. A compound is left without a network only if that is allowed.
    pub fn prepare(
        &self,
        solver: &mut Solver,
        common: &Common,
        energies: Option<&Source>,
        needs_network: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Prepared> {
        warnings.extend(self.warnings.iter().cloned());
        let mut problem = self.problem.clone();
        problem.crystal.tolerance = common.tolerance.or(problem.crystal.tolerance);
        if self.bare {
            warnings.extend(settle_tolerance(solver, &mut problem.crystal));
        }
        problem.accuracy = common.accuracy.or(problem.accuracy);
        if let Some(temperatures) = &common.temperatures {
            problem.temperatures.clone_from(&temperatures.0);
        }

        let mut options =
            NetworkOptions { species: common.species.clone(), cutoff: common.cutoff, shells: common.shells };
        match common.mechanism {
            Some(Mechanism::Vacancy)
                if problem.defect.is_none() && common.at.is_empty() && common.axis.is_none() => {}
            Some(kind) => {
                problem = with_mechanism(solver, &problem, kind, common, warnings)?;
                options = NetworkOptions { shells: common.shells, ..NetworkOptions::default() };
            }
            None => {}
        }
        if let Some(element) = &common.solute {
            warnings.extend(rename_solute(&mut problem, element_of_name(element).unwrap_or(element)));
        }
        let chosen = options != NetworkOptions::default();
        if let Some(Source::Sheet(energies)) = energies {
            problem = energies.apply(solver, &problem, warnings)?;
            let found = problem.network.as_ref().map(|network| &network.species);
            if let Some((found, wanted)) =
                found.zip(options.species.as_ref()).filter(|(a, b)| !a.eq_ignore_ascii_case(b))
            {
                let message =
                    format!("The energies are for the sites of {found}, not {wanted}. Leave out --species.");
                return Err(Error::invalid("network.species", message));
            }
        }
        if common.replaces.is_some() || common.solute_range.is_some() {
            set_solute(&mut problem, common);
        }
        let mut species: Vec<_> = problem.crystal.sites.iter().map(|site| site.species.clone()).collect();
        species.sort();
        species.dedup();
        if problem.names_defect() || options.species.is_some() || species.len() == 1 {
            if chosen || (self.bare && !problem.names_defect()) {
                warnings.extend(choose_network(solver, &mut problem, &options)?);
            }
        } else if (needs_network && !matches!(energies, Some(Source::Runs(_)))) || chosen {
            let message =
                format!("The crystal has the species {}. Choose one with --species.", listed(&species));
            return Err(Error::invalid("network.species", message));
        }
        if chosen || common.solute.is_some() {
            mark_if_modified(solver, &self.problem, &mut problem);
        }
        // Runs are read last, so that what they lack is counted in the range that the options give.
        let mut runs = None;
        if let Some(Source::Runs(gathered)) = energies {
            let read = gathered.fill(solver, Some(&problem))?;
            warnings.extend(read.warnings.iter().cloned());
            (problem, runs) = (read.problem.clone(), Some(read));
        }
        set_strain(&mut problem, common)?;
        Ok(Prepared { problem, runs })
    }
}

/// The crystal of a problem with another defect, at the same temperatures.
fn with_mechanism(
    solver: &mut Solver,
    problem: &Problem,
    kind: Mechanism,
    common: &Common,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let options = MechanismOptions {
        kind,
        species: common.species.clone(),
        replaces: common.replaces.clone(),
        at: common.at.clone(),
        axis: common.axis.clone().map(|indices| indices.0),
        cutoff: common.cutoff,
        range: common.solute_range,
    };
    let written = solver.mechanism(&problem.crystal, &options).map_err(|refusal| {
        let flag = match refusal.path.split('[').next().unwrap_or("") {
            "kind" => "mechanism",
            "range" => "solute-range",
            name @ ("species" | "replaces" | "at" | "axis" | "cutoff") => name,
            _ => return refusal,
        };
        Error { path: format!("--{flag}"), ..refusal }
    })?;
    if lists::all(problem).any(|entry| entry.numbers != Numbers::default()) {
        warnings.push(Warning::new(
            "--mechanism",
            "Only the crystal is kept of this document, and none of its energies.",
        ));
    }
    Ok(Problem {
        title: problem.title.clone().filter(|_| !problem.names_defect()),
        temperatures: if problem.temperatures.is_empty() {
            written.temperatures.clone()
        } else {
            problem.temperatures.clone()
        },
        accuracy: problem.accuracy,
        elastic_constants: problem.elastic_constants.clone(),
        version: if problem.elastic_constants.is_some() { 2 } else { written.version },
        ..written
    })
}

/// A mechanism has set the species already, in the crystal's own spelling.
fn set_solute(problem: &mut Problem, common: &Common) {
    problem.version = problem.version.max(2);
    let solute = problem.solute.get_or_insert_default();
    solute.range = common.solute_range.or(solute.range);
    if common.mechanism.is_none_or(|kind| kind == Mechanism::Vacancy) {
        solute.replaces = common.replaces.clone().or(solute.replaces.take());
    }
}
