//! What a solver keeps. Every call brings a whole document, and each layer is made again only if what it depends on has
//! changed: the crystal, then the geometry, then the circuit with its Green functions.

use std::sync::Arc;

use nalgebra::Vector3;

use super::green_table::KeptTable;
use crate::crystal::tensors::Mandel;
use crate::defect::Switches;
use crate::document::geometry::{Extent, Geometry};
use crate::document::ideal::{IdealCrystal, check_site_count};
use crate::document::strained::Strained;
use crate::document::{Crystal, Problem, defect, network, settings, versions};
use crate::error::{Code, Error, Result};
use crate::pair::Circuit;
use crate::transport::{CircuitSolver, Level};

/// The site's first module leaves them out, to be small.
const HOLDS_DEFECTS: bool = cfg!(any(feature = "js-defects", not(target_arch = "wasm32")));

/// The same for dipoles and strain. Code that stands behind a test of this is left out of that module.
pub(crate) const HOLDS_STRAIN: bool = HOLDS_DEFECTS;

/// One document needs no more extents: its own, its host's, a narrower for speed, and a wider for accuracy.
const MOST_EXTENTS: usize = 4;

#[derive(Default)]
pub(crate) struct Kept {
    crystal: Option<Arc<IdealCrystal>>,
    /// Of one crystal, the last to be used first.
    extents: Vec<AtExtent>,
    /// The same under strains.
    strained: Vec<AtExtent>,
    pub(super) table: Option<KeptTable>,
}

struct AtExtent {
    geometry: Arc<Geometry>,
    circuit: Option<Arc<Circuit>>,
    /// With the normal of the layers that it was made for.
    solver: Option<(Option<Vector3<f64>>, CircuitSolver)>,
}

impl AtExtent {
    fn new(geometry: Arc<Geometry>) -> Self {
        Self { geometry, circuit: None, solver: None }
    }
}

impl Kept {
    /// See [`check_site_count`]. A crystal whose symmetry is known already is left to the exact count.
    pub fn check_site_count(&self, crystal: &Crystal, species: Option<&str>) -> Result<()> {
        if self.known_crystal(crystal).is_some() { Ok(()) } else { check_site_count(crystal, species) }
    }

    fn known_crystal(&self, crystal: &Crystal) -> Option<&Arc<IdealCrystal>> {
        self.crystal.as_ref().filter(|kept| kept.given == *crystal)
    }

    /// The crystal with its symmetry, however large it is.
    pub fn crystal(&mut self, crystal: &Crystal) -> Result<Arc<IdealCrystal>> {
        if let Some(known) = self.known_crystal(crystal) {
            return Ok(Arc::clone(known));
        }
        Ok(Arc::clone(self.crystal.insert(Arc::new(IdealCrystal::new(crystal)?))))
    }

    /// The same, unless every species has too many sites.
    pub fn usable_crystal(&mut self, crystal: &Crystal) -> Result<Arc<IdealCrystal>> {
        self.check_site_count(crystal, None)?;
        self.crystal(crystal)
    }

    /// The geometry, to the extent that the document asks for.
    pub fn geometry(&mut self, problem: &Problem) -> Result<Arc<Geometry>> {
        versions::check_fields(problem)?;
        self.geometry_to(problem, settings::extent(problem)?)
    }

    /// The same without `solute.range`, which lists more classes and changes no result.
    pub fn least_geometry(&mut self, problem: &Problem) -> Result<Arc<Geometry>> {
        versions::check_fields(problem)?;
        self.geometry_to(problem, Extent { range: None, ..settings::extent(problem)? })
    }

    fn geometry_to(&mut self, problem: &Problem, extent: Extent) -> Result<Arc<Geometry>> {
        if !problem.names_defect() {
            self.usable_crystal(&problem.crystal)?;
            let message = "Say which sites the vacancy uses: give `network` a `species` and a `cutoff` in Å. \
                           For another defect, give `defect`.";
            return Err(Error::invalid("network", message));
        }
        if !HOLDS_STRAIN && versions::speaks_of_strain(problem) {
            return Err(beyond_module());
        }
        let mut known = self.extents.iter().map(|kept| &kept.geometry);
        let same =
            known.find(|own| own.crystal.given == problem.crystal && own.form.is_that_of(problem)).cloned();
        // A nearby symmetry may be taken, or given up, as the extent goes past a limit or comes back.
        let reusable = same.filter(|same| self.find(same, extent).is_some() || same.crystal.is_settled());
        if let Some(geometry) = reusable.and_then(|same| self.at_extent(&same, extent).ok()) {
            return Ok(geometry);
        }
        let geometry = Arc::new(self.new_geometry(problem, extent)?);
        self.make_room(problem);
        self.extents.insert(0, AtExtent::new(Arc::clone(&geometry)));
        Ok(geometry)
    }

    /// A noisy supercell has no symmetry, and so may be past a limit that the crystal it stands for is far below. That
    /// crystal is then taken.
    fn new_geometry(&mut self, problem: &Problem, extent: Extent) -> Result<Geometry> {
        let species = problem.network.as_ref().map(|network| network.species.as_str());
        let build = |crystal| match &problem.network {
            Some(network) => network::geometry(crystal, network, extent),
            None if HOLDS_DEFECTS => defect::geometry(crystal, problem, extent),
            None => Err(beyond_module()),
        };
        let crystal = self
            .check_site_count(&problem.crystal, species)
            .map_err(|refusal| match species {
                None if refusal.path == "network.species" => {
                    Error { path: "crystal.sites".into(), ..refusal }
                }
                _ => refusal,
            })
            .and_then(|()| self.crystal(&problem.crystal));
        if crystal.is_ok() {
            self.make_room(problem);
        }
        let is_settled = crystal.as_ref().is_ok_and(|crystal| crystal.is_settled());
        let geometry = crystal.and_then(build);
        if is_settled || !is_too_large(geometry.as_ref()) {
            return geometry;
        }
        let loosened = IdealCrystal::loosened(&problem.crystal, species);
        loosened.and_then(|crystal| build(Arc::new(crystal)).ok()).map_or(geometry, Ok)
    }

    /// Frees what a document's new geometry replaces. With `defect`, an alloy and its host have a geometry each, and a
    /// report needs both, so there the last one stays.
    fn make_room(&mut self, problem: &Problem) {
        let may_come_back = |kept: &AtExtent| {
            problem.defect.is_some()
                && kept.geometry.form.as_defect().is_some()
                && kept.geometry.crystal.given == problem.crystal
        };
        self.extents.truncate(1);
        self.extents.retain(may_come_back);
        self.strained.truncate(1);
        self.strained.retain(may_come_back);
        self.table = None;
    }

    fn find(&self, geometry: &Geometry, extent: Extent) -> Option<usize> {
        let is_it = |own: &Geometry| Arc::ptr_eq(&own.alloy, &geometry.alloy) && own.extent == extent;
        self.extents.iter().position(|kept| is_it(&kept.geometry))
    }

    /// A `geometry`, to another extent.
    pub fn at_extent(&mut self, geometry: &Geometry, extent: Extent) -> Result<Arc<Geometry>> {
        let kept = match self.find(geometry, extent) {
            Some(index) => self.extents.remove(index),
            None => AtExtent::new(Arc::new(geometry.with_extent(extent)?)),
        };
        self.extents.insert(0, kept);
        self.extents.truncate(MOST_EXTENTS);
        Ok(Arc::clone(&self.extents[0].geometry))
    }

    /// An unstrained geometry under a strain, with some operations that keep it.
    pub fn under(
        &mut self,
        unstrained: &Arc<Geometry>,
        strain: &Mandel,
        operations: &[usize],
    ) -> Arc<Geometry> {
        let is_it = |own: &Strained| {
            Arc::ptr_eq(&own.unstrained, unstrained) && own.strain == *strain && own.operations == operations
        };
        let kept =
            match self.strained.iter().position(|kept| kept.geometry.strained.as_ref().is_some_and(is_it)) {
                Some(index) => self.strained.remove(index),
                None => AtExtent::new(Arc::new(unstrained.under(strain, operations))),
            };
        self.strained.insert(0, kept);
        self.strained.truncate(MOST_EXTENTS);
        Arc::clone(&self.strained[0].geometry)
    }

    /// The equations of a `geometry`, when the lone defect has what is `on`, and the circuit's edges
    /// have these levels.
    pub fn circuit_solver(
        &mut self,
        geometry: &Geometry,
        on: &Switches,
        edges: &[Level],
    ) -> Result<&mut CircuitSolver> {
        let (geometry, kept) = match geometry.strained.as_ref().filter(|_| HOLDS_STRAIN) {
            Some(own) => (self.under(&own.unstrained, &own.strain, &own.operations), &mut self.strained[0]),
            None => (self.at_extent(geometry, geometry.extent)?, &mut self.extents[0]),
        };
        if kept.circuit.take_if(|circuit| circuit.on != *on).is_some() {
            kept.solver = None;
        }
        let circuit =
            kept.circuit.get_or_insert_with(|| Arc::new(Circuit::new(&geometry.alloy, &geometry.space, on)));
        let layer_normal = circuit.layer_normal(|class| edges[class].is_on());
        let solver = match kept.solver.take().filter(|(known, _)| known.is_some() == layer_normal.is_some()) {
            Some((_, solver)) => solver,
            None => CircuitSolver::new(circuit, layer_normal).map_err(|excess| {
                let mut refusal =
                    geometry.crystal.blame_symmetry(geometry.form.refusal(excess, geometry.extent));
                if geometry.strained.is_some() {
                    refusal.message += " A strain adds unknowns, and one along a symmetry axis adds fewest.";
                }
                refusal
            })?,
        };
        Ok(&mut kept.solver.insert((layer_normal, solver)).1)
    }

    /// Whether a document's network is past a limit, or its equations would be.
    pub fn is_too_large(&mut self, problem: &Problem) -> bool {
        is_too_large(self.geometry(problem).as_deref())
    }
}

fn beyond_module() -> Error {
    Error::new(
        Code::Unsupported,
        "module",
        "Build with the feature js-defects to use a `defect`, dipoles or a strain.",
    )
}

fn is_too_large(geometry: std::result::Result<&Geometry, &Error>) -> bool {
    geometry.map_or_else(|refusal| refusal.code == Code::TooLarge, Geometry::has_too_many_unknowns)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::from_json;

    /// The paper's five-frequency example has five vector stars.
    #[test]
    fn fcc_with_one_shell_is_a_five_by_five_system() {
        let problem: Problem = from_json(include_str!("../presets/data/fcc-tracer.json")).unwrap();
        let geometry = Kept::default().geometry(&problem).unwrap();
        let circuit = Arc::new(Circuit::new(&geometry.alloy, &geometry.space, &geometry.all_on()));
        assert_eq!(CircuitSolver::new(&circuit, None).unwrap().unknowns().collect::<Vec<_>>(), [5]);
    }
}
