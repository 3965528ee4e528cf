//! Sends each result to standard output or a file, and each warning and refusal to standard error.

use std::collections::HashSet;
use std::fs::{File, create_dir_all};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};
use std::process::ExitCode;

use serde::Serialize;

use super::arguments::Output;
use super::progress::Progress;
use crate::runs::TextFile;
use crate::{Error, Result, Warning};

/// What a command made of one input.
pub(super) enum Product {
    /// For people.
    Table(String),
    /// One JSON object, on one line.
    Object(String),
    /// A whole file, with its extension.
    File(String, &'static str),
    /// Files with their own paths, which can only be written.
    Folder(Vec<TextFile>),
}

impl Product {
    pub fn object(value: &impl Serialize) -> Self {
        Self::Object(serde_json::to_string(value).unwrap_or_default())
    }
}

pub(super) struct Printer<'a> {
    output: &'a Output,
    progress: &'a Progress,
    /// Whether the results need their inputs' names to be told apart.
    several: bool,
    printed: usize,
    written: HashSet<String>,
    failed: bool,
}

impl<'a> Printer<'a> {
    pub fn new(output: &'a Output, progress: &'a Progress, several: bool) -> Self {
        Self { output, progress, several, printed: 0, written: HashSet::new(), failed: false }
    }

    /// `paths` made the result, and name it.
    pub fn deliver(&mut self, paths: &[&Path], result: Result<Product>, warnings: &[Warning]) {
        self.progress.aside(|| self.send(paths, result, warnings));
    }

    fn send(&mut self, paths: &[&Path], result: Result<Product>, warnings: &[Warning]) {
        let name = name_of(paths);
        let mut seen = HashSet::new();
        for warning in warnings.iter().map(ToString::to_string).filter(|warning| seen.insert(warning.clone()))
        {
            complain(&format!("warning: {name}: {warning}"));
        }
        let sent = result.and_then(|product| match &self.output.folder {
            Some(folder) => self.write(folder, paths, product),
            None => self.print(&name, product),
        });
        if let Err(error) = sent {
            self.failed = true;
            complain(&format!("error: {name}: {error}"));
            if self.output.json && self.output.folder.is_none() {
                // If this fails too, the refusal has been reported already.
                let _ = self.print(&name, Product::object(&serde_json::json!({ "error": error })));
            }
        }
    }

    /// Says something beside the result, on standard error.
    pub fn tell(&self, text: &str) {
        self.progress.aside(|| complain(text.trim_end()));
    }

    pub fn exit_code(&self) -> ExitCode {
        if self.failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }

    fn print(&mut self, name: &str, product: Product) -> Result<()> {
        let gap = if self.printed > 0 { "\n" } else { "" };
        let text = match product {
            Product::Table(text) if self.several => printable(&format!("{gap}==> {name} <==\n{text}")),
            Product::Table(text) => printable(&text),
            Product::Object(json) if self.several => {
                format!("{{\"input\":{},{}\n", serde_json::json!(name), &json[1..])
            }
            Product::Object(json) => json + "\n",
            Product::File(text, _) if self.printed > 0 => {
                format!("{gap}{}", text.trim_start_matches('\u{feff}'))
            }
            Product::File(text, _) => text,
            Product::Folder(_) => return Err(Error::invalid("--output", "Name a folder to write into.")),
        };
        self.printed += 1;
        let mut out = std::io::stdout();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Error::invalid("", format!("The output cannot be written: {}.", error.kind())))
            }
            _ => Ok(()),
        }
    }

    fn write(&mut self, folder: &Path, paths: &[&Path], product: Product) -> Result<()> {
        let (text, extension) = match product {
            Product::Table(text) => (printable(&text), "txt"),
            Product::Object(json) => (json + "\n", "json"),
            Product::File(text, extension) => (text, extension),
            Product::Folder(files) => {
                let folder =
                    if self.several { folder.join(self.unused_name(paths, "")) } else { folder.to_owned() };
                return self.write_folder(&folder, paths, &files);
            }
        };
        let target = folder.join(self.unused_name(paths, &format!(".{extension}")));
        self.check_target(&target, paths)?;
        self.write_file(&target, &text)
    }

    /// Nothing is written unless everything can be.
    fn write_folder(&mut self, folder: &Path, paths: &[&Path], files: &[TextFile]) -> Result<()> {
        files.iter().try_for_each(|file| self.check_target(&folder.join(&file.path), paths))?;
        files.iter().try_for_each(|file| self.write_file(&folder.join(&file.path), &file.text))?;
        let runs: HashSet<&str> =
            files.iter().filter_map(|file| Some(file.path.split_once('/')?.0)).collect();
        let summary = format!(
            "{} runs are in {}. Its README.md says which matter most.\n",
            runs.len(),
            folder.display()
        );
        self.print(&name_of(paths), Product::Table(summary))
    }

    /// A name from those of the inputs that no other result of this command has.
    fn unused_name(&mut self, paths: &[&Path], ending: &str) -> String {
        let stem = paths.iter().map(|path| stem(path)).collect::<Vec<_>>().join("-");
        let mut numbered =
            (1..).map(|k| if k == 1 { format!("{stem}{ending}") } else { format!("{stem}-{k}{ending}") });
        numbered.find(|name| self.written.insert(name.to_lowercase())).unwrap_or_default()
    }

    fn check_target(&self, target: &Path, paths: &[&Path]) -> Result<()> {
        let is_input =
            |own: PathBuf| paths.iter().any(|path| path.canonicalize().is_ok_and(|path| path == own));
        if target.canonicalize().is_ok_and(is_input) {
            return Err(refusal(target, "is the input itself. Choose another folder"));
        }
        if !self.output.force && target.symlink_metadata().is_ok() {
            Err(refusal(target, EXISTS))
        } else {
            Ok(())
        }
    }

    fn write_file(&self, target: &Path, text: &str) -> Result<()> {
        create_dir_all(target.parent().unwrap_or(target))
            .map_err(|error| refusal(target, &format!("has no folder to go in: {}", error.kind())))?;
        let file = if self.output.force { File::create(target) } else { File::create_new(target) };
        file.and_then(|mut file| file.write_all(text.as_bytes())).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => refusal(target, EXISTS),
            kind => refusal(target, &format!("cannot be written: {kind}")),
        })
    }
}

const EXISTS: &str = "exists. Pass --force to replace it";

fn refusal(target: &Path, reason: &str) -> Error {
    Error::invalid("", format!("{} {reason}.", target.display()))
}

/// What to call the result that these paths make.
pub(super) fn name_of(paths: &[&Path]) -> String {
    paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(" + ")
}

/// A file's name without its extension. One with none, such as POSCAR, is known by its folder too.
fn stem(path: &Path) -> String {
    let name = path.file_stem().map_or("input".into(), |stem| stem.to_string_lossy());
    match path.components().nth_back(1) {
        _ if name == "-" => "input".into(),
        Some(Component::Normal(folder)) if path.extension().is_none() => {
            format!("{}-{name}", folder.to_string_lossy())
        }
        _ => name.into(),
    }
}

/// Titles and names from a file stay text on a terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

fn complain(line: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(std::io::stderr(), "{}", printable(line));
}
