//! A document's dipoles and its strain together. Each energy changes by −P:ε.

use crate::crystal::Place;
use crate::crystal::strain::operations_keeping;
use crate::crystal::tensors::Mandel;
use crate::document::Problem;
use crate::document::dipoles::ClassDipoles;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::loading::Loading;
use crate::error::{Result, Warning};
use crate::math::ln_sum_exp;
use crate::transport::{Dipoles, Level};

pub(super) struct Straining {
    /// For the unstrained classes.
    pub dipoles: ClassDipoles,
    pub loading: Loading,
    /// A further strain for the energies alone, by which differences are taken.
    pub nudge: Mandel,
    /// See [`ClassDipoles::of_levels`].
    of_levels: Vec<Mandel>,
}

impl Straining {
    pub fn new(problem: &Problem, unstrained: &Geometry, energies: &Energies, nudge: Mandel) -> Result<Self> {
        let dipoles = ClassDipoles::new(unstrained, problem, energies.unlisted)?;
        let loading = Loading::new(problem, &unstrained.crystal.structure)?;
        Ok(Self { of_levels: dipoles.of_levels(unstrained), dipoles, loading, nudge })
    }

    /// Whether any entry has a dipole.
    pub fn has_dipoles(&self) -> bool {
        self.dipoles.is_listed.contains(&true)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let message =
            "No entry has a `dipole`, so the strain only stretches the jumps, and changes no energy.";
        let only_stretches =
            self.loading.path.filter(|_| !self.has_dipoles() && self.loading.strain != Mandel::zeros());
        let all = self.dipoles.warnings.iter().chain(&self.loading.warnings).cloned();
        all.chain(only_stretches.map(|path| Warning::new(path, message))).collect()
    }

    /// The operations that are left, or `None` if there is no strain.
    pub fn operations(&self, unstrained: &Geometry) -> Option<Vec<usize>> {
        let strains = [self.loading.strain, self.nudge];
        (strains != [Mandel::zeros(); 2])
            .then(|| operations_keeping(&unstrained.graph().symmetry, &self.dipoles.turnings, &strains))
    }

    fn of_level(&self, member: &Place) -> Mandel {
        self.dipoles.turnings.each[member.operation] * self.of_levels[member.class]
    }

    /// The level of each class of a geometry under this strain, from those of the unstrained classes.
    pub fn levels(&self, geometry: &Geometry, unstrained: &[Level]) -> Vec<Level> {
        let strain = self.loading.strain + self.nudge;
        let level = |origin: &Place| {
            let level = unstrained[origin.class];
            Level { energy: level.energy - self.of_level(origin).dot(&strain), ..level }
        };
        geometry.origins().iter().map(level).collect()
    }

    /// Those of the same classes, as `transport` takes them.
    pub fn dipoles_of(&self, geometry: &Geometry) -> Dipoles {
        let of_classes: Vec<Mandel> = geometry.origins().iter().map(|origin| self.of_level(origin)).collect();
        geometry.by_role(&of_classes, Mandel::zeros())
    }

    /// ln of the mean factor by which the strain multiplies the weights of an unstrained class's members.
    pub fn ln_mean_factor(&self, class: usize, beta: f64) -> f64 {
        let images = self.dipoles.turnings.each.iter().map(|turning| turning * self.of_levels[class]);
        ln_sum_exp(images.map(|dipole| beta * dipole.dot(&self.loading.strain)))
            - (self.dipoles.turnings.each.len() as f64).ln()
    }
}
