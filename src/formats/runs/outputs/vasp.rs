//! What OUTCAR and vasprun.xml share: the settings, the steps, and what they say of a run.

use nalgebra::Matrix3;

use super::{KILOBAR, no_finished_step};
use crate::Result;
use crate::runs::{Calculation, Fault, Method, Program, Snapshot, Vibrations};

/// The tags that are read, under VASP's names.
#[derive(Default)]
pub struct Tags {
    pub encut: Option<f64>,
    pub nelm: Option<f64>,
    pub nsw: Option<f64>,
    pub ibrion: Option<f64>,
    pub isif: Option<f64>,
    pub nelect: Option<f64>,
}

impl Tags {
    /// The place for a tag's value, if it is one of them.
    pub fn slot(&mut self, name: &str) -> Option<&mut Option<f64>> {
        Some(match name {
            "ENCUT" => &mut self.encut,
            "NELM" => &mut self.nelm,
            "NSW" => &mut self.nsw,
            "IBRION" => &mut self.ibrion,
            "ISIF" => &mut self.isif,
            "NELECT" => &mut self.nelect,
            _ => return None,
        })
    }
}

/// One ionic step.
#[derive(Clone)]
pub struct Step {
    pub atoms: Snapshot,
    /// Extrapolated to zero smearing, in eV.
    pub energy: f64,
    /// As VASP prints it: in kbar, and positive in compression.
    pub kilobars: Option<Matrix3<f64>>,
    pub electronic_steps: usize,
}

/// A run, as far as it has been read.
#[derive(Default)]
pub struct Run {
    pub tags: Tags,
    /// The electrons of the neutral cell.
    pub valence: Option<f64>,
    pub step_count: usize,
    pub vibrations: Option<Vibrations>,
    /// Whether the file has its proper end.
    pub is_finished: bool,
    first: Option<Step>,
    last: Option<Step>,
}

impl Run {
    pub fn add_step(&mut self, step: Step) {
        self.first.get_or_insert_with(|| step.clone());
        self.last = Some(step);
        self.step_count += 1;
    }

    /// `is_relaxed` says whether a relaxation, if it is one, met its criterion.
    pub fn finish(self, is_relaxed: bool) -> Result<Calculation> {
        let (first, last) = self.first.zip(self.last).ok_or_else(no_finished_step)?;
        let Tags { encut, nelm, nsw, ibrion, isif, nelect } = self.tags;
        let moves_atoms = nsw.is_some_and(|steps| steps > 1.0);
        // The later steps of a vibrational run have an atom displaced.
        let displaces = ibrion.is_some_and(|kind| (5.0..=8.0).contains(&kind));
        let (initial, step) = if displaces { (None, first) } else { (Some(first.atoms), last) };

        // With NELM = 1 nothing is iterated, as in many-body runs.
        let fault = if !self.is_finished || (displaces && self.vibrations.is_none()) {
            Some(Fault::StoppedEarly)
        } else if nelm.is_some_and(|most| most > 1.0 && step.electronic_steps as f64 >= most) {
            Some(Fault::ElectronsNotConverged)
        } else if moves_atoms && ibrion == Some(0.0) {
            Some(Fault::Dynamics)
        } else if moves_atoms && ibrion.is_some_and(|kind| (1.0..=3.0).contains(&kind)) && !is_relaxed {
            Some(Fault::AtomsNotConverged)
        } else {
            None
        };
        // With ISIF = 1 the six components are printed, and only their trace is right.
        let kilobars = step.kilobars.filter(|_| isif != Some(1.0));
        Ok(Calculation {
            atoms: step.atoms,
            energy: Some(step.energy),
            stress: kilobars.map(|printed| -printed * KILOBAR),
            initial: initial.filter(|_| self.step_count > 1),
            fault,
            method: Method { program: Some(Program::Vasp), cutoff: encut },
            charge: self.valence.zip(nelect).map_or(0.0, |(valence, electrons)| valence - electrons),
            vibrations: self.vibrations,
        })
    }
}
