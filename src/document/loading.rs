//! The strain that a document puts on its crystal, whether it gives that, a stress or a pressure.

use nalgebra::Matrix3;

use super::elasticity::Elasticity;
use super::problem::Problem;
use super::settings::{brief, within};
use super::tensors::read_symmetric;
use super::versions::fields_of_strain;
use crate::crystal::Structure;
use crate::crystal::tensors::{Mandel, from_mandel, mandel};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::math::jacobi::orthogonalise;
use crate::math::lanes::dot;
use crate::math::largest;

/// Past this principal strain, the terms of second order in the energies are seldom small.
const SURELY_LINEAR: f64 = 0.03;
/// A strain that is at a limit may be past it by this part, from rounding.
const ROUNDING: f64 = 1e-12;

/// With nothing given, there is no strain and no elasticity.
#[derive(Clone, Default)]
pub struct Loading {
    pub strain: Mandel,
    /// The field that gives it, if one does.
    pub path: Option<&'static str>,
    pub elasticity: Option<Elasticity>,
    pub warnings: Vec<Warning>,
}

impl Loading {
    pub fn new(problem: &Problem, structure: &Structure) -> Result<Self> {
        let mut loading = Self::default();
        if let Some(constants) = &problem.elastic_constants {
            loading.elasticity = Some(Elasticity::new(constants, structure, &mut loading.warnings)?);
        }
        let [strain, stress, pressure, _] = fields_of_strain(problem);
        let mut given =
            [strain, stress, pressure].into_iter().filter(|&(_, is_there)| is_there).map(|(path, _)| path);
        let Some(path) = given.next() else { return Ok(loading) };
        if let Some(other) = given.next() {
            return Err(Error::invalid(other, format!("Give `{path}` or `{other}`, not both.")));
        }

        let tensor = match problem.strain.as_ref().or(problem.stress.as_ref()) {
            Some(rows) => read_symmetric(rows, structure.dimension, &|| path.into())?,
            None => {
                let pressure = problem.pressure.unwrap_or_default();
                mandel(&Matrix3::identity())
                    * -within(pressure, -1e50..=1e50, || path.into(), "a pressure in GPa")?
            }
        };
        loading.strain = match problem.strain {
            Some(_) => tensor,
            None => loading.needed_elasticity(&format!("A {path}"))?.compliance * tensor,
        };
        loading.path = Some(path);
        loading.check_size(path)?;
        Ok(loading)
    }

    /// The elasticity, or a refusal that says what needs it.
    pub fn needed_elasticity(&self, subject: &str) -> Result<&Elasticity> {
        self.elasticity.as_ref().ok_or_else(|| {
            let example = "{\"C11\": 243, \"C12\": 145, \"C44\": 116}";
            Error::invalid(
                "elasticConstants",
                format!("{subject} needs the host's elastic constants. Give them in GPa, as in {example}."),
            )
        })
    }

    fn check_size(&mut self, path: &str) -> Result<()> {
        let mut columns: Vec<Vec<f64>> =
            from_mandel(&self.strain).as_slice().chunks(3).map(<[f64]>::to_vec).collect();
        orthogonalise(&mut columns);
        let size = largest(columns.iter().map(|column| dot(column, column).sqrt()));
        let found = format!("The largest principal strain is {}", brief(size));
        if size > limits::STRAIN * (1.0 + ROUNDING) {
            let unit = if path == "strain" {
                "A strain is a fraction, so that 1 % is 0.01"
            } else {
                "It is in GPa, so that 100 MPa is 0.1"
            };
            return Err(Error::too_large(
                path,
                format!("{found}, and the limit is {}. {unit}.", limits::STRAIN),
            ));
        }
        if size > SURELY_LINEAR * (1.0 + ROUNDING) {
            let message = format!(
                "{found}. Energies are taken as linear in it, which seldom holds past {SURELY_LINEAR}."
            );
            self.warnings.push(Warning::new(path, message));
        }
        Ok(())
    }

    /// The strained cell's volume over the unstrained one's.
    pub fn dilation(&self) -> f64 {
        (Matrix3::identity() + from_mandel(&self.strain)).determinant()
    }
}
