//! From the paths and options of a command to its problems.

use std::io::Read;
use std::path::Path;

use super::arguments::Common;
use super::progress::Progress;
use super::strain_options::set_strain;
use crate::document::lists::Numbers;
use crate::document::{Problem, lists};
use crate::editing::credit::mark_if_modified;
use crate::editing::network::{self, NetworkOptions, choose_network};
use crate::editing::tolerance::settle_tolerance;
use crate::formats::open::{Content, Energies, title_of};
use crate::formats::text::check_size;
use crate::limits::FILE_BYTES;
use crate::mechanisms::{Mechanism, MechanismOptions};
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
    pub energies: Vec<(&'a Path, Result<Energies>)>,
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

/// A file, or else the preset of that name.
fn content(path: &Path, progress: &Progress) -> Result<Content> {
    let name = path.to_string_lossy();
    progress.begin(&format!("reading {name}"), 0, 1);
    if let Some(problem) = (!path.is_file()).then(|| presets::problem(&name).ok()).flatten() {
        return Ok(Content::Document(Box::new(problem)));
    }
    if !path.exists() && name != "-" {
        return Err(Error::invalid(
            "",
            "There is no such file or preset. Check the path, or see `latticewalk presets`.",
        ));
    }
    Content::read(&read_bytes(path, progress)?, &name)
}

impl<'a> Inputs<'a> {
    /// A worksheet among the inputs counts as `--energies`, so that `--energies *.csv` works.
    pub fn read(common: &'a Common, progress: &Progress) -> Self {
        let only_energies = |path: &'a Path| match content(path, progress)? {
            Content::Energies(energies) => Ok(energies),
            _ => Err(Error::invalid(
                "",
                "The file is no worksheet or tag dictionary. Pass it without --energies.",
            )),
        };
        let mut energies: Vec<_> =
            common.energies.iter().map(|path| (path.as_path(), only_energies(path))).collect();
        let mut bases = Vec::new();
        for path in common.inputs.iter().map(|path| path.as_path()) {
            match content(path, progress) {
                Ok(Content::Energies(sheet)) => energies.push((path, Ok(sheet))),
                Ok(Content::Document(problem)) => {
                    bases.push((path, Ok(Base { problem: *problem, bare: false, warnings: Vec::new() })));
                }
                Ok(Content::Structure(structure)) => {
                    let title = title_of(&path.to_string_lossy());
                    let problem = Problem { title, ..network::without_network(structure.crystal) };
                    bases.push((path, Ok(Base { problem, bare: true, warnings: structure.warnings })));
                }
                Err(error) => bases.push((path, Err(error))),
            }
        }
        Self { bases, energies }
    }
}

impl Base {
    /// The problem with the options and energies put in. A compound is left without a network only if that is allowed.
    pub fn prepare(
        &self,
        solver: &mut Solver,
        common: &Common,
        energies: Option<&Energies>,
        needs_network: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Problem> {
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
        let chosen = options != NetworkOptions::default();
        if let Some(energies) = energies {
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
        } else if needs_network || chosen {
            let message =
                format!("The crystal has the species {}. Choose one with --species.", listed(&species));
            return Err(Error::invalid("network.species", message));
        }
        if chosen {
            mark_if_modified(solver, &self.problem, &mut problem);
        }
        set_strain(&mut problem, common)?;
        Ok(problem)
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
