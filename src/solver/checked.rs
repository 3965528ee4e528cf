//! A document that has passed every check, and its rates at some temperatures.

use std::sync::Arc;

use super::Solver;
use super::kept::{HOLDS_STRAIN, Kept};
use super::straining::Straining;
use crate::crystal::Nets;
use crate::crystal::tensors::Mandel;
use crate::defect::Switches;
use crate::document::energies::Energies;
use crate::document::geometry::{Extent, Geometry};
use crate::document::slips::{slips, wrong_units};
use crate::document::supply::Supply;
use crate::document::{Problem, settings, versions};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::transport::{Level, Levels, Spreads, Weights};

/// A document that is complete and connected.
pub(super) struct Checked {
    /// Has the classes that entries name.
    pub unstrained: Arc<Geometry>,
    /// For those classes.
    pub energies: Energies,
    /// What is solved. It is `unstrained`, unless there is a strain.
    pub geometry: Arc<Geometry>,
    /// For each of its classes.
    pub class_levels: Vec<Level>,
    /// The same, as `transport` takes them.
    pub levels: Levels,
    /// Only in a document that speaks of strain.
    pub straining: Option<Box<Straining>>,
    pub on: Switches,
    pub nets: Nets,
    pub warnings: Vec<Warning>,
    pub looks_like_wrong_units: bool,
}

/// A temperature in K, with its index in the document's list.
#[derive(Clone, Copy)]
pub(super) struct Temperature {
    pub kelvin: f64,
    /// `None` for one that is an argument of its own.
    pub index: Option<usize>,
}

impl Temperature {
    /// Those of a document, checked.
    pub fn all_of(problem: &Problem) -> Result<Vec<Self>> {
        let listed = settings::temperatures(problem)?.iter().enumerate();
        Ok(listed.map(|(index, &kelvin)| Self { kelvin, index: Some(index) }).collect())
    }

    /// An argument, checked.
    pub fn given(kelvin: f64) -> Result<Self> {
        Ok(Self { kelvin: settings::temperature(kelvin, || "temperature".into())?, index: None })
    }

    /// Its index, for one that is the document's.
    pub fn place(&self) -> usize {
        self.index.unwrap_or_default()
    }

    fn path(&self) -> String {
        self.index.map_or_else(|| "temperature".into(), |index| format!("temperatures[{index}]"))
    }
}

impl Solver {
    /// For what needs a Green function, and so layers at least.
    pub(super) fn check(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, Kept::least_geometry, 2)
    }

    /// For what has an answer on chains too.
    pub(super) fn check_allowing_chains(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, Kept::least_geometry, 1)
    }

    /// With every class that `analyze` lists. Only a vacancy on a network needs layers here.
    pub(super) fn check_all_classes(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, Kept::geometry, if problem.defect.is_some() { 1 } else { 2 })
    }

    /// For what has an answer in closed cages too.
    pub(super) fn check_allowing_cages(&mut self, problem: &Problem) -> Result<Checked> {
        self.check_connected(problem, Kept::least_geometry, 0)
    }

    fn check_connected(
        &mut self,
        problem: &Problem,
        geometry: fn(&mut Kept, &Problem) -> Result<Arc<Geometry>>,
        least_dimension: usize,
    ) -> Result<Checked> {
        settings::check_temperature_count(problem)?;
        let geometry = geometry(&mut self.kept, problem)?;
        Supply::of(problem).check()?;
        self.strained(problem, Checked::new(geometry, problem, least_dimension)?, Mandel::zeros())
    }

    /// The same document, worked out to another number of shells.
    pub(super) fn with_shells(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        shells: usize,
    ) -> Result<Checked> {
        let Checked { unstrained, straining, .. } = checked;
        let geometry = self.kept.at_extent(unstrained, Extent { shells, ..unstrained.extent })?;
        let nudge = straining.as_ref().map(|own| own.nudge).unwrap_or_default();
        self.strained(problem, Checked::new(geometry, problem, 1)?, nudge)
    }

    /// The same document, with a further strain that changes its energies and stretches nothing.
    pub(super) fn nudged(&mut self, problem: &Problem, checked: &Checked, nudge: Mandel) -> Result<Checked> {
        self.strained(problem, Checked::new(Arc::clone(&checked.unstrained), problem, 1)?, nudge)
    }

    fn strained(&mut self, problem: &Problem, mut checked: Checked, nudge: Mandel) -> Result<Checked> {
        if !HOLDS_STRAIN || !versions::speaks_of_strain(problem) {
            return Ok(checked);
        }
        let straining = Straining::new(problem, &checked.unstrained, &checked.energies, nudge)?;
        checked.warnings.extend(straining.warnings());
        if let Some(operations) = straining.operations(&checked.unstrained) {
            checked.geometry = self.kept.under(&checked.unstrained, &straining.loading.strain, &operations);
            checked.class_levels = straining.levels(&checked.geometry, &checked.energies.levels);
            checked.levels = checked.geometry.split(&checked.class_levels);
            checked.on = checked.geometry.switches(&checked.class_levels);
        }
        Ok(Checked { straining: Some(Box::new(straining)), ..checked })
    }
}

impl Checked {
    fn new(geometry: Arc<Geometry>, problem: &Problem, least_dimension: usize) -> Result<Self> {
        // Jumps that are missing altogether are a greater fault than any in the numbers, so they are looked for first.
        let all_on = geometry.all_on();
        let mut nets = geometry.connected_nets(&all_on, least_dimension)?;
        let energies = Energies::new(&geometry, problem)?;
        energies.check_complete(&geometry)?;
        let on = geometry.switches(&energies.levels);
        if on != all_on {
            nets = geometry.connected_nets(&on, least_dimension)?;
        }
        Ok(Self {
            warnings: [geometry.warnings.clone(), slips(&geometry, &energies, problem)].concat(),
            looks_like_wrong_units: !wrong_units(&energies, problem).is_empty(),
            levels: geometry.split(&energies.levels),
            class_levels: energies.levels.clone(),
            unstrained: Arc::clone(&geometry),
            geometry,
            straining: None,
            energies,
            on,
            nets,
        })
    }

    /// The levels when the energy or barrier of one of the unstrained classes is raised, and the interpolated ones follow.
    pub fn levels_with(&self, changed: usize, energy: f64) -> Levels {
        let levels = self.energies.levels_with(&self.unstrained, changed, energy);
        match self.straining.as_ref().filter(|_| HOLDS_STRAIN) {
            Some(straining) => self.geometry.split(&straining.levels(&self.geometry, &levels)),
            None => self.geometry.split(&levels),
        }
    }

    /// Whether there is a solute, and a net on which it has tensors.
    pub fn has_circuit(&self) -> bool {
        self.geometry.alloy.species.is_some() && self.nets.dimension() >= 2
    }

    /// The weights at a temperature, refused if their ratios do not fit in a double.
    pub fn weights(&self, levels: &Levels, temperature: Temperature) -> Result<Weights> {
        let weights = Weights::new(&self.geometry.census, levels, temperature.kelvin);
        let Spreads { bare, all } = weights.spreads();
        let of_bare = if self.geometry.form.as_network().is_some() {
            "bare vacancy's rates"
        } else {
            "lone defect's rates"
        };
        let spreads = [(of_bare, bare, limits::LN_BARE_SPREAD), ("rates", all, limits::LN_SPREAD)];
        let Some((which, spread, limit)) = spreads.into_iter().find(|(_, spread, limit)| spread > limit)
        else {
            return Ok(weights);
        };
        let [spread, limit] = [spread, limit].map(|ln| (ln / std::f64::consts::LN_10).floor());
        Err(self.out_of_range(
            temperature,
            &format!("the {which} spread over {spread} powers of ten, and the limit is {limit}"),
        ))
    }

    /// The same at several temperatures.
    pub fn all_weights(&self, levels: &Levels, temperatures: &[Temperature]) -> Result<Vec<Weights>> {
        temperatures.iter().map(|&temperature| self.weights(levels, temperature)).collect()
    }

    /// The refusal of a temperature at which a result has left the range of a double.
    pub fn overflow(&self, temperature: Temperature) -> Error {
        self.out_of_range(temperature, "the results do not fit in a double")
    }

    /// The refusal of a temperature at which numbers leave the range of a double.
    pub fn out_of_range(&self, temperature: Temperature, fault: &str) -> Error {
        let mend = match self.looks_like_wrong_units {
            true => "Some energies look like meV or kJ/mol; give them in eV.",
            false => "Raise the temperature.",
        };
        Error::too_large(
            temperature.path(),
            format!("At {} K {fault}. {mend}", settings::brief(temperature.kelvin)),
        )
    }
}
