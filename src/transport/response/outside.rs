//! σᵀ Γ σ: what the change of the Green function does to the currents that the ports feed into their sheets.

use nalgebra::Matrix6;

use super::Strainable;
use crate::crystal::tensors::Mandel;
use crate::green::{GreenCache, GreenSlopes, SpanPlace};
use crate::math::least_squares::Columns;
use crate::pair::Circuit;

/// Dipoles that differ by less than this part of their size are equal but for rounding.
const SAME_DIPOLE: f64 = 1e-14;

/// A port, as it is seen from the first node of a star.
struct Partner {
    node: u32,
    span: SpanPlace,
}

/// The first node of a star of ports, with the ports of its sheet in that star and in the earlier ones.
struct StarOfPorts {
    star: usize,
    partners: Vec<Partner>,
}

/// What is kept while the bare saddles' dipoles stay the same.
pub struct OutsideSlopes {
    /// Those dipoles.
    dipoles: Vec<Mandel>,
    /// A dipole that all saddles share only scales G. So this is taken off each, and Γ is that of the rest.
    pub(super) common: Mandel,
    /// Γ; none if that rest is nothing.
    pub(super) slopes: Option<GreenCache<GreenSlopes>>,
    stars: Vec<StarOfPorts>,
}

impl OutsideSlopes {
    /// With nothing integrated yet.
    pub(super) fn new(circuit: &Circuit, of: &Strainable) -> Self {
        let dipoles = of.dipoles.bare.clone();
        let on =
            || dipoles.iter().zip(&circuit.on.jumps).filter(|(_, is_on)| **is_on).map(|(dipole, _)| dipole);
        let common = of.turnings.mean * on().sum::<Mandel>() / on().count().max(1) as f64;
        if on().all(|dipole| (dipole - common).amax() <= SAME_DIPOLE * common.amax().max(SAME_DIPOLE)) {
            return Self { dipoles, common, slopes: None, stars: Vec::new() };
        }

        let (sheets, all_stars) = (&circuit.sheets, circuit.stars());
        let first_node = |star: usize| all_stars.classes[star].first;
        let partners = |star: usize| {
            let ports =
                sheets.of_node[first_node(star)].into_iter().flat_map(|sheet| &sheets.all[sheet].ports);
            ports.copied().filter(move |&node| all_stars.class(node) <= star)
        };
        let port_stars = || (0..all_stars.count()).filter(|&star| !sheets.exits[first_node(star)].is_empty());
        let spans: Vec<_> = port_stars()
            .flat_map(|star| partners(star).map(move |node| circuit.span(first_node(star), node)))
            .collect();
        let rests: Vec<Mandel> = dipoles.iter().map(|dipole| dipole - common).collect();
        let (slopes, places) = GreenSlopes::new(&circuit.graph, &circuit.nets, &circuit.on, &rests, &spans);

        let mut places = places.into_iter();
        let stars = port_stars().map(|star| StarOfPorts {
            star,
            partners: partners(star)
                .zip(places.by_ref())
                .map(|(node, span)| Partner { node: node as u32, span })
                .collect(),
        });
        Self { stars: stars.collect(), dipoles, common, slopes: Some(GreenCache::new(slopes)) }
    }

    /// Whether it was made for these dipoles.
    pub(super) fn suits(&self, of: &Strainable) -> bool {
        self.dipoles == of.dipoles.bare
    }

    /// For each star of ports: its index, and Σ_b σ(b) ⊗ Γ(a, b) from its first node a. `currents` has σ on every node.
    /// A port of an earlier star counts twice, for the same pair seen from its other end.
    pub(super) fn potentials(
        &self,
        circuit: &Circuit,
        of: &Strainable,
        slopes: &[f64],
        currents: &[Columns],
    ) -> impl Iterator<Item = (usize, Matrix6<f64>)> {
        self.stars.iter().map(move |StarOfPorts { star, partners }| {
            let mut sum = Matrix6::zeros();
            for &Partner { node, span } in partners {
                let mut slope = Mandel::from_column_slice(&slopes[6 * span.class as usize..][..6]);
                if span.operation != 0 {
                    slope = of.turnings.each[span.operation as usize] * slope;
                }
                let count = if circuit.stars().class(node as usize) == *star { 1.0 } else { 2.0 };
                sum += currents[node as usize] * (slope * count).transpose();
            }
            (*star, sum)
        })
    }
}
