//! The `latticewalk` program: it reads files, calls the library and prints.

mod arguments;
mod inputs;
mod layout;
mod listings;
mod printer;
mod progress;
mod strain_options;
mod strain_views;
mod tasks;
mod views;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command, Output, Task};
use clap::Parser;
use inputs::{Inputs, read_bytes};
use printer::{Printer, Product, name_of};
use progress::Progress;

use crate::formats::{StructureFile, problem_schema};
use crate::solver::Solver;
use crate::{Error, presets};

/// Runs the program on its arguments. It exits with 1 if any input was refused, and with 2 for bad arguments.
pub fn run() -> ExitCode {
    match Arguments::parse().command {
        Command::OnProblems(task) => run_on_problems(&task),
        Command::Read { files, output } => read(&files, &output),
        Command::Presets { json: true } => print(Product::object(&presets::all())),
        Command::Presets { json: false } => print(Product::Table(listings::presets(&presets::all()))),
        Command::Schema => print(Product::File(problem_schema(), "json")),
    }
}

fn print(product: Product) -> ExitCode {
    let output = Output::default();
    let progress = Progress::start();
    let mut printer = Printer::new(&output, &progress, false);
    printer.deliver(&[], Ok(product), &[]);
    printer.exit_code()
}

fn read(files: &[PathBuf], output: &Output) -> ExitCode {
    let progress = Progress::start();
    let mut printer = Printer::new(output, &progress, files.len() > 1);
    for (index, path) in files.iter().enumerate() {
        progress.begin(&name_of(&[path]), index, files.len());
        let structure = read_bytes(path, &progress)
            .and_then(|bytes| StructureFile::read(&bytes, &path.to_string_lossy()));
        let warnings = structure.as_ref().map(|structure| structure.warnings.clone()).unwrap_or_default();
        let product = structure.map(|structure| match output.json {
            true => Product::object(&structure),
            false => Product::Table(listings::crystal(&structure.crystal)),
        });
        printer.deliver(&[path], product, &warnings);
    }
    printer.exit_code()
}

/// Runs the task on each problem with each file of energies. One solver serves all, so they share its geometry.
fn run_on_problems(task: &Task) -> ExitCode {
    let common = task.common();
    let progress = Progress::start();
    let Inputs { bases, energies } = Inputs::read(common, &progress);
    let mut printer = Printer::new(&common.output, &progress, bases.len() > 1 || energies.len() > 1);
    let mut solver = Solver::new();
    solver.on_progress(progress.reporter());
    if bases.is_empty() {
        let error =
            Error::invalid("", "The file holds energies alone. Name their structure or document too.");
        energies.iter().for_each(|(path, _)| printer.deliver(&[path], Err(error.clone()), &[]));
    }
    let mut sheets: Vec<_> =
        energies.iter().map(|(path, sheet)| (Some(*path), sheet.as_ref().map(Some))).collect();
    if sheets.is_empty() {
        sheets.push((None, Ok(None)));
    }
    for (base_index, (path, base)) in bases.iter().enumerate() {
        let base = match base {
            Ok(base) => base,
            Err(error) => {
                printer.deliver(&[path], Err(error.clone()), &[]);
                continue;
            }
        };
        for (sheet_index, &(sheet_path, sheet)) in sheets.iter().enumerate() {
            let paths: Vec<&Path> = [*path].into_iter().chain(sheet_path).collect();
            progress.begin(
                &name_of(&paths),
                base_index * sheets.len() + sheet_index,
                bases.len() * sheets.len(),
            );
            let mut warnings = Vec::new();
            let needs_network = !matches!(task, Task::Analyze(_) | Task::Voids(_));
            let product = (sheet.map_err(Clone::clone))
                .and_then(|sheet| base.prepare(&mut solver, common, sheet, needs_network, &mut warnings))
                .and_then(|problem| tasks::run(task, &mut solver, &problem, &progress, &mut warnings));
            printer.deliver(&paths, product, &warnings);
        }
    }
    printer.exit_code()
}
