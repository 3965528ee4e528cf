//! The first release's solver, around the present one.

use std::marker::PhantomData;
use std::rc::Rc;

use send_wrapper::SendWrapper;

use super::document::{GreenRequest, Problem};
use super::results::{Analysis, ClassKind, Derivative, GreenTable, Member, Scene, Solution};
use super::{Match, Walk};
use crate::error::Result;
use crate::v1::convert::each;

/// Solves documents of a vacancy, and keeps what the next one may share.
///
/// New code should use [`solver::Solver`](crate::solver::Solver), which takes any defect and may be sent between threads.
#[derive(Default)]
pub struct Solver {
    pub(in crate::v1) current: crate::solver::Solver,
    /// What reports its progress need not be `Send`, so nor is it.
    stays_on_its_thread: PhantomData<Rc<()>>,
}

impl Solver {
    /// A solver that has seen nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has `report` called with the fraction done, as each calculation goes on.
    pub fn on_progress(&mut self, report: Box<dyn FnMut(f64)>) {
        let mut report = SendWrapper::new(report);
        self.current.on_progress(move |fraction| (**report)(fraction));
    }

    /// The crystal's symmetry and, with a `network`, every distinct site, pair and jump.
    ///
    /// # Errors
    /// With the field at fault.
    pub fn analyze(&mut self, problem: &Problem) -> Result<Analysis> {
        self.current.analyze(&problem.into()).map(Analysis::of)
    }

    /// The Onsager tensors at each of the document's temperatures.
    ///
    /// # Errors
    /// With the field at fault, if the document is malformed, leaves sites in closed clusters, or is past a limit.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution> {
        self.current.solve(&problem.into()).map(Solution::of)
    }

    /// The bare vacancy's Green function between the given pairs of sites, or between all the distinct ones nearby.
    ///
    /// # Errors
    /// With the field at fault, in the document or the request.
    pub fn green_function(&mut self, problem: &Problem, request: &GreenRequest) -> Result<GreenTable> {
        self.current.green_function(&problem.into(), &request.current()).map(GreenTable::of)
    }

    /// For each temperature, the derivatives by the energy or barrier of each of the analysis's classes.
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn derivatives(&mut self, problem: &Problem) -> Result<Vec<Vec<Derivative>>> {
        Ok(each(self.current.derivatives(&problem.into())?, |point| each(point, Derivative::of)))
    }

    /// What lies around a solute on a site where the class `centre` has members, or else on the first site.
    ///
    /// # Errors
    /// If the crystal or the network is refused.
    pub fn scene(&mut self, problem: &Problem, centre: Option<usize>) -> Result<Scene> {
        self.current.scene(&problem.into(), centre)
    }

    /// The document without the entries that name no class, as after a change of cutoff or shells.
    ///
    /// # Errors
    /// If the crystal or the network is refused.
    pub fn prune(&mut self, problem: &Problem) -> Result<Problem> {
        self.current.prune(&problem.into())?.try_into()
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
        let members = each(members, |(kind, member)| (kind.current(), member.current()));
        self.current.classify(&problem.into(), &members)
    }

    /// ln of the mean over the sites of the vacancy's `prefactor · exp(−energy/kT)`. Its site fraction is that
    /// mean times `exp(entropy − formation/kT)`.
    ///
    /// # Errors
    /// If the document or the temperature is refused.
    pub fn site_weights(&mut self, problem: &Problem, temperature: f64) -> Result<f64> {
        self.current.ln_state_weight(&problem.into(), temperature)
    }

    /// The document's states and rates at a temperature in K.
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn walk(&mut self, problem: &Problem, temperature: f64) -> Result<Walk> {
        self.current.rates(&problem.into(), temperature).map(Walk::new)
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
