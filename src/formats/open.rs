//! Any file that a user may bring, told apart by its content.

use serde::Serialize;
use serde_json::{Map, Value};

use super::energies::{tags, workbook, worksheet_in};
use super::structure::{self, StructureFile, StructureFileFormat};
use super::text::{decode, plain_punctuation, without_folders};
use super::{export, gzip, json};
use crate::document::{Problem, from_json};
use crate::editing::credit::mark_if_modified;
use crate::editing::network::{NetworkOptions, problem_from_crystal};
use crate::editing::tolerance::settle_tolerance;
use crate::solver::Solver;
use crate::{Error, Result, Warning};

/// What a file turned out to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    /// A problem document, or exported results with their problem.
    Document,
    /// A crystal.
    Structure,
    /// A worksheet or a tag dictionary.
    Energies,
}

/// The problem that a file leads to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Opened {
    /// What the file held.
    pub kind: FileKind,
    /// The document; or a tracer on the structure; or the current problem with the energies.
    pub problem: Problem,
    /// What was assumed in reading it.
    pub warnings: Vec<Warning>,
}

/// A file, read as far as it can be on its own.
pub(crate) enum Content {
    Document(Box<Problem>),
    Structure(StructureFile),
    Energies(Energies),
}

pub(crate) enum Energies {
    /// With what there is to say of the workbook that it came in.
    Worksheet(String, Option<Warning>),
    Tags(Map<String, Value>),
}

impl Solver {
    /// Opens a document, a structure, a worksheet or a tag dictionary, gzipped or not. Energies are put into a copy of
    /// `current`.
    ///
    /// # Errors
    /// Those of the file's reader, with a line or a path; `invalid` for energies without a current problem.
    pub fn open_file(&mut self, bytes: &[u8], file_name: &str, current: Option<&Problem>) -> Result<Opened> {
        match Content::read(bytes, file_name)? {
            Content::Document(problem) => {
                Ok(Opened { kind: FileKind::Document, problem: *problem, warnings: Vec::new() })
            }
            Content::Structure(StructureFile { mut crystal, mut warnings, .. }) => {
                warnings.extend(settle_tolerance(self, &mut crystal));
                let problem = problem_from_crystal(self, crystal, &NetworkOptions::default())?;
                Ok(Opened {
                    kind: FileKind::Structure,
                    problem: Problem { title: title_of(file_name), ..problem },
                    warnings,
                })
            }
            Content::Energies(energies) => {
                let current = current.ok_or_else(|| {
                    Error::invalid("", "The file holds energies alone. Open their crystal first.")
                })?;
                let mut warnings = Vec::new();
                let problem = energies.apply(self, current, &mut warnings)?;
                Ok(Opened { kind: FileKind::Energies, problem, warnings })
            }
        }
    }
}

/// The file's name without its folders, if it has one.
pub(crate) fn title_of(file_name: &str) -> Option<String> {
    Some(without_folders(file_name)).filter(|name| !name.is_empty()).map(str::to_owned)
}

impl Content {
    pub fn read(bytes: &[u8], file_name: &str) -> Result<Self> {
        if let Some(of_output) = StructureFile::of_output(bytes) {
            return of_output.map(Self::Structure);
        }
        let bytes = gzip::unpacked(bytes)?;
        if workbook::recognises(&bytes) {
            let (text, warning) = workbook::text(&bytes)?;
            return Ok(Self::Energies(Energies::Worksheet(text, warning)));
        }
        let text = decode(&bytes)?;
        if let Some(json) = export::embedded_problem(&text) {
            return document(&json).map_err(|error| Error { line: None, ..error });
        }
        if worksheet_in::recognises(&text) {
            return Ok(Self::Energies(Energies::Worksheet(text, None)));
        }
        let format = structure::format_of(&text, file_name);
        // A script's variables may look like another program's settings.
        let may_be_python = match format {
            Ok(format) => matches!(format, None | Some(StructureFileFormat::Pymatgen)),
            Err(_) => !json::recognises(&text),
        };
        if may_be_python && tags::recognises(&text) {
            return tags::dictionary(&text).map(|tags| Self::Energies(Energies::Tags(tags)));
        }
        match format? {
            Some(StructureFileFormat::Pymatgen) => Self::of_json(&text),
            Some(format) => StructureFile::read_as(format, &text).map(Self::Structure),
            // The worksheet's reader says what a sheet lacks.
            None if [".csv", ".tsv"].iter().any(|end| file_name.to_ascii_lowercase().ends_with(end)) => {
                Ok(Self::Energies(Energies::Worksheet(text, None)))
            }
            None => {
                let message = format!(
                    "The file is in no known format. Give a problem document, a worksheet with its header row, or {}.",
                    structure::FORMATS
                );
                Err(Error::invalid("", message))
            }
        }
    }

    fn of_json(text: &str) -> Result<Self> {
        let json = json::parse(text)?;
        if json.get("problem").is_some_and(Value::is_object) {
            document(&json["problem"].to_string()).map_err(|error| Error { line: None, ..error })
        } else if json.get("crystal").is_none() && structure::is_in_json(&json) {
            StructureFile::of_json(&json).map(Self::Structure)
        } else {
            // The text is read again for the sake of line numbers and repeated fields.
            document(text).or_else(|error| document(&plain_punctuation(text)).map_err(|_| error))
        }
    }
}

fn document(text: &str) -> Result<Content> {
    from_json(text).map(|problem| Content::Document(Box::new(problem)))
}

impl Energies {
    pub fn apply(
        &self,
        solver: &mut Solver,
        problem: &Problem,
        warnings: &mut Vec<Warning>,
    ) -> Result<Problem> {
        let mut filled = match self {
            Self::Worksheet(text, of_workbook) => {
                warnings.extend(of_workbook.clone());
                worksheet_in::apply(solver, problem, text, warnings)
            }
            Self::Tags(_) if problem.defect.is_some() => Err(Error::invalid(
                "defect",
                "These tags are for a vacancy on a network. Read them into the bare crystal.",
            )),
            Self::Tags(dictionary) => tags::apply(solver, problem, dictionary, warnings),
        }?;
        mark_if_modified(solver, problem, &mut filled);
        Ok(filled)
    }
}
