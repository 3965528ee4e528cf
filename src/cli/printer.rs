//! Sends each result to standard output or a file, and each warning and refusal to standard error.

use std::collections::HashSet;
use std::fs::{File, create_dir_all};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path};
use std::process::ExitCode;

use serde::Serialize;

use super::arguments::Output;
use super::progress::Progress;
use crate::{Error, Result, Warning};

/// What a command made of one input.
pub(super) enum Product {
    /// For people.
    Table(String),
    /// One JSON object, on one line.
    Object(String),
    /// A whole file, with its extension.
    File(String, &'static str),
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
        };
        let stem = paths.iter().map(|path| stem(path)).collect::<Vec<_>>().join("-");
        let numbered = (1..)
            .map(|k| if k == 1 { format!("{stem}.{extension}") } else { format!("{stem}-{k}.{extension}") });
        let name =
            numbered.into_iter().find(|name| self.written.insert(name.to_lowercase())).unwrap_or_default();
        let target = folder.join(name);
        let refuse = |reason: &str| Error::invalid("", format!("{} {reason}.", target.display()));
        if target
            .canonicalize()
            .is_ok_and(|target| paths.iter().any(|path| path.canonicalize().is_ok_and(|path| path == target)))
        {
            return Err(refuse("is the input itself. Choose another folder"));
        }
        create_dir_all(folder)
            .map_err(|error| refuse(&format!("has no folder to go in: {}", error.kind())))?;
        let file = if self.output.force { File::create(&target) } else { File::create_new(&target) };
        file.and_then(|mut file| file.write_all(text.as_bytes())).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => refuse("exists. Pass --force to replace it"),
            kind => refuse(&format!("cannot be written: {kind}")),
        })
    }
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
