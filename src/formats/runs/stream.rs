//! One file as a stream of text: unpacked if it is gzipped, counted against a limit, and known by its start.

use std::cell::Cell;
use std::io::{BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;

use super::outputs::Kind;
use crate::formats::gzip::SIGNATURE;
use crate::formats::text::decode;
use crate::limits::{FILE_BYTES, UNPACKED_BYTES, UNPACKED_RATIO};
use crate::runs::{Calculation, Fault};
use crate::{Error, Result};

/// An output shows its kind within so many bytes, even after the chatter of a job script or a long INCAR.
const HEAD: u64 = 32 * 1024;
const BUFFER: usize = 128 * 1024;

/// The bytes that have been read so far, over all the files of one call.
#[derive(Default)]
pub(crate) struct Meter {
    /// As they lie on the disk, in an archive or not.
    stored: Cell<u64>,
    unpacked: Cell<u64>,
}

impl Meter {
    /// Counts what is read from a file as it is stored.
    pub fn count_stored(&self, bytes: usize) {
        self.stored.set(self.stored.get() + bytes as u64);
    }

    /// Real outputs pack some ten times smaller. A file that is made to unpack without end packs a thousand times.
    ///
    /// # Errors
    /// `too-large` past the limit.
    pub fn check(&self) -> Result<()> {
        if self.unpacked.get() <= UNPACKED_BYTES + UNPACKED_RATIO * self.stored.get() {
            return Ok(());
        }
        let message = format!(
            "The files unpack to more than the limit of {} GB plus {UNPACKED_RATIO} times their own size. If they are real \
             runs, unpack them first.",
            UNPACKED_BYTES / 1_000_000_000
        );
        Err(Error::too_large("", message))
    }
}

/// A file as it is stored, counted as it is read.
pub(crate) struct Stored<'a, R> {
    pub source: R,
    pub meter: &'a Meter,
}

impl<R: Read> Read for Stored<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.source.read(buffer).inspect(|&length| self.meter.count_stored(length))
    }
}

/// Ends quietly where its source is damaged or past the limit, so that the readers see a file that is cut short.
struct Counted<'a> {
    source: Box<dyn Read + 'a>,
    meter: &'a Meter,
    is_damaged: bool,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.is_damaged || self.meter.check().is_err() {
            return Ok(0);
        }
        let length = self.source.read(buffer);
        self.is_damaged = length.as_ref().is_err_and(|error| error.kind() != std::io::ErrorKind::Interrupted);
        let length = if self.is_damaged { 0 } else { length? };
        self.meter.unpacked.set(self.meter.unpacked.get() + length as u64);
        Ok(length)
    }
}

/// A file of which only the start has been read.
pub(crate) struct Stream<'a> {
    /// Unpacked.
    pub head: Vec<u8>,
    rest: Counted<'a>,
}

impl<'a> Stream<'a> {
    pub fn new(source: impl Read + 'a, meter: &'a Meter) -> Self {
        let mut source = BufReader::new(source);
        let is_gzipped = source.fill_buf().is_ok_and(|start| start.starts_with(SIGNATURE));
        let source: Box<dyn Read> =
            if is_gzipped { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) };
        let mut stream = Self { head: Vec::new(), rest: Counted { source, meter, is_damaged: false } };
        // A counted source has no errors.
        let _ = (&mut stream.rest).take(HEAD).read_to_end(&mut stream.head);
        stream
    }

    /// Whether it can be read no further.
    pub fn is_damaged(&self) -> bool {
        self.rest.is_damaged
    }

    /// What it holds, if that is a part of a run.
    pub fn kind(&self) -> Option<Kind> {
        Kind::of(&decode(&self.head).ok()?)
    }

    /// All of a file that is short enough to hold.
    pub fn text(&mut self) -> Result<String> {
        let _ = (&mut self.rest).take(FILE_BYTES as u64).read_to_end(&mut self.head);
        decode(&self.head)
    }

    /// Has `reader` read the text. If the file turns out to be damaged, what was read of it counts as cut short.
    pub fn read(
        mut self,
        reader: impl FnOnce(&mut dyn BufRead) -> Result<Vec<Calculation>>,
    ) -> Result<Vec<Calculation>> {
        // Only an editor or a Windows shell saves these, and then the file is short.
        let is_plain = self.head.contains(&b'\n')
            && !self.head.contains(&0)
            && self.head.first().is_some_and(u8::is_ascii);
        let frames = match is_plain {
            true => {
                reader(&mut BufReader::with_capacity(BUFFER, Cursor::new(&self.head).chain(&mut self.rest)))
            }
            false => reader(&mut self.text()?.as_bytes()),
        };
        self.rest.meter.check()?;
        let mut frames = frames?;
        frames
            .last_mut()
            .filter(|_| self.is_damaged())
            .into_iter()
            .for_each(|last| last.fault = Some(Fault::StoppedEarly));
        Ok(frames)
    }
}
