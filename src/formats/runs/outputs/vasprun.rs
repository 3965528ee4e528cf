//! VASP's vasprun.xml.
//!
//! The `<energy>` of an ionic step cannot be taken at its word. Before VASP 6.1 its `e_0_energy` and `e_wo_entrp` hold
//! other quantities than they name, and with PSTRESS its `e_fr_energy` includes pV. Those of the electronic steps are right,
//! and lack any correction for dispersion. So the energy at zero smearing, as OUTCAR prints it, is
//!
//! ```text
//! e_fr_energy of the ionic step + (e_0_energy − e_fr_energy) of its last electronic step − PSTRESS · volume
//! ```

use std::io::{BufRead, BufReader, Read};

use nalgebra::{Matrix3, Vector3};
use quick_xml::events::{BytesStart, Event};

use super::lines::{LONGEST_LINE, numbers, vector};
use super::vasp::{Run, Step};
use super::{KILOBAR, snapshot};
use crate::formats::structure::cell::check_atom_count;
use crate::runs::{Calculation, Vibrations};
use crate::{Error, Result};

/// VASP nests its elements about ten deep.
const DEEPEST: usize = 64;
/// In THz, the frequency of a mode whose eigenvalue is 1 eV/(Å² u).
const NATURAL_FREQUENCY: f64 = 15.633_304;
/// Only the first cell of a row names its element. In the table of types, these hold its atoms and its valence.
const COUNT_CELL: usize = 0;
const VALENCE_CELL: usize = 3;

/// The elements that matter. Each is known by its tag, its `name`, and what it lies in.
#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Parameters,
    AtomTable,
    TypeTable,
    Row,
    Cell,
    Structure,
    Basis,
    Positions,
    Selective,
    Stress,
    ElectronicStep,
    ElectronicEnergy,
    IonicEnergy,
    DynamicalMatrix,
    /// An `<i>` or a `<v>`.
    Value,
    Other,
}

#[derive(Default)]
struct Reader {
    run: Run,
    /// The open elements, the outermost first.
    open: Vec<Element>,
    /// The `name` of the last value.
    name: String,
    cells: Vec<String>,
    species: Vec<String>,
    is_free: Vec<bool>,
    /// The rows of the array at hand.
    rows: Vec<Vector3<f64>>,
    pressure: f64,
    has_frequencies_in_terahertz: bool,
    // These belong to the ionic step at hand.
    lattice: Option<Matrix3<f64>>,
    positions: Vec<Vector3<f64>>,
    kilobars: Option<Matrix3<f64>>,
    electronic_steps: usize,
    electronic_free_energy: f64,
    smearing_correction: f64,
}

/// The file claims to be Latin-1, and holds the user's title as it was typed. Nothing that is read needs such bytes.
struct Ascii<'a>(&'a mut dyn BufRead);

impl Read for Ascii<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.0.read(buffer)?;
        buffer[..length]
            .iter_mut()
            .for_each(|byte| *byte = if *byte == b'&' || *byte > 127 { b'?' } else { *byte });
        Ok(length)
    }
}

pub(super) fn read(source: &mut dyn BufRead) -> Result<Calculation> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::with_capacity(1 << 16, Ascii(source)).take(0));
    xml.config_mut().check_end_names = false;
    let (mut reader, mut buffer) = (Reader::default(), Vec::new());
    // Text is whole only once its element has ended, since the file may be cut in the middle of a number.
    let mut text = String::new();
    while !reader.run.is_finished && reader.open.len() < DEEPEST {
        buffer.clear();
        xml.get_mut().set_limit(LONGEST_LINE);
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => {
                text.clear();
                reader.begin(&tag);
            }
            Ok(Event::Text(own)) if matches!(reader.open.last(), Some(Element::Value | Element::Cell)) => {
                own.trim().clone_into(&mut text);
            }
            Ok(Event::End(tag)) => reader.end(tag.name().0, &text)?,
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    // The file does not say whether the criterion was met. A relaxation that took all its steps has seldom met it.
    let is_relaxed = reader.run.tags.nsw.is_some_and(|most| (reader.run.step_count as f64) < most);
    reader.run.finish(is_relaxed)
}

impl Reader {
    fn is_in(&self, element: Element) -> bool {
        self.open.contains(&element)
    }

    fn begin(&mut self, tag: &BytesStart) {
        // A title such as `<110> dumbbell` is no element.
        if self.open.last() == Some(&Element::Value) {
            return;
        }
        let name = || tag.try_get_attribute("name").ok().flatten().map(|name| name.value).unwrap_or_default();
        let element = match tag.name().0 {
            "r" | "set" => Element::Other,
            "modeling" => Element::Root,
            "parameters" => Element::Parameters,
            "array" if name() == "atoms" => Element::AtomTable,
            "array" if name() == "atomtypes" => Element::TypeTable,
            "rc" => Element::Row,
            "c" => Element::Cell,
            "structure" => Element::Structure,
            "scstep" => Element::ElectronicStep,
            "energy" if self.is_in(Element::ElectronicStep) => Element::ElectronicEnergy,
            "energy" => Element::IonicEnergy,
            "dynmat" => Element::DynamicalMatrix,
            "varray" => match &*name() {
                "basis" if self.is_in(Element::Structure) => Element::Basis,
                "positions" if self.is_in(Element::Structure) => Element::Positions,
                "selective" if self.is_free.is_empty() => Element::Selective,
                "stress" => Element::Stress,
                _ => Element::Other,
            },
            "i" | "v" => {
                name().as_ref().clone_into(&mut self.name);
                Element::Value
            }
            _ => Element::Other,
        };
        self.open.push(element);
    }

    fn end(&mut self, tag: &str, text: &str) -> Result<()> {
        let mut rows = || std::mem::take(&mut self.rows);
        let matrix = |rows: Vec<Vector3<f64>>| (rows.len() == 3).then(|| Matrix3::from_columns(&rows));
        match self.open.pop() {
            Some(Element::Value) => self.take_value(text)?,
            Some(Element::Cell) if self.cells.len() <= VALENCE_CELL => self.cells.push(text.to_owned()),
            Some(Element::Row) => self.take_row()?,
            Some(Element::Basis) => self.lattice = matrix(rows()),
            Some(Element::Positions) => self.positions = rows(),
            Some(Element::Stress) => self.kilobars = matrix(rows()),
            Some(Element::ElectronicStep) => self.electronic_steps += 1,
            _ => {}
        }
        self.run.is_finished |= tag == "modeling";
        Ok(())
    }

    fn take_row(&mut self) -> Result<()> {
        let cells = std::mem::take(&mut self.cells);
        let number = |cell: usize| numbers(cells.get(cell)?).next();
        if self.is_in(Element::AtomTable) {
            self.species.extend(cells.first().cloned());
        } else if self.is_in(Element::TypeTable) {
            let electrons =
                number(COUNT_CELL).zip(number(VALENCE_CELL)).map(|(count, valence)| count * valence);
            self.run.valence = electrons.map(|electrons| electrons + self.run.valence.unwrap_or(0.0));
        }
        check_atom_count(self.species.len())
    }

    fn take_value(&mut self, text: &str) -> Result<()> {
        let number = || numbers(text).next();
        match (self.open.last(), self.name.as_str()) {
            (Some(Element::Basis | Element::Positions | Element::Stress), _) => {
                self.rows.extend(vector(numbers(text)))
            }
            (Some(Element::Selective), _) => self.is_free.push(text.contains('T')),
            (Some(Element::ElectronicEnergy), "e_fr_energy") => {
                self.electronic_free_energy = number().unwrap_or(f64::NAN)
            }
            (Some(Element::ElectronicEnergy), "e_0_energy") => {
                self.smearing_correction = number().unwrap_or(f64::NAN) - self.electronic_free_energy;
            }
            (Some(Element::IonicEnergy), "e_fr_energy") => self.end_step(number().unwrap_or(f64::NAN))?,
            (Some(Element::DynamicalMatrix), "unit") => {
                self.has_frequencies_in_terahertz = text.starts_with("THz")
            }
            (Some(Element::DynamicalMatrix), "eigenvalues") => self.take_modes(text),
            (_, "PSTRESS") if self.is_in(Element::Parameters) => {
                self.pressure = number().unwrap_or(0.0) * KILOBAR
            }
            // A tag of the same name may follow, for another part of the program.
            (_, name) if self.is_in(Element::Parameters) => {
                if let Some(slot) = self.run.tags.slot(if name == "ENMAX" { "ENCUT" } else { name }) {
                    *slot = slot.or(number());
                }
            }
            _ => {}
        }
        check_atom_count(self.rows.len().max(self.is_free.len()))
    }

    fn end_step(&mut self, free_energy: f64) -> Result<()> {
        let Some(lattice) = self.lattice else { return Ok(()) };
        let atoms = snapshot(lattice, &self.species, self.positions.clone())?;
        let energy =
            free_energy + std::mem::take(&mut self.smearing_correction) - self.pressure * atoms.volume();
        if !energy.is_finite() {
            return Err(Error::invalid("", "An energy is no number, so the run has failed. Run it again."));
        }
        let electronic_steps = std::mem::take(&mut self.electronic_steps);
        self.run.add_step(Step { atoms, energy, kilobars: self.kilobars.take(), electronic_steps });
        Ok(())
    }

    /// An eigenvalue is −ν², in THz² if the file names that unit, and otherwise −ω² in eV/(Å² u).
    fn take_modes(&mut self, eigenvalues: &str) {
        let unit = if self.has_frequencies_in_terahertz { 1.0 } else { NATURAL_FREQUENCY };
        let frequencies =
            numbers(eigenvalues).map(|value| (unit * value.abs().sqrt()).copysign(-value)).collect();
        self.run.vibrations = Some(Vibrations { frequencies, is_free: self.is_free.clone() });
    }
}
