//! Extended XYZ as the output of a run. Each frame's comment may give its results, under ASE's names and in its units:
//!
//! | Key | Holds |
//! |---|---|
//! | `energy` | in eV |
//! | `stress`, or `virial` | in eV/Å³ and positive in tension; or in eV, as −volume · stress |
//! | `converged` | `F` if the relaxation did not converge |
//! | `frequencies` | the normal modes in THz, an imaginary one as negative |

use std::collections::VecDeque;
use std::io::BufRead;

use nalgebra::Matrix3;

use super::lines::Lines;
use super::{no_finished_step, snapshot_of};
use crate::formats::structure::cell::check_atom_count;
use crate::formats::structure::extxyz;
use crate::formats::text::fault;
use crate::limits::{FILE_BYTES, FRAMES};
use crate::runs::{Calculation, Fault, Vibrations};
use crate::{Error, Result};

/// A frame as it is written. Only those that are kept to the end are parsed.
#[derive(Clone)]
struct Frame {
    first_line: usize,
    text: String,
    /// Where its atoms start in the text.
    atoms_at: usize,
}

/// The first frame, and as many of the last as fit the limits.
#[derive(Default)]
struct Kept {
    first: Option<Frame>,
    last: VecDeque<Frame>,
    bytes: usize,
    count: usize,
    /// The index of each later frame that has the first one's atoms.
    returns: Vec<usize>,
}

pub(super) fn read(source: &mut dyn BufRead, remarks: &mut Vec<String>) -> Result<Vec<Calculation>> {
    let (mut lines, mut kept, mut is_cut) = (Lines::new(source), Kept::default(), false);
    while lines.advance() {
        if !lines.bytes().is_empty() {
            match next_frame(&mut lines)? {
                Some(frame) => kept.add(frame),
                None => is_cut = true,
            }
        }
    }
    let mut frames = kept.chosen(remarks).iter().map(parsed).collect::<Result<Vec<_>>>()?;
    let last = frames.last_mut().ok_or_else(no_finished_step)?;
    last.fault = is_cut.then_some(Fault::StoppedEarly).or(last.fault);
    Ok(frames)
}

/// The frame that starts at the line at hand; `None` if the file ends within it.
fn next_frame(lines: &mut Lines) -> Result<Option<Frame>> {
    let first_line = lines.number;
    let count: usize = (lines.text().trim().parse()).map_err(|_| {
        fault(first_line, "A frame must start with its count of atoms. Check the count of the one before.")
    })?;
    check_atom_count(count).map_err(|error| error.at_line(first_line))?;
    let mut frame = Frame { first_line, text: format!("{count}\n"), atoms_at: 0 };
    for row in 0..=count {
        if !lines.advance() {
            return Ok(None);
        }
        frame.text += &String::from_utf8_lossy(lines.bytes());
        frame.atoms_at = if row == 0 { frame.text.len() } else { frame.atoms_at };
        if frame.text.len() > FILE_BYTES {
            return Err(Error::too_large(
                "",
                format!("A frame is past the limit of {} MB. Write fewer columns.", FILE_BYTES / 1_000_000),
            ));
        }
    }
    Ok(Some(frame))
}

impl Kept {
    fn add(&mut self, frame: Frame) {
        let first = self.first.get_or_insert_with(|| frame.clone());
        if self.count > 0 && first.text[first.atoms_at..] == frame.text[frame.atoms_at..] {
            self.returns.push(self.count);
        }
        self.count += 1;
        self.bytes += frame.text.len();
        self.last.push_back(frame);
        while self.last.len() > FRAMES || self.bytes > FILE_BYTES {
            self.bytes -= self.last.pop_front().map_or(0, |frame| frame.text.len());
        }
    }

    /// The log of a band's optimiser has every image at every step, so its first image comes back at equal intervals.
    fn chosen(mut self, remarks: &mut Vec<String>) -> Vec<Frame> {
        let period = self.returns.first().copied().filter(|&period| {
            let is_regular = self.count.is_multiple_of(period)
                && self.returns.iter().copied().eq((period..self.count).step_by(period));
            (3..=self.last.len()).contains(&period) && is_regular
        });
        if let Some(period) = period {
            remarks.push(format!(
                "It holds {period} images at {} steps, and the last step was read.",
                self.count / period
            ));
            return self.last.split_off(self.last.len() - period).into();
        }
        if self.last.len() < self.count {
            remarks.push(format!(
                "It has {} frames, too many for a band, so only the first and the last were read.",
                self.count
            ));
            return self.first.into_iter().chain(self.last.pop_back()).collect();
        }
        self.last.into()
    }
}

fn parsed(frame: &Frame) -> Result<Calculation> {
    let in_file =
        |error: Error| Error { line: Some(frame.first_line + error.line.unwrap_or(1) - 1), ..error };
    let (cell, comment) = extxyz::read(&frame.text, &mut Vec::new()).map_err(in_file)?;
    let atoms = snapshot_of(cell).map_err(in_file)?;
    let tensor = |key: &str| match comment.numbers(key)?[..] {
        [xx, yy, zz, yz, xz, xy] => Some(Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)),
        ref nine if nine.len() == 9 => Some(Matrix3::from_row_slice(nine)),
        _ => None,
    };
    let has_failed = comment.value("converged").is_some_and(|flag| flag.starts_with(['F', 'f', '0']));
    Ok(Calculation {
        energy: comment.energy(),
        stress: tensor("stress").or_else(|| Some(-tensor("virial")? / atoms.volume())),
        fault: has_failed.then_some(Fault::AtomsNotConverged),
        vibrations: comment
            .numbers("frequencies")
            .map(|frequencies| Vibrations { frequencies, is_free: Vec::new() }),
        ..Calculation::of(atoms)
    })
}
