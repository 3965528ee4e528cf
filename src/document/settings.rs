//! Checks the document's single numbers: shells, temperatures, accuracy and the like.

use super::geometry::Extent;
use super::problem::{Method, Problem};
use crate::error::{Error, Result};
use crate::green::Scheme;
use crate::limits;

const DEFAULT_ACCURACY: f64 = 1e-8;
/// The paper's.
const DEFAULT_THRESHOLD: f64 = 1e-8;

/// The value, if it lies in the range. NaN never does.
pub fn within(
    value: f64,
    range: std::ops::RangeInclusive<f64>,
    path: impl FnOnce() -> String,
    wanted: &str,
) -> Result<f64> {
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(Error::invalid(path(), format!("{} will not do. Give {wanted}.", brief(value))))
    }
}

/// A number for a message: at most six digits, and no long run of zeros.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// The extent that the document asks for.
pub fn extent(problem: &Problem) -> Result<Extent> {
    let range = problem.solute.as_ref().and_then(|solute| solute.range);
    if let Some(range) = range {
        within(range, 0.0..=f64::MAX, || "solute.range".into(), "a distance in Å")?;
        if range > limits::RANGE {
            let message = format!("{} Å is past the limit of {} Å. Give less.", brief(range), limits::RANGE);
            return Err(Error::too_large("solute.range", message));
        }
    }
    let neighbours = match problem.solute.as_ref().and_then(|solute| solute.neighbours) {
        Some(0) => {
            return Err(Error::invalid(
                "solute.neighbours",
                "The nearest neighbours are number 1. Give 1 or more.",
            ));
        }
        Some(last) if last > limits::NEIGHBOURS => {
            let message = format!("{last} is past the limit of {}. Give fewer.", limits::NEIGHBOURS);
            return Err(Error::too_large("solute.neighbours", message));
        }
        last => last.map(|last| last as usize),
    };
    match problem.solute.as_ref().and_then(|solute| solute.shells).unwrap_or(1) {
        0 => {
            Err(Error::invalid("solute.shells", "The interaction reaches at least one jump. Give 1 or more."))
        }
        shells if shells > limits::SHELLS => Err(Error::too_large(
            "solute.shells",
            format!("{shells} is past the limit of {}. Use fewer shells.", limits::SHELLS),
        )),
        shells => Ok(Extent { shells: shells as usize, range, neighbours }),
    }
}

pub fn temperature(value: f64, path: impl FnOnce() -> String) -> Result<f64> {
    within(value, 1e-3..=1e9, path, "a temperature in kelvin, from 0.001 to 1e9")
}

pub fn check_temperature_count(problem: &Problem) -> Result<()> {
    let count = problem.temperatures.len();
    if count > limits::TEMPERATURES {
        let message = format!("There are {count}; the limit is {}. Give fewer.", limits::TEMPERATURES);
        return Err(Error::too_large("temperatures", message));
    }
    Ok(())
}

pub fn temperatures(problem: &Problem) -> Result<&[f64]> {
    check_temperature_count(problem)?;
    if problem.temperatures.is_empty() {
        return Err(Error::invalid("temperatures", "Give at least one temperature in kelvin, as in [1000]."));
    }
    for (index, &value) in problem.temperatures.iter().enumerate() {
        temperature(value, || format!("temperatures[{index}]"))?;
    }
    Ok(&problem.temperatures)
}

/// Every result has three digits, however few are asked for.
const LOOSEST_ACCURACY: f64 = 1e-3;

/// Any accuracy is taken; one that cannot be reached gets a warning later.
pub fn accuracy(problem: &Problem) -> Result<f64> {
    let asked = problem.accuracy.unwrap_or(DEFAULT_ACCURACY);
    let wanted = "a relative error above 0 and below 1, best from 1e-12 to 1e-3";
    Ok(within(asked, f64::MIN_POSITIVE..=1.0 - f64::EPSILON, || "accuracy".into(), wanted)?
        .min(LOOSEST_ACCURACY))
}

pub fn scheme(problem: &Problem) -> Result<Scheme> {
    let Some(integration) = &problem.integration else { return Ok(Scheme::Cheapest) };
    match (integration.mesh, integration.method) {
        (Some(_), Some(Method::Cubature)) => {
            Err(Error::invalid("integration.mesh", "Cubature uses no mesh. Remove `mesh` or `method`."))
        }
        (Some(mesh), _) if mesh.contains(&0) => {
            Err(Error::invalid("integration.mesh", "Give at least 1 division along each axis."))
        }
        (Some(mesh), _) if mesh.iter().any(|&count| count > limits::MESH_DIVISIONS) => Err(Error::too_large(
            "integration.mesh",
            format!("Give at most {} divisions along each axis.", limits::MESH_DIVISIONS),
        )),
        (Some(mesh), _) => {
            let threshold = integration.threshold.unwrap_or(DEFAULT_THRESHOLD);
            let threshold = within(
                threshold,
                1e-30..=0.1,
                || "integration.threshold".into(),
                "a value from 1e-30 to 0.1",
            )?;
            Ok(Scheme::Fixed { divisions: mesh.map(|count| count as usize), threshold })
        }
        (None, _) if integration.threshold.is_some() => Err(Error::invalid(
            "integration.threshold",
            "A threshold goes with a fixed mesh. Add `mesh`, or remove it.",
        )),
        (None, None) => Ok(Scheme::Cheapest),
        (None, Some(Method::Mesh)) => Ok(Scheme::Mesh),
        (None, Some(Method::Cubature)) => Ok(Scheme::Cubature),
    }
}
