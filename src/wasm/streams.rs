//! A file in JavaScript's memory or on the user's disk, read a piece at a time, so that it never has to fit in the module's.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::{ArrayBuffer, Uint8Array};
use wasm_bindgen::prelude::*;

use super::arguments::{byte_view, property};
use crate::formats::runs::files::{Openable, Seekable};

/// A piece is twice as long as the one before, from the first of these to the second. Most files are only glanced at.
const PIECE_BYTES: [usize; 2] = [1 << 15, 1 << 22];

#[wasm_bindgen]
extern "C" {
    type Blob;

    #[wasm_bindgen(method, catch)]
    fn slice(this: &Blob, start: f64, end: f64) -> Result<Blob, JsValue>;

    /// Only a worker has it.
    type FileReaderSync;

    #[wasm_bindgen(constructor, catch)]
    fn new() -> Result<FileReaderSync, JsValue>;

    #[wasm_bindgen(method, catch, js_name = readAsArrayBuffer)]
    fn read_as_array_buffer(this: &FileReaderSync, blob: &Blob) -> Result<ArrayBuffer, JsValue>;
}

enum Source {
    Memory(Uint8Array),
    Disk(Blob, FileReaderSync),
}

pub(super) struct JsFile {
    source: Source,
    /// In bytes.
    pub size: u64,
}

impl JsFile {
    /// From any buffer or view of one, or in a worker from a `Blob`.
    pub fn new(value: &JsValue) -> Option<Self> {
        if let Some(bytes) = byte_view(value) {
            return Some(Self { size: bytes.length().into(), source: Source::Memory(bytes) });
        }
        let size = property(value, "size").as_f64().filter(|_| property(value, "slice").is_function())?;
        Some(Self {
            source: Source::Disk(value.clone().unchecked_into(), FileReaderSync::new().ok()?),
            size: size as u64,
        })
    }

    fn piece(&self, start: u64, length: usize) -> Result<Vec<u8>, JsValue> {
        let (start, end) = (start.min(self.size), self.size.min(start.saturating_add(length as u64)));
        Ok(match &self.source {
            // A listener to the progress may have handed the buffer away, which leaves its views empty.
            Source::Memory(bytes) if u64::from(bytes.length()) < end || start == end => Vec::new(),
            Source::Memory(bytes) => bytes.subarray(start as u32, end as u32).to_vec(),
            Source::Disk(blob, reader) => {
                Uint8Array::new(&reader.read_as_array_buffer(&blob.slice(start as f64, end as f64)?)?.into())
                    .to_vec()
            }
        })
    }
}

impl Openable for JsFile {
    fn open(&self) -> io::Result<Box<dyn Seekable + '_>> {
        Ok(Box::new(Reader { file: self, position: 0, piece: Vec::new(), piece_start: 0 }))
    }
}

struct Reader<'a> {
    file: &'a JsFile,
    position: u64,
    piece: Vec<u8>,
    piece_start: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let piece_end = self.piece_start + self.piece.len() as u64;
        if !(self.piece_start..piece_end).contains(&self.position) {
            let wanted = if self.position == piece_end { 2 * self.piece.len() } else { 0 };
            let piece = self.file.piece(self.position, wanted.clamp(PIECE_BYTES[0], PIECE_BYTES[1]));
            (self.piece, self.piece_start) = (piece.map_err(|_| io::ErrorKind::Other)?, self.position);
        }
        let length = (&self.piece[(self.position - self.piece_start) as usize..]).read(buffer)?;
        self.position += length as u64;
        Ok(length)
    }
}

impl Seek for Reader<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.file.size.checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
