//! The `latticewalk` program: it reads files, calls the library and prints.

mod arguments;
mod inputs;
mod layout;
mod listings;
mod printer;
mod progress;
mod run_table;
mod strain_options;
mod strain_views;
mod tasks;
mod views;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command, Output, Task};
use clap::Parser;
use inputs::{Base, Inputs, Source, output_at, read_bytes};
use printer::{Printer, Product, name_of};
use progress::Progress;

use crate::formats::{StructureFile, problem_schema};
use crate::solver::Solver;
use crate::{Result, presets};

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
        let structure = output_at(path)
            .unwrap_or_else(|| StructureFile::read(&read_bytes(path, &progress)?, &path.to_string_lossy()));
        let warnings = structure.as_ref().map(|structure| structure.warnings.clone()).unwrap_or_default();
        let product = structure.map(|structure| match output.json {
            true => Product::object(&structure),
            false => Product::Table(
                listings::crystal(&structure.crystal)
                    + &structure.energy.map_or(String::new(), |energy| format!("\nEnergy: {energy} eV\n")),
            ),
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
    let run = |printer: &mut Printer,
               solver: &mut Solver,
               paths: &[&Path],
               base: &Base,
               source: Result<Option<&Source>>| {
        let mut warnings = Vec::new();
        let needs_network = !matches!(task, Task::Analyze(_) | Task::Voids(_));
        let prepared =
            source.and_then(|source| base.prepare(solver, common, source, needs_network, &mut warnings));
        let runs = prepared
            .as_ref()
            .ok()
            .and_then(|own| own.runs.as_ref())
            .filter(|_| !matches!(task, Task::Runs(_)));
        runs.into_iter().for_each(|runs| printer.tell(&run_table::text(runs)));
        let product =
            prepared.and_then(|prepared| tasks::run(task, solver, &prepared, &progress, &mut warnings));
        printer.deliver(paths, product, &warnings);
    };
    for (path, source) in energies.iter().filter(|_| bases.is_empty()) {
        let source = source.as_ref().map_err(Clone::clone);
        match source.clone().and_then(|source| Base::of(&mut solver, source)) {
            Ok(base) => run(&mut printer, &mut solver, &[path], &base, source.map(Some)),
            Err(error) => printer.deliver(&[path], Err(error), &[]),
        }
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
            run(&mut printer, &mut solver, &paths, base, sheet.map_err(Clone::clone));
        }
    }
    printer.exit_code()
}
