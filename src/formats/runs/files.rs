//! The files that are given, and those in a zip among them, as one list. Nothing is ever unpacked to the disk, so a path in a
//! zip is only a name.

use std::io::{self, Read, Seek, SeekFrom};

use zip::ZipArchive;

use super::stream::{Meter, Stream};
use crate::limits::RUN_FILES;
use crate::{Error, Result};

/// A file that can be read from any place.
pub(crate) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Where a file's bytes are.
pub(crate) trait Openable {
    fn open(&self) -> io::Result<Box<dyn Seekable + '_>>;
}

impl Openable for &[u8] {
    fn open(&self) -> io::Result<Box<dyn Seekable + '_>> {
        Ok(Box::new(io::Cursor::new(*self)))
    }
}

/// A file that is opened only if it is needed.
pub(crate) struct Given<'a> {
    pub path: String,
    /// In bytes.
    pub size: u64,
    pub source: Box<dyn Openable + 'a>,
}

/// A given file, or one in a zip.
pub(super) struct Listed {
    /// With `/` between its parts.
    pub path: String,
    /// The bytes that it takes as it is stored.
    pub size: u64,
    source: Source,
}

enum Source {
    Given(usize),
    Zipped { archive: usize, entry: usize },
}

/// A file as it is stored, which tells how many bytes each read takes.
struct Tallied<'a> {
    file: Box<dyn Seekable + 'a>,
    on_read: &'a dyn Fn(usize),
}

impl Read for Tallied<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&length| (self.on_read)(length))
    }
}

impl Seek for Tallied<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

pub(super) struct Files<'a> {
    given: &'a [Given<'a>],
    archives: Vec<ZipArchive<Tallied<'a>>>,
    meter: &'a Meter,
    on_read: &'a dyn Fn(usize),
    /// In the order of their paths.
    pub listed: Vec<Listed>,
    /// Zips that cannot be opened, each with the reason.
    pub unreadable: Vec<(String, String)>,
}

pub(crate) fn too_many_files() -> Error {
    Error::too_large(
        "",
        format!("There are more than the limit of {RUN_FILES} files. Give only the folder of the runs."),
    )
}

impl<'a> Files<'a> {
    /// `on_read` is told of the stored bytes that are read, and `meter` of what they unpack to.
    pub fn new(given: &'a [Given<'a>], meter: &'a Meter, on_read: &'a dyn Fn(usize)) -> Result<Self> {
        let mut files =
            Self { given, archives: Vec::new(), meter, on_read, listed: Vec::new(), unreadable: Vec::new() };
        for (index, file) in given.iter().enumerate() {
            let path = plain_path(&file.path);
            let is_alone = given.len() == 1;
            if path.to_ascii_lowercase().ends_with(".zip") || (is_alone && files.starts_as_zip(index)) {
                // The files of a lone zip are known by their own paths.
                let folder = if is_alone { String::new() } else { format!("{path}/") };
                files
                    .add_archive(index, &folder)
                    .unwrap_or_else(|reason| files.unreadable.push((path, reason)));
            } else {
                files.listed.push(Listed { path, size: file.size, source: Source::Given(index) });
            }
            if files.listed.len() > RUN_FILES {
                return Err(too_many_files());
            }
        }
        files.listed.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(files)
    }

    fn open_given(&self, index: usize) -> io::Result<Tallied<'a>> {
        Ok(Tallied { file: self.given[index].source.open()?, on_read: self.on_read })
    }

    fn starts_as_zip(&self, index: usize) -> bool {
        let mut start = [0; 2];
        self.open_given(index).and_then(|mut file| file.read_exact(&mut start)).is_ok() && &start == b"PK"
    }

    fn add_archive(&mut self, index: usize, folder: &str) -> std::result::Result<(), String> {
        let file = self.open_given(index).map_err(cannot_open)?;
        let archive = ZipArchive::new(file)
            .map_err(|_| "The zip is damaged or cut short. Copy it again.".to_owned())?;
        for entry in 0..archive.len().min(RUN_FILES + 1) {
            let Ok(facts) = archive.by_index_data(entry) else { continue };
            if facts.is_dir() || facts.is_symlink() {
                continue;
            }
            let path = folder.to_owned() + &plain_path(&String::from_utf8_lossy(facts.name_raw()));
            let source = Source::Zipped { archive: self.archives.len(), entry };
            self.listed.push(Listed { path, size: facts.compressed_size(), source });
        }
        self.archives.push(archive);
        Ok(())
    }

    /// One of those that are listed, or why it cannot be opened.
    pub fn open(&mut self, index: usize) -> Result<Stream<'_>> {
        let meter = self.meter;
        match self.listed[index].source {
            Source::Given(index) => self.open_given(index).map(|file| Stream::new(file, meter)).map_err(cannot_open),
            Source::Zipped { archive, entry } => self.archives[archive].by_index(entry).map(|file| Stream::new(file, meter)).map_err(|_| {
                "It is damaged, or has a password, or is packed by another method than Deflate. Unpack the zip.".to_owned()
            }),
        }
        .map_err(|reason| Error::invalid("", reason))
    }
}

fn cannot_open(error: io::Error) -> String {
    format!("It cannot be opened: {}. Check it.", error.kind())
}

/// A path as any system writes it, fit for a table.
fn plain_path(path: &str) -> String {
    /// No system allows a longer one.
    const LONGEST: usize = 4096;
    let parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
    parts.join("/").chars().take(LONGEST).map(|own| if own.is_control() { ' ' } else { own }).collect()
}
