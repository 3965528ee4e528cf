//! Gzipped files.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::GzDecoder;

use super::text::check_size;
use crate::limits::FILE_BYTES;
use crate::{Error, Result};

pub(super) const SIGNATURE: &[u8] = &[0x1f, 0x8b];

/// What a gzipped file holds, or any other file as it is.
///
/// # Errors
/// `too-large` as soon as the limit on files is passed, and `invalid` for a damaged file.
pub(super) fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    check_size(bytes.len() as u64)?;
    if !bytes.starts_with(SIGNATURE) {
        return Ok(bytes.into());
    }
    let (mut rest, mut content) = (bytes, Vec::new());
    // Files that were joined have several members. Whatever follows the last, such as padding, is left.
    while rest.starts_with(SIGNATURE) {
        let room = (FILE_BYTES + 1 - content.len()) as u64;
        GzDecoder::new(&mut rest)
            .take(room)
            .read_to_end(&mut content)
            .map_err(|_| Error::invalid("", "The compressed file is damaged or cut short. Copy it again."))?;
        check_unpacked_size(content.len())?;
    }
    Ok(content.into())
}

/// # Errors
/// `too-large` past the limit on files.
pub(super) fn check_unpacked_size(bytes: usize) -> Result<()> {
    if bytes > FILE_BYTES {
        let limit = FILE_BYTES / 1_000_000;
        let message =
            format!("The file unpacks to more than the limit of {limit} MB. Keep only what is needed.");
        return Err(Error::too_large("", message));
    }
    Ok(())
}
