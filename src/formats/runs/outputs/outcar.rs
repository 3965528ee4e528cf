//! VASP's OUTCAR.
//!
//! An ionic step prints its stress, cell and positions, and its energy under `FREE ENERGIE`: after them, or in VASP 4
//! before them. The energy that is taken is `energy(sigma->0)` there. The electronic steps print one too, which lacks
//! any correction for dispersion.

use std::io::BufRead;

use nalgebra::{Matrix3, Vector3};

use super::cartesian_snapshot;
use super::lines::{Lines, numbers};
use super::vasp::{Run, Step};
use crate::Result;
use crate::formats::structure::cell::check_atom_count;
use crate::formats::text::fault;
use crate::limits::ATOMS;
use crate::runs::{Calculation, Vibrations};

#[derive(Default)]
struct Reader {
    run: Run,
    /// From the `POTCAR:` lines, which list every potential and then each once more.
    potentials: Vec<String>,
    /// The atoms of each potential.
    counts: Vec<usize>,
    atom_count: usize,
    is_relaxed: bool,
    lattice: Option<Matrix3<f64>>,
    // These belong to the ionic step at hand.
    points: Option<Vec<Vector3<f64>>>,
    energy: Option<f64>,
    kilobars: Option<Matrix3<f64>>,
    electronic_steps: usize,
}

pub(super) fn read(source: &mut dyn BufRead) -> Result<Calculation> {
    let (mut lines, mut reader) = (Lines::new(source), Reader::default());
    while lines.advance() {
        // Nearly all of a long file is rows of numbers.
        if lines.bytes().first().is_some_and(u8::is_ascii_alphabetic) {
            reader.take(&mut lines).map_err(|error| error.at_line(lines.number))?;
        } else if lines.starts_with("------") && lines.text().contains("Iteration") {
            reader.electronic_steps += 1;
        }
    }
    reader.run.finish(reader.is_relaxed)
}

impl Reader {
    /// Reads the line at hand, and the block that it heads.
    fn take(&mut self, lines: &mut Lines) -> Result<()> {
        if lines.starts_with("direct lattice vectors") {
            self.lattice = lines.next_matrix();
        } else if lines.starts_with("POSITION ") {
            lines.advance();
            self.points = (0..self.atom_count).map(|_| lines.next_vector()).collect();
            self.end_step()?;
        } else if lines.starts_with("in kB") {
            self.kilobars = match lines.numbers_after("kB").collect::<Vec<_>>()[..] {
                [xx, yy, zz, xy, yz, zx] => Some(Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz)),
                _ => None,
            };
        } else if lines.starts_with("FREE ENERGIE") {
            while lines.advance() && !lines.starts_with("energy") {}
            self.energy = lines.setting("energy(sigma->0)");
            if self.energy.is_none() && lines.is_whole() {
                return Err(fault(
                    lines.number,
                    "The energy is no number, so the run has failed. Run it again.",
                ));
            }
            self.end_step()?;
        } else if lines.starts_with("reached required accuracy") {
            self.is_relaxed = true;
        } else if lines.starts_with("General timing and accounting") {
            self.run.is_finished = true;
        } else if lines.starts_with("Eigenvectors and eigenvalues of the dynamical matrix") {
            self.read_modes(lines);
        } else if lines.starts_with("vasp.") && self.run.step_count > 0 {
            // Another run has been appended to the file, and takes the place of the first.
            *self = Self::default();
        } else if self.run.step_count == 0 {
            self.read_setting(lines)?;
        }
        Ok(())
    }

    fn end_step(&mut self) -> Result<()> {
        let (Some(lattice), Some(points), Some(energy)) = (self.lattice, &self.points, self.energy) else {
            return Ok(());
        };
        let of_potential = |(name, &count): (&String, &usize)| std::iter::repeat_n(name.clone(), count);
        let names: Vec<String> = self.potentials.iter().zip(&self.counts).flat_map(of_potential).collect();
        self.run.add_step(Step {
            atoms: cartesian_snapshot(lattice, &names, points)?,
            energy,
            kilobars: self.kilobars.take(),
            electronic_steps: std::mem::take(&mut self.electronic_steps),
        });
        (self.points, self.energy) = (None, None);
        Ok(())
    }

    /// A tag may be echoed from the INCAR first. The value in force comes later, and is the one that stays.
    fn read_setting(&mut self, lines: &Lines) -> Result<()> {
        let name = lines.text().split([' ', '=']).next().unwrap_or("");
        if let Some(slot) = self.run.tags.slot(name) {
            *slot = lines.setting(name).or(*slot);
        } else if name == "POTCAR:" && self.potentials.len() < ATOMS {
            self.potentials.push(element_of_potential(lines.text()));
        } else if lines.starts_with("ions per type") {
            self.counts = counts(lines.text().split_once('=').map_or("", |(_, rest)| rest));
            self.atom_count = self.counts.iter().fold(0, |sum: usize, &count| sum.saturating_add(count));
            check_atom_count(self.atom_count)?;
        } else if name == "ZVAL" {
            let valences: Vec<f64> = lines.numbers_after("=").collect();
            let sum = valences.iter().zip(&self.counts).map(|(valence, &count)| valence * count as f64).sum();
            self.run.valence = (valences.len() == self.counts.len()).then_some(sum);
        }
        Ok(())
    }

    /// Each mode is a line such as `3 f/i= 2.5 THz …`, a heading, and each atom's position and displacement.
    fn read_modes(&mut self, lines: &mut Lines) {
        let mut modes = Vibrations { frequencies: Vec::new(), is_free: vec![false; self.atom_count] };
        while lines.advance() && modes.frequencies.len() < 3 * self.atom_count {
            if lines.bytes().first().is_some_and(u8::is_ascii_alphabetic) {
                break;
            }
            let Some(size) = lines.numbers_after("=").next() else { continue };
            modes.frequencies.push(if lines.text().contains("f/i") { -size } else { size });
            lines.advance();
            for is_free in &mut modes.is_free {
                *is_free |=
                    lines.advance() && numbers(lines.text()).skip(3).any(|displacement| displacement != 0.0);
            }
        }
        self.run.is_finished |= lines.starts_with("General timing and accounting");
        self.run.vibrations = Some(modes).filter(|modes| !modes.frequencies.is_empty());
    }
}

/// From a line such as `POTCAR:    PAW_PBE Fe_pv 02Aug2007`, or `POTCAR: H1.25`.
fn element_of_potential(line: &str) -> String {
    let names_family = |word: &&str| word.starts_with("PAW") || ["US", "NC"].contains(word);
    let name = line.split_whitespace().skip(1).find(|word| !names_family(word)).unwrap_or("");
    name.chars().take_while(char::is_ascii_alphabetic).collect()
}

/// Columns four wide, which run together from 1000 atoms on.
fn counts(text: &str) -> Vec<usize> {
    let columns = text.split_whitespace().flat_map(|word| word.as_bytes().rchunks(4).rev());
    columns.map_while(|digits| std::str::from_utf8(digits).ok()?.parse().ok()).collect()
}
