//! The entry points, and what is kept from one call to the next.

use std::rc::Rc;

use super::cell::{IdealCrystal, check_site_count};
use super::document::{Crystal, GreenRequest, Problem};
use super::energies::Energies;
use super::entries::{Match, pruned};
use super::geometry::Geometry;
use super::green_table::KeptTable;
use super::results::{Analysis, ClassKind, GreenTable, Member, Solution};
use super::settings;
use super::slips::{slips, wrong_units};
use crate::crystal::Nets;
use crate::error::{Code, Error, Result, Warning};
use crate::limits;
use crate::transport::{Level, Model, Weights};

/// Solves documents, and keeps what the next one may share.
///
/// The geometry is found once for a crystal, and the Green function once for a set of bare rate ratios. A
/// document that differs only in the solute's energies costs one small linear system for each temperature.
///
/// ```
/// use latticewalk::{Problem, Solver, problem::from_json};
///
/// let problem: Problem = from_json(r#"{
///     "version": 1,
///     "crystal": {"lattice": [[2.5, 0], [0, 2.5]], "sites": [{"species": "A", "position": [0, 0]}]},
///     "network": {"species": "A", "cutoff": 3},
///     "temperatures": [1000]
/// }"#)?;
/// let solution = Solver::new().solve(&problem)?;
/// // A tracer on the square net has f = 1 / (π − 1).
/// assert!((solution.points[0].correlation[0][0] * (std::f64::consts::PI - 1.0) - 1.0).abs() < 1e-8);
/// # Ok::<(), latticewalk::Error>(())
/// ```
#[derive(Default)]
pub struct Solver {
    crystal: Option<Rc<IdealCrystal>>,
    geometry: Option<Rc<Geometry>>,
    /// With the bare jumps that are on, and whether the solute bridges those that are off.
    pub(super) model: Option<((Vec<bool>, bool), Model)>,
    /// The same for a solute that changes only its exchanges.
    pub(super) model_without_shells: Option<((Vec<bool>, bool), Model)>,
    pub(super) table: Option<KeptTable>,
    /// For the same document with one more shell.
    pub(super) wider: Option<Box<Solver>>,
    pub(super) progress: Option<Box<dyn FnMut(f64)>>,
}

/// A document that is complete and connected.
pub(super) struct Checked {
    pub geometry: Rc<Geometry>,
    pub energies: Energies,
    pub on: Vec<bool>,
    pub nets: Nets,
    pub warnings: Vec<Warning>,
    pub looks_like_wrong_units: bool,
}

impl Solver {
    /// A solver that has seen nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has `report` called with the fraction done, as each calculation goes on.
    pub fn on_progress(&mut self, report: Box<dyn FnMut(f64)>) {
        self.progress = Some(report);
    }

    /// The document without the entries that name no class, as after a change of cutoff or shells.
    ///
    /// # Errors
    /// If the crystal or the network is refused.
    pub fn prune(&mut self, problem: &Problem) -> Result<Problem> {
        Ok(pruned(&*self.geometry(problem)?, problem))
    }

    /// Which of the analysis's classes each member belongs to.
    ///
    /// # Errors
    /// If the document is refused; and for each member, if it names no class.
    pub fn classify(
        &mut self,
        problem: &Problem,
        members: &[(ClassKind, Member)],
    ) -> Result<Vec<Result<Match>>> {
        let geometry = self.geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let classify = |(kind, member): &(ClassKind, Member)| {
            let Match { class, reversed } = geometry.classify(*kind, member, &String::new)?;
            Ok(Match {
                class,
                reversed: reversed != energies.listed[class].first().is_some_and(|first| first.reversed),
            })
        };
        Ok(members.iter().map(classify).collect())
    }

    /// ln of the mean over the sites of the vacancy's `prefactor · exp(−energy/kT)`. Its site fraction is that
    /// mean times `exp(entropy − formation/kT)`.
    ///
    /// # Errors
    /// If the document or the temperature is refused.
    pub fn site_weights(&mut self, problem: &Problem, temperature: f64) -> Result<f64> {
        let geometry = self.geometry(problem)?;
        let levels = Energies::new(&geometry, problem)?.levels;
        let temperature = settings::temperature(temperature, || "temperature".into())?;
        Ok(Weights::new(&geometry.network, geometry.split(&levels), temperature).ln_vacancy_mean)
    }

    /// See [`check_site_count`]. A crystal whose symmetry is known already is left to the exact count.
    pub(crate) fn check_site_count(&self, crystal: &Crystal, species: Option<&str>) -> Result<()> {
        if self.kept(crystal).is_some() { Ok(()) } else { check_site_count(crystal, species) }
    }

    fn kept(&self, crystal: &Crystal) -> Option<&Rc<IdealCrystal>> {
        self.crystal.as_ref().filter(|kept| kept.given == *crystal)
    }

    pub(super) fn crystal(&mut self, problem: &Problem) -> Result<Rc<IdealCrystal>> {
        settings::check_version(problem.version)?;
        if let Some(crystal) = self.kept(&problem.crystal) {
            return Ok(Rc::clone(crystal));
        }
        Ok(Rc::clone(self.crystal.insert(Rc::new(IdealCrystal::new(&problem.crystal)?))))
    }

    pub(super) fn geometry(&mut self, problem: &Problem) -> Result<Rc<Geometry>> {
        settings::check_version(problem.version)?;
        let shells = settings::shells(problem)?;
        let Some(network) = &problem.network else {
            self.ideal_crystal(&problem.crystal)?;
            let message = "Say which sites the vacancy uses: give `network` a `species` and a `cutoff` in Å.";
            return Err(Error::invalid("network", message));
        };
        let same = |kept: &&Rc<Geometry>| {
            kept.crystal.given == problem.crystal && kept.given == *network && kept.space.shells == shells
        };
        if let Some(geometry) = self.geometry.as_ref().filter(same) {
            return Ok(Rc::clone(geometry));
        }
        let crystal = self
            .check_site_count(&problem.crystal, Some(&network.species))
            .and_then(|()| self.crystal(problem));
        if crystal.is_ok() {
            self.forget_geometry();
        }
        // A noisy supercell has no symmetry, and so may be past a limit that the crystal it stands for is far below.
        let is_as_symmetric_as_can_be = crystal.as_ref().is_ok_and(|crystal| crystal.near_symmetry.is_none());
        let mut geometry = crystal.and_then(|crystal| Geometry::new(crystal, network, shells));
        let is_too_large = geometry
            .as_ref()
            .map_or_else(|refusal| refusal.code == Code::TooLarge, Geometry::has_too_many_unknowns);
        if is_too_large && !is_as_symmetric_as_can_be {
            let loosened = IdealCrystal::loosened(&problem.crystal, Some(&network.species)).map(Rc::new);
            if let Some(Ok(smaller)) = loosened.map(|crystal| Geometry::new(crystal, network, shells)) {
                self.forget_geometry();
                geometry = Ok(smaller);
            }
        }
        Ok(Rc::clone(self.geometry.insert(Rc::new(geometry?))))
    }

    fn forget_geometry(&mut self) {
        (self.geometry, self.table, self.wider) = (None, None, None);
        (self.model, self.model_without_shells) = (None, None);
    }

    /// Whether a document's network is past a limit, or its equations would be.
    pub(crate) fn is_too_large(&mut self, problem: &Problem) -> bool {
        self.geometry(problem).map_or_else(
            |refusal| refusal.code == Code::TooLarge,
            |geometry| geometry.has_too_many_unknowns(),
        )
    }

    /// The crystal with its symmetry, unless every species has too many sites.
    pub(crate) fn ideal_crystal(&mut self, crystal: &Crystal) -> Result<Rc<IdealCrystal>> {
        self.check_site_count(crystal, None)?;
        self.crystal(&Problem::new(crystal.clone()))
    }

    /// For what needs a Green function, and so layers at least.
    pub(super) fn check(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, 2)
    }

    /// For what has an answer on chains too.
    pub(super) fn check_allowing_chains(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, 1)
    }

    fn check_connected(&mut self, problem: &Problem, least_dimension: usize) -> Result<Checked> {
        settings::check_temperature_count(problem)?;
        let geometry = self.geometry(problem)?;
        settings::check_concentration(problem)?;
        let mut nets =
            geometry.connected_nets(&vec![true; geometry.network.jump_classes.count()], least_dimension)?;
        let energies = Energies::new(&geometry, problem)?;
        energies.check_complete(&geometry)?;
        let on = energies.on(&geometry);
        if on.contains(&false) {
            nets = geometry.connected_nets(&on, least_dimension)?;
        }
        let warnings = [geometry.warnings.clone(), slips(&geometry, &energies, problem)].concat();
        let looks_like_wrong_units = !wrong_units(&energies, problem).is_empty();
        Ok(Checked { geometry, energies, on, nets, warnings, looks_like_wrong_units })
    }
}

impl Checked {
    /// The weights at a temperature, refused if their ratios do not fit in a double.
    pub fn weights(&self, levels: &[Level], temperature: f64, path: impl Fn() -> String) -> Result<Weights> {
        let weights = Weights::new(&self.geometry.network, self.geometry.split(levels), temperature);
        let (bare, all) = weights.ln_spreads();
        let excess =
            [("bare vacancy's rates", bare, limits::LN_BARE_SPREAD), ("rates", all, limits::LN_SPREAD)];
        let Some((which, spread, limit)) = excess.into_iter().find(|(_, spread, limit)| spread > limit)
        else {
            return Ok(weights);
        };
        let [spread, limit] = [spread, limit].map(|ln| (ln / std::f64::consts::LN_10).floor());
        let fault = format!("the {which} spread over {spread} powers of ten, and the limit is {limit}");
        Err(self.out_of_range(temperature, &fault, path()))
    }

    /// The refusal of the temperature with this index, at which a result has left the range of a double.
    pub fn overflow(&self, temperature: f64, index: usize) -> Error {
        self.out_of_range(temperature, "the results do not fit in a double", format!("temperatures[{index}]"))
    }

    /// The refusal of a temperature at which numbers leave the range of a double.
    pub fn out_of_range(&self, temperature: f64, fault: &str, path: String) -> Error {
        let mend = match self.looks_like_wrong_units {
            true => "Some energies look like meV or kJ/mol; give them in eV.",
            false => "Raise the temperature.",
        };
        Error::too_large(path, format!("At {} K {fault}. {mend}", settings::brief(temperature)))
    }
}

/// The symmetry of a document's crystal, and its classes. See [`Solver::analyze`].
///
/// # Errors
/// With the field at fault.
pub fn analyze(problem: &Problem) -> Result<Analysis> {
    Solver::new().analyze(problem)
}

/// Transport at each of a document's temperatures. See [`Solver::solve`].
///
/// # Errors
/// With the field at fault.
pub fn solve(problem: &Problem) -> Result<Solution> {
    Solver::new().solve(problem)
}

/// Values of the bare vacancy's Green function. See [`Solver::green_function`].
///
/// # Errors
/// With the field at fault.
pub fn green_function(problem: &Problem, request: &GreenRequest) -> Result<GreenTable> {
    Solver::new().green_function(problem, request)
}
