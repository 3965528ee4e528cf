//! A document that has passed every check, and its rates at some temperatures.

use std::sync::Arc;

use super::Solver;
use super::kept::Kept;
use crate::crystal::Nets;
use crate::defect::Switches;
use crate::document::energies::Energies;
use crate::document::geometry::{Extent, Geometry};
use crate::document::slips::{slips, wrong_units};
use crate::document::supply::Supply;
use crate::document::{Problem, settings};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::transport::{Levels, Spreads, Weights};

/// A document that is complete and connected.
pub(super) struct Checked {
    pub geometry: Arc<Geometry>,
    pub energies: Energies,
    /// The same energies, as `transport` takes them.
    pub levels: Levels,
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

    fn check_connected(
        &mut self,
        problem: &Problem,
        geometry: fn(&mut Kept, &Problem) -> Result<Arc<Geometry>>,
        least_dimension: usize,
    ) -> Result<Checked> {
        settings::check_temperature_count(problem)?;
        let geometry = geometry(&mut self.kept, problem)?;
        Supply::of(problem).check()?;
        Checked::new(geometry, problem, least_dimension)
    }

    /// The same document, worked out to another number of shells.
    pub(super) fn with_shells(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        shells: usize,
    ) -> Result<Checked> {
        Checked::new(
            self.kept.at_extent(&checked.geometry, Extent { shells, ..checked.geometry.extent })?,
            problem,
            1,
        )
    }
}

impl Checked {
    fn new(geometry: Arc<Geometry>, problem: &Problem, least_dimension: usize) -> Result<Self> {
        // Jumps that are missing altogether are a greater fault than any in the numbers, so they are looked for first.
        let all_on = geometry.all_on();
        let mut nets = geometry.connected_nets(&all_on, least_dimension)?;
        let energies = Energies::new(&geometry, problem)?;
        energies.check_complete(&geometry)?;
        let on = energies.on(&geometry);
        if on != all_on {
            nets = geometry.connected_nets(&on, least_dimension)?;
        }
        Ok(Self {
            warnings: [geometry.warnings.clone(), slips(&geometry, &energies, problem)].concat(),
            looks_like_wrong_units: !wrong_units(&energies, problem).is_empty(),
            levels: geometry.split(&energies.levels),
            geometry,
            energies,
            on,
            nets,
        })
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
