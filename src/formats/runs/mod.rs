//! The files of finished runs: in memory, in a folder or in a zip.

pub(crate) mod files;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod folder;
mod gathering;
mod names;
pub(crate) mod outputs;
pub(crate) mod stream;

use self::files::Given;
pub(crate) use self::gathering::{Gathered, gather};
use crate::Result;
use crate::document::Problem;
use crate::editing::credit::mark_if_modified;
use crate::runs::{self, RunsRead};
use crate::solver::Solver;

impl Solver {
    /// Fills a copy of a document with the energies of finished DFT runs. Each file is given by its path and its bytes,
    /// and may be gzipped, or a zip of others.
    ///
    /// With no document, the `problem.json` among the files is filled. Without that too, the crystal, the defect and the solute
    /// are inferred from the runs.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`]; `invalid` if no run can be used, and `too-large` past a limit. A run that cannot be
    /// used is otherwise no error, and the result says why it was left out.
    pub fn read_runs(&mut self, problem: Option<&Problem>, files: &[(&str, &[u8])]) -> Result<RunsRead> {
        let given = files.iter().map(|&(path, bytes)| Given {
            path: path.to_owned(),
            size: bytes.len() as u64,
            source: Box::new(bytes),
        });
        self.read_given_runs(problem, &given.collect::<Vec<_>>())
    }

    /// As [`Solver::read_runs`], for a folder or a zip on the disk. Its files are streamed, and those that hold wave
    /// functions or densities are never opened.
    ///
    /// # Errors
    /// As for [`Solver::read_runs`], and `invalid` if the path cannot be read.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn read_runs_at(&mut self, problem: Option<&Problem>, path: &std::path::Path) -> Result<RunsRead> {
        self.read_given_runs(problem, &folder::files_at(path)?)
    }

    fn read_given_runs(&mut self, problem: Option<&Problem>, files: &[Given]) -> Result<RunsRead> {
        let gathered = gather(files, &mut |fraction| self.report_progress(fraction))?;
        gathered.fill(self, problem)
    }
}

impl Gathered {
    /// As [`Self::fill`]; but if the runs do not fit the current document, they make one of their own.
    #[cfg(target_arch = "wasm32")]
    pub fn open(&self, solver: &mut Solver, current: Option<&Problem>) -> Result<RunsRead> {
        self.fill(solver, current)
            .or_else(|refusal| current.and_then(|_| self.fill(solver, None).ok()).ok_or(refusal))
    }

    /// See [`Solver::read_runs`].
    pub fn fill(&self, solver: &mut Solver, problem: Option<&Problem>) -> Result<RunsRead> {
        let problem = problem.or(self.document.as_ref());
        let mut read = runs::read(solver, problem, &self.outputs)?;
        read.other_files = self.other_files;
        problem.into_iter().for_each(|before| mark_if_modified(solver, before, &mut read.problem));
        Ok(read)
    }
}
