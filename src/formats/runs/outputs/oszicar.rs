//! VASP's OSZICAR: a line for each electronic step, and after them `1 F= … E0= …` for the ionic step. `E0` is the energy
//! at zero smearing, to eight digits. The file holds no criterion, so it cannot tell whether the run converged.

use std::io::BufRead;

use super::lines::{Lines, numbers};
use super::no_finished_step;
use crate::Result;
use crate::runs::{Calculation, Fault, Method, Program, Snapshot};

/// Whether a line is that of an electronic step, as `DAV:   3 …` and `CG :   3 …` are.
fn is_electronic_step(line: &str) -> bool {
    let name = line.trim_start().split_once(':').map_or("", |(name, _)| name.trim_end());
    ["DAV", "RMM", "CG", "SDA", "CGA", "DMP", "EDWAV"].contains(&name)
}

/// The energy of an ionic step's line, unless the line is cut off within it.
fn ionic_energy(line: &str) -> Option<f64> {
    let (before, after) = line.split_once("E0=")?;
    let is_whole = after.trim_start().contains(char::is_whitespace);
    numbers(after).next().filter(|_| is_whole && before.contains(" F="))
}

/// What VASP prints to the terminal has the same lines, but starts otherwise.
pub(super) fn recognises(head: &str) -> bool {
    let first = head.split_inclusive('\n').find(|line| !line.trim().is_empty()).unwrap_or("");
    first.split_whitespace().take(3).eq(["N", "E", "dE"])
        || is_electronic_step(first)
        || ionic_energy(first).is_some()
}

/// The calculation that ended with these atoms.
pub(crate) fn read(source: &mut dyn BufRead, atoms: Snapshot) -> Result<Calculation> {
    let mut lines = Lines::new(source);
    let (mut energy, mut fault) = (None, None);
    while lines.advance() {
        if let Some(own) = ionic_energy(lines.text()) {
            (energy, fault) = (Some(own), lines.text().contains(" T=").then_some(Fault::Dynamics));
        } else if is_electronic_step(lines.text()) || lines.text().contains(" F=") {
            fault = Some(Fault::StoppedEarly);
        }
    }
    let method = Method { program: Some(Program::Vasp), cutoff: None };
    Ok(Calculation {
        energy: Some(energy.ok_or_else(no_finished_step)?),
        fault,
        method,
        ..Calculation::of(atoms)
    })
}
