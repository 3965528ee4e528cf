//! The output of Quantum ESPRESSO's pw.x, and of ph.x at Γ.
//!
//! The energy is that of the last line that starts with `!`, which with smearing is the free energy. The positions that
//! follow such a line are for the next step, so each energy takes the atoms as they stood before it.

use std::io::BufRead;

use nalgebra::{Matrix3, Vector3};

use super::lines::{Lines, numbers, vector};
use super::{cartesian_snapshot, no_finished_step};
use crate::Result;
use crate::document::ideal::lengths::BOHR;
use crate::formats::structure::cell::check_atom_count;
use crate::formats::text::fault;
use crate::runs::{Calculation, Fault, Method, Program, Snapshot, Vibrations};

/// In eV, by CODATA 2018.
const RYDBERG: f64 = 13.605_693_122_994;

/// Starts of lines that show a run to be at fault.
const FAULTS: [(&str, Fault); 6] = [
    ("convergence NOT achieved", Fault::ElectronsNotConverged),
    ("The maximum number of steps has been reached", Fault::AtomsNotConverged),
    ("bfgs failed", Fault::AtomsNotConverged),
    ("Maximum CPU time exceeded", Fault::StoppedEarly),
    ("Program stopped by user request", Fault::StoppedEarly),
    ("Molecular Dynamics Calculation", Fault::Dynamics),
];

#[derive(Default)]
struct Reader {
    /// The unit `alat`, in Å.
    alat: f64,
    atom_count: usize,
    lattice: Matrix3<f64>,
    names: Vec<String>,
    /// Cartesian, in Å.
    points: Vec<Vector3<f64>>,
    cutoff: Option<f64>,
    first: Option<Snapshot>,
    last: Option<Calculation>,
    frequencies: Vec<f64>,
    fault: Option<Fault>,
    /// Whether a program has started and not ended. The file of one image of neb.x has neither line.
    is_running: bool,
    is_iterating: bool,
}

pub(super) fn read(source: &mut dyn BufRead) -> Result<Calculation> {
    let (mut lines, mut reader) = (Lines::new(source), Reader::default());
    while lines.advance() {
        reader.take(&mut lines).map_err(|error| error.at_line(lines.number))?;
    }
    let last = match reader.frequencies.is_empty() {
        true => reader.last.take().ok_or_else(no_finished_step)?,
        false => Calculation {
            vibrations: Some(Vibrations { frequencies: reader.frequencies.clone(), is_free: Vec::new() }),
            ..Calculation::of(reader.atoms()?)
        },
    };
    Ok(Calculation {
        initial: reader.first,
        fault: reader.fault.or((reader.is_running || reader.is_iterating).then_some(Fault::StoppedEarly)),
        method: Method { program: Some(Program::Espresso), cutoff: reader.cutoff },
        ..last
    })
}

impl Reader {
    fn atoms(&self) -> Result<Snapshot> {
        cartesian_snapshot(self.lattice, &self.names, &self.points)
    }

    /// Reads the line at hand, and the block that it heads.
    fn take(&mut self, lines: &mut Lines) -> Result<()> {
        if !lines.bytes().first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'!') {
            return Ok(());
        }
        if lines.starts_with("!") && lines.text().contains("total energy") {
            self.take_energy(lines)?;
        } else if lines.starts_with("total   stress") {
            // The first three columns are in Ry/bohr³, and positive in compression.
            let stress = lines.next_matrix().map(|printed| -printed * RYDBERG / BOHR.powi(3));
            self.last.iter_mut().for_each(|last| last.stress = stress);
        } else if lines.starts_with("CELL_PARAMETERS") {
            let unit = self.unit(lines.text());
            self.lattice = lines.next_matrix().unwrap_or_default() * unit;
        } else if lines.starts_with("ATOMIC_POSITIONS") {
            let is_fractional = lines.text().contains("crystal");
            let to_cartesian =
                if is_fractional { self.lattice } else { Matrix3::identity() * self.unit(lines.text()) };
            self.read_atoms(lines, &to_cartesian, &|line| line.split_once(char::is_whitespace));
        } else if lines.starts_with("site n.") && lines.text().contains("alat") {
            let to_cartesian = Matrix3::identity() * self.alat;
            self.read_atoms(lines, &to_cartesian, &|line| {
                line.split_whitespace().nth(1).zip(Some(line.rsplit_once('(')?.1))
            });
        } else if lines.starts_with("freq (") && self.frequencies.len() < 3 * self.atom_count {
            self.take_frequency(lines.text());
        } else if lines.starts_with("iteration #") {
            self.is_iterating = true;
        } else if lines.starts_with("Program PWSCF") || lines.starts_with("Program PHONON") {
            // A restart may be appended to the file, and mends what went before.
            (self.is_running, self.is_iterating, self.fault) = (true, false, None);
        } else if lines.starts_with("JOB DONE") {
            (self.is_running, self.is_iterating) = (false, false);
        } else if let Some(&(_, fault)) = FAULTS.iter().find(|(start, _)| lines.starts_with(start)) {
            self.fault = Some(fault);
        } else {
            self.take_summary(lines)?;
        }
        Ok(())
    }

    /// The summary comes first, and again before the last step of a relaxation of the cell.
    fn take_summary(&mut self, lines: &Lines) -> Result<()> {
        if lines.starts_with("number of atoms/cell") {
            self.atom_count = lines.setting("cell").unwrap_or(0.0) as usize;
            check_atom_count(self.atom_count)?;
        } else if lines.starts_with("lattice parameter") {
            self.alat = lines.numbers_after("=").next().unwrap_or(0.0) * BOHR;
        } else if lines.starts_with("celldm(1)") {
            // It is the same with more digits.
            self.alat = lines
                .setting("celldm(1)")
                .filter(|&bohrs| bohrs > 0.0)
                .map_or(self.alat, |bohrs| bohrs * BOHR);
        } else if lines.starts_with("kinetic-energy cut") {
            self.cutoff = lines.numbers_after("=").next().map(|cutoff| cutoff * RYDBERG);
        } else if let Some(axis) = ["a(1)", "a(2)", "a(3)"].iter().position(|name| lines.starts_with(name)) {
            self.lattice
                .set_column(axis, &(vector(lines.numbers_after("(")).unwrap_or_default() * self.alat));
        }
        Ok(())
    }

    fn take_energy(&mut self, lines: &Lines) -> Result<()> {
        let Some(rydbergs) = lines.setting("total energy") else {
            let failure =
                fault(lines.number, "The energy is no number, so the run has failed. Run it again.");
            return if lines.is_whole() { Err(failure) } else { Ok(()) };
        };
        let atoms = self.atoms()?;
        self.first.get_or_insert_with(|| atoms.clone());
        self.last = Some(Calculation { energy: Some(rydbergs * RYDBERG), ..Calculation::of(atoms) });
        self.fault.take_if(|fault| *fault == Fault::ElectronsNotConverged);
        self.is_iterating = false;
        Ok(())
    }

    /// As in `freq (    4) =      15.2 [THz] = 507.0 [cm-1]`. Those of later wave vectors, and a summary in cm⁻¹, follow.
    fn take_frequency(&mut self, line: &str) {
        let terahertz =
            line.split_once('=').and_then(|(_, rest)| numbers(rest.split_once("[THz]")?.0).next());
        self.frequencies.extend(terahertz);
    }

    /// The length that a card's heading names, in Å.
    fn unit(&self, heading: &str) -> f64 {
        let own_alat = heading.split_once("alat=").and_then(|(_, rest)| numbers(rest).next());
        match own_alat {
            Some(bohrs) => bohrs * BOHR,
            None if heading.contains("bohr") => BOHR,
            None if heading.contains("angstrom") => 1.0,
            None => self.alat,
        }
    }

    /// `split` gives a line's name and the text of its coordinates. A block that is cut short leaves too few atoms.
    fn read_atoms(
        &mut self,
        lines: &mut Lines,
        to_cartesian: &Matrix3<f64>,
        split: &dyn Fn(&str) -> Option<(&str, &str)>,
    ) {
        let atom = |_| {
            let (name, coordinates) =
                (lines.advance() && lines.is_whole()).then(|| split(lines.text()))??;
            Some((name.to_owned(), to_cartesian * vector(numbers(coordinates))?))
        };
        (self.names, self.points) = (0..self.atom_count).map(atom).collect::<Option<_>>().unwrap_or_default();
    }
}
