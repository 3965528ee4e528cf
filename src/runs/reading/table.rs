//! The record of what each run was taken for. Whatever is left out or in doubt is a warning too.

use crate::runs::{BandImage, Run};
use crate::wording::listed;
use crate::{Error, Result, Warning};

/// The reason for an input without an output. It needs no warning of its own, since its class is then named as missing.
pub const NOT_RUN: &str = "It has not been run: there is no output with an energy.";

/// One run's place in the table.
#[derive(Clone, Copy, PartialEq)]
pub struct Row(usize);

#[derive(Default)]
pub struct Table {
    runs: Vec<Run>,
    /// For each run that is a band: each image's distance along it, and its total energy.
    images: Vec<Vec<(f64, Option<f64>)>>,
    /// Each reason or doubt, with the runs that it is about.
    doubts: Vec<(String, Vec<Row>)>,
    /// Those that are about no one run.
    warnings: Vec<Warning>,
}

/// An energy in eV, to the digits that a DFT run can give.
pub fn electronvolts(energy: f64) -> String {
    format!("{:.3} eV", (energy * 1e3).round() / 1e3 + 0.0)
}

impl Table {
    pub fn add(&mut self, path: &str, notes: &[String]) -> Row {
        self.runs.push(Run { path: path.to_owned(), notes: notes.to_vec(), ..Run::default() });
        self.images.push(Vec::new());
        Row(self.runs.len() - 1)
    }

    pub fn run(&mut self, row: Row) -> &mut Run {
        &mut self.runs[row.0]
    }

    pub fn path(&self, row: Row) -> &str {
        &self.runs[row.0].path
    }

    pub fn images(&mut self, row: Row) -> &mut Vec<(f64, Option<f64>)> {
        &mut self.images[row.0]
    }

    /// Says what a run shows. A band that was cut in parts shows several things.
    pub fn take(&mut self, row: Row, title: &str) {
        match &mut self.runs[row.0].taken_for {
            Some(earlier) => *earlier += &format!(", then {title}"),
            none => *none = Some(title.to_owned()),
        }
    }

    /// Says what the document gets from a run.
    pub fn give(&mut self, row: Row, number: String) {
        let gives = &mut self.runs[row.0].gives;
        gives.extend(Some(number).filter(|number| !gives.contains(number)));
    }

    /// `reason` is one or two sentences about the run, which call it "it".
    pub fn leave_out(&mut self, row: Row, reason: impl Into<String>) {
        let reason = reason.into();
        if reason != NOT_RUN {
            self.add_doubt(row, format!("Left out. {reason}"));
        }
        self.runs[row.0].reason = Some(reason);
    }

    /// The same for a run that is used all the same.
    pub fn doubt(&mut self, row: Row, doubt: impl Into<String>) {
        let doubt = doubt.into();
        if !self.runs[row.0].notes.contains(&doubt) {
            self.runs[row.0].notes.push(doubt.clone());
            self.add_doubt(row, doubt);
        }
    }

    fn add_doubt(&mut self, row: Row, doubt: String) {
        match self.doubts.iter_mut().find(|(known, _)| *known == doubt) {
            Some((_, rows)) => rows.push(row),
            None => self.doubts.push((doubt, vec![row])),
        }
    }

    pub fn warn(&mut self, path: &str, message: impl Into<String>) {
        self.warnings.push(Warning::new(path, message));
    }

    /// The paths of some runs, for a message.
    pub fn paths(&self, rows: &[Row]) -> String {
        let mut paths: Vec<String> = rows.iter().map(|&row| self.path(row).to_owned()).collect();
        paths.sort();
        paths.dedup();
        listed(&paths)
    }

    /// Refuses files among which no run can be used, with the commonest reasons.
    pub fn check_any_left(&self) -> Result<()> {
        if self.runs.iter().any(|run| run.reason.is_none() || run.taken_for.is_some()) {
            return Ok(());
        }
        let message = match self.doubts.is_empty() {
            true => "There is no finished run among the files. Give VASP's OUTCAR, vasprun.xml or OSZICAR, an output of \
                     Quantum ESPRESSO, or extended XYZ with energies."
                .to_owned(),
            false => format!("None of the runs can be used. {}", self.commonest_doubts()),
        };
        Err(Error::invalid("", message))
    }

    /// For a refusal, which has no table.
    pub fn commonest_doubts(&self) -> String {
        let commonest = crate::math::order::sorted_by_key(&self.doubts, |(_, rows)| -(rows.len() as i128));
        let told: Vec<String> =
            commonest.iter().take(3).map(|(doubt, rows)| format!("{}: {doubt}", self.paths(rows))).collect();
        told.join(" ")
    }

    /// The runs in the order of their paths, and the warnings.
    pub fn finish(self) -> (Vec<Run>, Vec<Warning>) {
        let of_runs = self
            .doubts
            .iter()
            .map(|(doubt, rows)| Warning::new("", format!("{}: {doubt}", self.paths(rows))));
        let warnings = of_runs.chain(self.warnings.iter().cloned()).collect();
        let finished = |(mut run, images): (Run, Vec<(f64, Option<f64>)>)| {
            let zero = images.iter().find_map(|&(_, energy)| energy).unwrap_or(0.0);
            run.profile = images
                .iter()
                .filter_map(|&(distance, energy)| Some(BandImage { distance, energy: energy? - zero }))
                .collect();
            if run.taken_for.is_some() {
                run.notes.extend(run.reason.take());
            }
            run
        };
        let mut runs: Vec<Run> = self.runs.into_iter().zip(self.images).map(finished).collect();
        runs.sort_by(|a, b| a.path.cmp(&b.path));
        (runs, warnings)
    }
}
