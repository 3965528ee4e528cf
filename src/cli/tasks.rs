//! What each command does with one problem.

use serde::Serialize;

use super::arguments::{Cells, Export, Task};
use super::inputs::Prepared;
use super::printer::Product;
use super::progress::Progress;
use super::{listings, run_table, strain_views, views};
use crate::document::Problem;
use crate::formats::export::{Exportable, Layout, export};
use crate::formats::json::document_text;
use crate::report::{Conditions, FrictionOptions, ReportOptions};
use crate::runs::SupercellOptions;
use crate::simulation::SimulationOptions;
use crate::simulation::run::Simulation;
use crate::solver::Solver;
use crate::solver::results::GreenRequest;
use crate::{Error, Result, Warning};

/// Runs a task, and adds the calculation's warnings to `warnings`.
pub(super) fn run(
    task: &Task,
    solver: &mut Solver,
    Prepared { problem, runs }: &Prepared,
    progress: &Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Product> {
    let json = task.common().output.json;
    let temperature = || {
        let first = problem.temperatures.first().copied();
        first.ok_or_else(|| {
            Error::invalid("temperatures", "The document has none. Give one with --temperature.")
        })
    };
    let mut shown = Shown { problem, json, warnings };
    Ok(match *task {
        Task::Solve { .. } if json => {
            let solution = solver.solve(problem)?;
            shown.plain(&solution, &solution.warnings, String::new)
        }
        Task::Solve { tensors, uncertainty, ref export, .. } => {
            let report = solver.report(problem, ReportOptions { uncertainty })?;
            let mut full = String::new();
            for &temperature in problem.temperatures.iter().filter(|_| tensors) {
                full += &views::tensors(&solver.tensors(problem, temperature)?, problem.defect.is_some());
            }
            shown.exportable(&report, export, || views::report(problem, &report) + &full)
        }
        Task::Analyze(_) => {
            let analysis = solver.analyze(problem)?;
            shown.plain(&analysis, &analysis.warnings, || listings::analysis(&analysis))
        }
        Task::Voids(_) if json => Product::object(&solver.voids(&problem.crystal)?),
        Task::Voids(_) => Product::Table(listings::voids(&solver.voids(&problem.crystal)?)),
        Task::Green { range, ref export, .. } => {
            let table = solver.green_function(problem, &GreenRequest { range, ..GreenRequest::default() })?;
            shown.exportable(&table, export, || views::green(&table))
        }
        Task::Onsager { solute_concentration, vacancy_concentration, .. } => {
            let conditions =
                Conditions { temperature: temperature()?, solute_concentration, vacancy_concentration };
            let matrix = solver.onsager_matrix(problem, conditions)?;
            shown.plain(&matrix, &matrix.warnings, || views::onsager(problem, &matrix))
        }
        Task::Sensitivity { ref export, .. } => {
            let ranking = solver.sensitivity(problem, temperature()?)?;
            shown.exportable(&ranking, export, || views::sensitivity(&ranking))
        }
        Task::Simulate { steps, seed, sites, .. } => {
            let options = SimulationOptions { temperature: None, seed, sites, steps };
            let simulated =
                Simulation::new(solver, problem, &options)?.run_reporting(steps, &mut progress.reporter())?;
            let exact = solver.tensors(problem, simulated.temperature)?;
            shown.plain(&simulated, &simulated.warnings, || views::simulation(&simulated, &exact))
        }
        Task::Elastodiffusion { full: true, .. } => {
            let response = solver.strain_response(problem)?;
            shown.plain(&response, &response.warnings, String::new)
        }
        Task::Elastodiffusion { ref export, .. } => {
            let response = solver.elastodiffusion(problem)?;
            shown.exportable(&response, export, || strain_views::elastodiffusion(&response))
        }
        Task::Volumes(_) => {
            let volumes = solver.volumes(problem)?;
            shown.plain(&volumes, &volumes.warnings, || strain_views::volumes(&volumes))
        }
        Task::Relaxation(_) => {
            let relaxation = solver.relaxation(problem, temperature()?)?;
            shown.plain(&relaxation, &relaxation.warnings, || strain_views::relaxation(&relaxation))
        }
        Task::Friction { frequency, concentration, ref direction, ref vibration, ref export, .. } => {
            let options = FrictionOptions {
                frequency,
                concentration,
                direction: direction.clone().map(|indices| indices.0),
                stress: vibration.as_ref().map(|own| own.rows(problem, "--vibration")).transpose()?,
            };
            let friction = solver.internal_friction(problem, &options)?;
            shown.exportable(&friction, export, || strain_views::friction(&friction))
        }
        Task::Worksheet { dipoles: true, .. } => {
            Product::File(solver.worksheet_with_dipoles(problem)?, "csv")
        }
        Task::Worksheet { .. } => Product::File(solver.worksheet(problem)?, "csv"),
        Task::Supercells { ref cells, ref common } => {
            let Cells { atoms, images, format, missing, ref only } = *cells;
            let only = only.clone().or(runs.as_ref().map(|runs| runs.missing.clone()));
            let options =
                SupercellOptions { atoms, images, solute: common.solute.clone(), format, missing, only };
            let as_flag = |refusal: Error| match ["atoms", "images", "solute", "only"]
                .contains(&refusal.path.as_str())
            {
                true => Error { path: format!("--{}", refusal.path), ..refusal },
                false => refusal,
            };
            let written = solver.supercells(problem, &options).map_err(as_flag)?;
            shown.warnings.extend_from_slice(&written.warnings);
            if json { Product::object(&written) } else { Product::Folder(written.files) }
        }
        Task::Runs(_) => {
            let read = runs.as_ref().ok_or_else(|| {
                Error::invalid("", "There are no runs among the inputs. Name their folder or zip.")
            })?;
            shown.plain(read, &[], || run_table::text(read))
        }
        Task::Document(_) => {
            solver.analyze(problem)?;
            Product::File(document_text(problem), "json")
        }
    })
}

/// Puts a result in the form that was asked for.
struct Shown<'a> {
    problem: &'a Problem,
    json: bool,
    warnings: &'a mut Vec<Warning>,
}

impl Shown<'_> {
    fn plain(
        &mut self,
        result: &impl Serialize,
        warnings: &[Warning],
        view: impl FnOnce() -> String,
    ) -> Product {
        self.warnings.extend_from_slice(warnings);
        if self.json {
            Product::object(result)
        } else {
            Product::Table(views::heading(self.problem) + &view())
        }
    }

    fn exportable(
        &mut self,
        result: &impl Exportable,
        wanted: &Export,
        view: impl FnOnce() -> String,
    ) -> Product {
        let Some(format) = wanted.format else { return self.plain(result, result.warnings(), view) };
        self.warnings.extend_from_slice(result.warnings());
        let text = export(self.problem, result, format);
        match format {
            Layout::Csv | Layout::PlainCsv => Product::File(text, "csv"),
            Layout::Json => Product::Object(text.trim_end().into()),
        }
    }
}
