//! Writes the usual defects of a crystal as documents, so that nobody types coordinates.
//!
//! Each mechanism only sketches states and jumps. What it writes is an ordinary document with no energies, ready for
//! [`Solver::worksheet`], and the solver never learns which mechanism it was.
//!
//! ```
//! use latticewalk::mechanisms::{Mechanism, MechanismOptions};
//! use latticewalk::solver::Solver;
//!
//! let iron = latticewalk::presets::problem("bcc-tracer")?.crystal;
//! let mut solver = Solver::new();
//! let problem = solver.mechanism(&iron, &MechanismOptions::new(Mechanism::Dumbbell))?;
//! assert_eq!(solver.analyze(&problem)?.classes[0].label, "⟨110⟩ dumbbell");
//! # Ok::<(), latticewalk::Error>(())
//! ```

mod draft;
mod dumbbell;
mod host;
mod interstitial;
mod options;
mod own_jumps;
mod places;
mod six_jump;
mod vacancies;
mod voids;

pub(crate) use self::dumbbell::HALF_LENGTH;
use self::host::Host;
pub use self::options::{Mechanism, MechanismInfo, MechanismOptions, Spot, all};
pub use self::places::{CellPlace, CellPlaces};
pub use self::voids::Void;
use crate::Result;
use crate::document::{Crystal, Problem};
use crate::editing::network::{NetworkOptions, problem_from_crystal};
use crate::solver::Solver;

impl Solver {
    /// A document for one of the usual defects in a crystal, at 1000 K and with no energies.
    ///
    /// # Errors
    /// With the option at fault, or the field of the crystal.
    pub fn mechanism(&mut self, crystal: &Crystal, options: &MechanismOptions) -> Result<Problem> {
        options.check()?;
        if options.kind == Mechanism::Vacancy {
            let network =
                NetworkOptions { species: options.species.clone(), cutoff: options.cutoff, shells: None };
            return problem_from_crystal(self, crystal.clone(), &network);
        }
        let host = Host::new(self.kept.usable_crystal(crystal)?, options)?;
        let draft = match options.kind {
            Mechanism::Vacancy | Mechanism::Midpoint => vacancies::with_midpoints(&host),
            Mechanism::Interstitial => interstitial::direct(&host),
            Mechanism::Interstitialcy => interstitial::interstitialcy(&host),
            Mechanism::KickOut => interstitial::kick_out(&host),
            Mechanism::Dumbbell => dumbbell::dumbbell(&host),
            Mechanism::Divacancy => vacancies::divacancy(&host, self),
            Mechanism::Oversized => vacancies::with_oversized_solute(&host),
            Mechanism::SixJumpCycle => six_jump::cycle(&host),
        }?;
        draft.finish(self)
    }

    /// One of each class of the holes between a crystal's atoms, the largest first.
    ///
    /// # Errors
    /// If the crystal is refused.
    pub fn voids(&mut self, crystal: &Crystal) -> Result<Vec<Void>> {
        Ok(voids::find(&*self.kept.usable_crystal(crystal)?))
    }
}
