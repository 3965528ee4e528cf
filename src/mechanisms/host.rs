//! The crystal as a mechanism sees it. Every point here is Cartesian, in Å.

use std::sync::Arc;

use nalgebra::Vector3;

use super::options::MechanismOptions;
use crate::crystal::{Sites, suggested};
use crate::document::Position;
use crate::document::ideal::IdealCrystal;
use crate::document::network::too_many_jumps;
use crate::document::settings::within;
use crate::math::order::{real, sorted_by_key};
use crate::wording::listed;
use crate::{Code, Error, Result, limits};

pub type Point = Vector3<f64>;

/// Points closer than this, in Å, are the same; and cosines closer than this are equal.
pub const SAME: f64 = 1e-4;

pub struct Host<'a> {
    pub crystal: Arc<IdealCrystal>,
    pub options: &'a MechanismOptions,
}

/// A periodic set of points, with the jumps between them.
pub struct Sublattice {
    sites: Sites,
    /// One point of each class.
    pub distinct: Vec<Point>,
    /// The longest jump, in Å.
    pub cutoff: f64,
}

impl<'a> Host<'a> {
    pub fn new(crystal: Arc<IdealCrystal>, options: &'a MechanismOptions) -> Result<Self> {
        if let Some(cutoff) = options.cutoff {
            let wanted = format!("a distance in Å above 0, and at most {}", limits::RANGE);
            within(cutoff, f64::MIN_POSITIVE..=limits::RANGE, || "cutoff".into(), &wanted)?;
        }
        Ok(Self { crystal, options })
    }

    /// The host species that the options name, or the only one.
    pub fn species(&self) -> Result<usize> {
        match (&self.options.species, &self.crystal.species[..]) {
            (Some(name), _) => self.species_named(name, "species"),
            (None, [_]) => Ok(0),
            (None, all) => Err(Error::invalid(
                "species",
                format!("The crystal has the species {}. Choose one.", listed(all)),
            )),
        }
    }

    /// In any letter case.
    pub fn species_named(&self, name: &str, path: &str) -> Result<usize> {
        let like = self.crystal.species.iter().position(|own| own.eq_ignore_ascii_case(name));
        self.crystal.species_named(name, path).or_else(|refusal| like.ok_or(refusal))
    }

    /// The sites of the species that the options name.
    pub fn sublattice(&self) -> Result<Sublattice> {
        let sites = Sites::of(&self.crystal.structure, self.species()?);
        self.with_jumps(sites)
    }

    /// Any sites, with the cutoff of the options or else the shortest that joins them all.
    pub fn with_jumps(&self, sites: Sites) -> Result<Sublattice> {
        if sites.positions.len() > limits::STATES {
            let message = format!(
                "A primitive cell has more such places than the limit of {}. Choose fewer.",
                limits::STATES
            );
            return Err(Error::too_large(if self.options.at.is_empty() { "species" } else { "at" }, message));
        }
        let directions = self.crystal.vacuum.endless_directions;
        let joining = || {
            let shells = sites.shells(directions, |_| true);
            suggested(&shells, directions).map(|shell| shells[shell].cutoff())
        };
        let cutoff = (self.options.cutoff.or_else(joining)).ok_or_else(|| {
            Error::new(Code::Disconnected, "cutoff", "No short jumps join these places. Give a cutoff.")
        })?;
        if sites.spans_within(cutoff, limits::JUMPS).is_none() {
            return Err(Error { path: "cutoff".into(), ..too_many_jumps() });
        }
        Ok(Sublattice { distinct: self.distinct(&sites), sites, cutoff })
    }

    /// One point of each class among some sites.
    pub fn distinct(&self, sites: &Sites) -> Vec<Point> {
        let mut is_seen = vec![false; sites.positions.len()];
        let mut distinct = Vec::new();
        for (index, position) in sites.positions.iter().enumerate() {
            if !is_seen[index] {
                distinct.push(sites.lattice * position);
                self.crystal
                    .structure
                    .orbit(position)
                    .iter()
                    .for_each(|image| is_seen[sites.nearest(image).0.node] = true);
            }
        }
        distinct
    }

    /// The unit vector that the options' `axis` gives, if they have one.
    pub fn axis(&self) -> Result<Option<Point>> {
        let Some(given) = &self.options.axis else { return Ok(None) };
        let structure = &self.crystal.structure;
        let indices = match given[..] {
            [u, v] if structure.dimension == 2 => Some(Point::new(u, v, 0.0)),
            [u, v, w] if structure.dimension == 3 => Some(Point::new(u, v, w)),
            // The four indices of a hexagonal crystal, whose third vector is minus the sum of the first two.
            [u, v, t, w] if structure.dimension == 3 && u + v + t == 0.0 && !structure.is_cubic() => {
                Some(Point::new(u - t, v - t, w))
            }
            _ => None,
        };
        let axes = structure.index_axes();
        let axis = indices
            .and_then(|indices| (axes * indices).try_normalize(0.0))
            .filter(|axis| (axis.norm() - 1.0).abs() < SAME);
        let message = format!("Give a direction as {} indices that are not all 0.", structure.dimension);
        axis.map(Some).ok_or_else(|| Error::invalid("axis", message))
    }

    /// The lines that symmetry makes of one, each as one unit vector.
    pub fn lines_like(&self, axis: &Point) -> Vec<Point> {
        let mut lines: Vec<Point> = Vec::new();
        for image in self.crystal.structure.cartesian_rotations().iter().map(|rotation| rotation * axis) {
            if lines.iter().all(|line| line.cross(&image).norm() > SAME) {
                lines.push(image);
            }
        }
        lines
    }

    /// Whether a vector lies along the options' `axis`, or a line like it. With no axis, every vector does.
    pub fn along_axis(&self) -> Result<impl Fn(&Point) -> bool + use<>> {
        /// The sine of about a degree, since a bond in a compound is seldom just along a row of the lattice.
        const PARALLEL: f64 = 0.02;
        let lines = self.axis()?.map(|axis| self.lines_like(&axis));
        Ok(move |vector: &Point| {
            lines.as_ref().is_none_or(|lines| {
                lines.iter().any(|line| line.cross(&vector.normalize()).norm() < PARALLEL)
            })
        })
    }

    /// A point in the fractional coordinates of the primitive cell.
    pub fn fractional(&self, point: &Point) -> Vector3<f64> {
        self.crystal.structure.lattice.try_inverse().unwrap_or_default() * point
    }

    /// A point, as the document would give it.
    pub fn position(&self, point: &Point) -> Position {
        self.crystal.document_position(&self.fractional(point))
    }
}

impl Sublattice {
    /// The other points within one jump, the nearest first.
    pub fn neighbours(&self, point: &Point) -> Vec<Point> {
        self.within(point, self.cutoff)
    }

    /// The other points within a distance, the nearest first.
    pub fn within(&self, point: &Point, radius: f64) -> Vec<Point> {
        points_within(&self.sites, point, radius)
    }
}

/// The sites within a distance of a point, but for one that is at it. The nearest come first, and among equals those
/// along +x, +y and +z, so that the members which are written are the ones that a person would choose.
pub fn points_within(sites: &Sites, point: &Point, radius: f64) -> Vec<Point> {
    let mut found = Vec::new();
    sites.around(
        &(sites.lattice.try_inverse().unwrap_or_default() * point),
        radius,
        |site, cell, distance| {
            found.extend(
                (distance > SAME).then(|| sites.lattice * (sites.positions[site] + cell.cast::<f64>())),
            );
        },
    );
    let by_direction =
        sorted_by_key(&found, |other| -real((other - point).dot(&Point::new(1.0, 0.99, 0.98))));
    sorted_by_key(&by_direction, |other| ((other - point).norm() / SAME).round() as i128)
}

/// The sites that are nearest to a point, or all but as near.
pub fn nearest_points(sites: &Sites, point: &Point) -> Vec<Point> {
    /// As in the two kinds of neighbour of hcp.
    const AS_NEAR: f64 = 1.1;
    let mut radius = 1.0;
    loop {
        match points_within(sites, point, radius).first() {
            Some(nearest) => return points_within(sites, point, AS_NEAR * (nearest - point).norm()),
            None => radius *= 1.5,
        }
    }
}
