//! The folder of runs that a DFT code is to make.

mod cells;
mod readme;

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::json::document_text;
use crate::crystal::elements::element_of_name;
use crate::document::Problem;
use crate::editing::credit::mark_if_modified;
use crate::editing::solute::rename_solute;
use crate::runs::planning::{Planned, plan};
use crate::runs::{SupercellOptions, Supercells, TextFile};
use crate::solver::Solver;
use crate::wording::{listed, quoted};
use crate::{Error, Result, Warning};

/// Of the document that is written beside the cells, and looked for among finished runs.
pub(crate) const DOCUMENT_NAME: &str = "problem.json";
/// Stands for a solute whose element is not known, as in ASE.
const UNKNOWN_SOLUTE: &str = "X";

impl Solver {
    /// The files of a folder with a cell to relax for each class of state, and a band for each class of jump.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], or with the option at fault; `unsupported` for a two-dimensional crystal.
    pub fn supercells(&mut self, problem: &Problem, options: &SupercellOptions) -> Result<Supercells> {
        let mut warnings = Vec::new();
        let solute = self.solute_element(problem, options, &mut warnings)?;
        let mut document = problem.clone();
        if let Some(element) = solute.filter(|_| options.solute.is_some()) {
            warnings.extend(rename_solute(&mut document, element));
            mark_if_modified(self, problem, &mut document);
        }
        let plan = plan(self, &document, options, solute.is_some())?;
        warnings.extend(plan.warnings.iter().cloned());
        let elements = elements(&plan.species, &mut warnings);

        let mut files = vec![
            TextFile {
                path: "README.md".into(),
                text: readme::text(&document, &plan, options.format, &warnings),
            },
            TextFile { path: DOCUMENT_NAME.into(), text: document_text(&document) },
        ];
        let writer = cells::Writer {
            supercell: &plan.supercell.lattice,
            elements: &elements,
            solute: solute.unwrap_or_default(),
        };
        for Planned { folder, cells, .. } in &plan.runs {
            for (index, atoms) in cells.iter().enumerate() {
                let place = if folder.is_band() {
                    format!("{}/{index:02}", folder.name)
                } else {
                    folder.name.clone()
                };
                let path = format!("{place}/{}", options.format.file_name());
                files.push(TextFile { path, text: writer.text(options.format, &place, atoms) });
            }
        }
        Ok(Supercells { files, warnings })
    }

    /// `None` if the cells are to have no solute.
    fn solute_element(
        &mut self,
        problem: &Problem,
        options: &SupercellOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<&'static str>> {
        let geometry = self.kept.geometry(problem)?;
        let is_new = |element: &&str| {
            !geometry.species_names().iter().any(|name| element_of_name(name) == Some(element))
        };
        let Some(asked) = &options.solute else {
            let Some(solute) = problem.solute.as_ref().filter(|_| geometry.alloy.species.is_some()) else {
                return Ok(None);
            };
            let named = solute.name.as_deref().and_then(element_of_name).filter(is_new);
            let has_entries =
                crate::document::lists::all(problem).any(|entry| entry.kind.role().is_of_solute());
            if named.is_none() && (has_entries || solute.name.is_some()) {
                let message = format!(
                    "The solute's element is not known, so it is written as {UNKNOWN_SOLUTE}. Name it."
                );
                warnings.push(Warning::new("solute", message));
                return Ok(Some(UNKNOWN_SOLUTE));
            }
            return Ok(named);
        };
        let message = match element_of_name(asked.trim())
            .or((asked == UNKNOWN_SOLUTE).then_some(UNKNOWN_SOLUTE))
        {
            None => format!("{} is no element. Give a symbol such as Ag.", quoted(asked)),
            Some(element) if !is_new(&element) => {
                format!(
                    "The crystal or the defect has {element} already, so a run could not tell the solute apart. Leave it out."
                )
            }
            Some(_) if geometry.alloy.species.is_none() => {
                let message =
                    "The defect moves no one species of the host. Say which the solute stands in for.";
                return Err(Error::invalid("solute.replaces", message));
            }
            element => return Ok(element),
        };
        Err(Error::invalid("solute", message))
    }
}

/// What each species is called in a cell. A name that is no element keeps only what cannot break a file.
fn elements(species: &[String], warnings: &mut Vec<Warning>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut others = Vec::new();
    for name in species {
        let plain = || {
            name.chars()
                .filter(|c| c.is_ascii_alphanumeric() || *c == '_')
                .skip_while(|c| !c.is_ascii_alphabetic())
                .take(12)
                .collect()
        };
        let mut own: String = element_of_name(name).map_or_else(plain, str::to_owned);
        if own.is_empty() || names.contains(&own) {
            own = format!("{}_x{}", if own.is_empty() { "X" } else { &own }, names.len());
        }
        others.extend(element_of_name(&own).is_none().then(|| quoted(&own)));
        names.push(own);
    }
    if !others.is_empty() {
        let message = format!(
            "These species are no elements, so a DFT code will not know them: {}. Name their elements.",
            listed(&others)
        );
        warnings.push(Warning::new("crystal.sites", message));
    }
    names
}

/// A zip of some files, as of [`Supercells`].
///
/// # Errors
/// `invalid` for a path that is repeated, or that would lead out of the folder in which the zip is unpacked.
pub fn zip_files(files: &[TextFile]) -> Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (index, TextFile { path, text }) in files.iter().enumerate() {
        let stays_inside = path.len() < 1024
            && path.split('/').all(|part| !["", ".", ".."].contains(&part) && !part.contains(['\\', ':']));
        let is_written = stays_inside
            && zip.start_file(path, SimpleFileOptions::DEFAULT).is_ok()
            && zip.write_all(text.as_bytes()).is_ok();
        if !is_written {
            return Err(Error::invalid(
                format!("[{index}].path"),
                "Give each file a relative path of its own, with `/` between the parts.",
            ));
        }
    }
    zip.finish()
        .map(Cursor::into_inner)
        .map_err(|_| Error::too_large("", "The files are too large for a zip. Pass fewer."))
}
