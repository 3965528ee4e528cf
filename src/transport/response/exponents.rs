//! The derivative of each logarithm by the strain, at one temperature. The weights are normalised after the strain, so
//!
//! ```text
//! δ ln P_v = β (P − ⟨P⟩_v)     δ ln P_s = β (P − ⟨P⟩_s)     δ ln c⁰ = β (P − ⟨P⟩_v)     δ ln c = β (P − ⟨P⟩_v − ⟨P⟩_s)
//! ```
//!
//! where ⟨P⟩_v and ⟨P⟩_s are the mean dipoles of the lone defect and the lone solute in equilibrium.

use super::Strainable;
use crate::crystal::Place;
use crate::crystal::tensors::Mandel;
use crate::math::largest;
use crate::transport::weights::Weights;

/// Each of its methods gives a tensor that multiplies ε.
pub struct Exponents<'a> {
    of: &'a Strainable<'a>,
    weights: &'a Weights,
    state_mean: Mandel,
    site_mean: Mandel,
}

impl<'a> Strainable<'a> {
    /// At the temperature of some weights.
    pub(super) fn exponents(&'a self, weights: &'a Weights) -> Exponents<'a> {
        let mean = |dipoles: &[Mandel], shares: &[f64], ln_weights: &[f64]| {
            let terms = dipoles.iter().zip(shares).zip(ln_weights);
            self.turnings.mean
                * terms.map(|((dipole, share), ln)| dipole * (share * ln.exp())).sum::<Mandel>()
        };
        Exponents {
            of: self,
            weights,
            state_mean: mean(&self.dipoles.states, &self.census.state_shares, &weights.ln_states),
            site_mean: mean(&self.dipoles.sites, &self.census.site_shares, &weights.ln_sites),
        }
    }

    /// The most that a strain of size 1 changes any logarithm.
    pub fn largest_exponent(&self, weights: &Weights) -> f64 {
        self.exponents(weights).largest()
    }
}

impl Exponents<'_> {
    /// δ ln c⁰ for a bare saddle with some dipole.
    pub fn of_saddle(&self, dipole: &Mandel) -> Mandel {
        (dipole - self.state_mean) * self.weights.beta
    }

    /// δ ln c⁰ for a bare jump.
    pub fn of_bare(&self, jump: Place) -> Mandel {
        self.of_saddle(&(self.of.turnings.each[jump.operation] * self.of.dipoles.bare[jump.class]))
    }

    /// δ ln P_s for a site.
    pub fn of_site(&self, site: Place) -> Mandel {
        (self.of.turnings.each[site.operation] * self.of.dipoles.sites[site.class] - self.site_mean)
            * self.weights.beta
    }

    /// δ ln c for the member that stands for a class of edges.
    pub fn of_edge(&self, class: usize) -> Mandel {
        self.of_saddle(&(self.of.dipoles.edges[class] - self.site_mean))
    }

    /// δκ. Each of its terms is a product of a P_v and a P_s.
    pub fn of_overlap(&self) -> Mandel {
        let (dipoles, census) = (&self.of.dipoles, self.of.census);
        let terms = census.overlaps.iter().map(|term| {
            let of_site = term.site_class.map_or(Mandel::zeros(), |class| dipoles.sites[class]);
            self.of_saddle(&(dipoles.states[term.state_class] + of_site - self.site_mean))
                * self.weights.overlap_term(census, term)
        });
        self.of.turnings.mean * terms.sum::<Mandel>()
    }

    /// The largest norm of δ ln c⁰.
    pub fn largest_bare(&self) -> f64 {
        let on = self.of.dipoles.bare.iter().zip(&self.weights.ln_bare).filter(|(_, ln)| ln.is_finite());
        largest(on.map(|(dipole, _)| self.of_saddle(dipole).norm()))
    }

    /// The largest norm of δ ln c, inside or on any sheet, or of δ ln P_v P_s.
    pub fn largest(&self) -> f64 {
        let Self { of: Strainable { dipoles, .. }, weights, .. } = self;
        let states = dipoles.states.iter().zip(&weights.ln_states).filter(|(_, ln)| ln.is_finite());
        let of_states = largest(states.map(|(dipole, _)| self.of_saddle(dipole).norm()));
        let of_sites =
            largest(dipoles.sites.iter().map(|dipole| (dipole - self.site_mean).norm() * weights.beta));
        let on = (0..dipoles.edges.len()).filter(|&class| weights.ln_edges[class].is_finite());
        largest(on.map(|class| self.of_edge(class).norm())).max(self.largest_bare().max(of_states) + of_sites)
    }
}
