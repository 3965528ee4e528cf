//! The files under a folder of the disk.

use std::collections::{HashSet, VecDeque};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::files::{Given, Openable, Seekable, too_many_files};
use crate::limits::RUN_FILES;
use crate::{Error, Result};

/// A file alone, or all those under a folder, with their paths from it. Links are followed, each folder is visited once,
/// and anything but a plain file is left unopened, since a pipe or a device might never end.
pub(crate) fn files_at(root: &Path) -> Result<Vec<Given<'static>>> {
    let refusal = |error: std::io::Error| {
        Error::invalid("", format!("It cannot be read: {}. Check its path.", error.kind()))
    };
    let facts = fs::metadata(root).map_err(refusal)?;
    if !facts.is_dir() {
        let name = root.file_name().unwrap_or_default().to_string_lossy().into_owned();
        return Ok(facts
            .is_file()
            .then(|| on_disk(name, root.to_owned(), facts.len()))
            .into_iter()
            .collect());
    }
    fs::read_dir(root).map_err(refusal)?;

    let (mut files, mut visited) = (Vec::new(), HashSet::new());
    // Links wait at the back, so that a folder is known by its own name and not by theirs.
    let mut waiting = VecDeque::from([(root.to_owned(), String::new())]);
    while let Some((folder, prefix)) = waiting.pop_front() {
        if !visited.insert(folder.canonicalize().unwrap_or(folder.clone())) {
            continue;
        }
        let Ok(entries) = fs::read_dir(&folder) else {
            // It is listed as a file, which fails to open and so is reported.
            files.push(on_disk(prefix, folder, 0));
            continue;
        };
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            let (path, shown) = (entry.path(), format!("{prefix}{name}"));
            match fs::metadata(&path) {
                Ok(facts) if facts.is_dir() && name.starts_with('.') => {}
                Ok(facts) if facts.is_dir() && is_link => waiting.push_back((path, shown + "/")),
                Ok(facts) if facts.is_dir() => waiting.push_front((path, shown + "/")),
                Ok(facts) if !facts.is_file() => {}
                facts => files.push(on_disk(shown, path, facts.map_or(0, |facts| facts.len()))),
            }
            if files.len() + visited.len() + waiting.len() > RUN_FILES {
                return Err(too_many_files());
            }
        }
    }
    Ok(files)
}

fn on_disk(shown: String, path: PathBuf, size: u64) -> Given<'static> {
    Given { path: shown, size, source: Box::new(path) }
}

impl Openable for PathBuf {
    fn open(&self) -> std::io::Result<Box<dyn Seekable + '_>> {
        Ok(Box::new(File::open(self)?))
    }
}
