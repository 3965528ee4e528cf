//! How many defects there are. Only reports use this, since the solver's results are per defect.

use super::problem::{Formation, Problem};
use super::settings::within;
use crate::error::{Error, Result};
use crate::limits;

/// The fields that set the concentration, from `vacancy` or from `defect`.
#[derive(Clone, Copy, PartialEq)]
pub struct Supply<'a> {
    /// The section that holds them, which is also what the defect is called.
    pub section: &'static str,
    pub formation: Option<&'a Formation>,
    pub concentration: Option<f64>,
}

impl<'a> Supply<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let (section, formation, concentration) = match (&problem.defect, &problem.vacancy) {
            (Some(defect), _) => ("defect", &defect.formation, defect.concentration),
            (None, Some(vacancy)) => ("vacancy", &vacancy.formation, vacancy.concentration),
            (None, None) => ("vacancy", &None, None),
        };
        Self { section, formation: formation.as_ref(), concentration }
    }

    /// What several of the defect are called.
    pub fn plural(&self) -> &'static str {
        if self.section == "vacancy" { "vacancies" } else { "defects" }
    }

    /// The path of one of its fields.
    pub fn path(&self, field: &str) -> String {
        format!("{}.{field}", self.section)
    }

    pub fn check(&self) -> Result<()> {
        if let Some(Formation { energy, entropy }) = self.formation {
            if self.concentration.is_some() {
                return Err(Error::invalid(
                    self.path("concentration"),
                    "Give `formation` or `concentration`, not both.",
                ));
            }
            within(
                *energy,
                -limits::ENERGY..=limits::ENERGY,
                || self.path("formation.energy"),
                "an energy in eV",
            )?;
            let wanted = "an entropy in units of k, from −100 to 100";
            within(entropy.unwrap_or(0.0), -100.0..=100.0, || self.path("formation.entropy"), wanted)?;
        }
        let wanted = "a site fraction above 0 and at most 1";
        within(
            self.concentration.unwrap_or(1.0),
            f64::MIN_POSITIVE..=1.0,
            || self.path("concentration"),
            wanted,
        )
        .map(drop)
    }
}

/// Sets the formation, in place of any fixed concentration; or removes it.
pub fn set_formation(problem: &mut Problem, new: Option<Formation>) {
    let (formation, concentration) = match (&mut problem.defect, &mut problem.vacancy) {
        (Some(defect), _) => (&mut defect.formation, &mut defect.concentration),
        (None, None) if new.is_none() => return,
        (None, vacancy) => {
            let vacancy = vacancy.get_or_insert_default();
            (&mut vacancy.formation, &mut vacancy.concentration)
        }
    };
    concentration.take_if(|_| new.is_some());
    *formation = new;
}
