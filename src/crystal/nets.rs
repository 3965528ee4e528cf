//! The connected parts of a periodic graph.
//!
//! A *net* is a connected part of the graph of one cell. In the crystal it may be one framework, or a stack
//! of layers, or interpenetrating copies: one *copy* for each coset of its own translations.

use nalgebra::{Matrix3, Vector3};

use super::span::{Location, Span};
use crate::math::Cell;
use crate::math::sublattice::Sublattice;

/// One connected part of the cell's graph.
pub struct Net {
    /// Its sites, in order.
    pub sites: Vec<usize>,
    /// The translations that take a copy onto itself.
    pub translations: Sublattice,
    /// Whether nothing is ever on it, so that it counts for no dimension.
    is_empty: bool,
}

/// All of them.
pub struct Nets {
    /// In the order of their first sites.
    pub nets: Vec<Net>,
    /// Each site's net, and its index in that net.
    pub place: Vec<(usize, usize)>,
    /// The cell in which each site belongs to its net's first copy.
    offsets: Vec<Cell>,
}

/// Nets that grow as jumps are added.
pub struct Builder {
    leader: Vec<usize>,
    offsets: Vec<Cell>,
    translations: Vec<Sublattice>,
}

impl Builder {
    /// Adds a jump.
    pub fn join(&mut self, jump: &Span) {
        let (kept, absorbed) = (self.leader[jump.from], self.leader[jump.to]);
        let gap = self.offsets[jump.from] + jump.cell - self.offsets[jump.to];
        if kept == absorbed {
            return self.translations[kept].include(gap);
        }
        for (leader, offset) in
            self.leader.iter_mut().zip(&mut self.offsets).filter(|site| *site.0 == absorbed)
        {
            (*leader, *offset) = (kept, *offset + gap);
        }
        let inherited = std::mem::take(&mut self.translations[absorbed]);
        inherited.basis().for_each(|vector| self.translations[kept].include(*vector));
    }

    /// The translations of each net so far that is more than a cluster.
    pub fn endless(&self) -> impl Iterator<Item = &Sublattice> {
        self.translations.iter().filter(|translations| translations.rank() > 0)
    }

    /// The least dimension of the nets so far.
    pub fn dimension(&self) -> usize {
        self.leader.iter().map(|&leader| self.translations[leader].rank()).min().unwrap_or(0)
    }
}

impl Nets {
    /// Sites with no jumps yet.
    pub fn builder(site_count: usize) -> Builder {
        Builder {
            leader: (0..site_count).collect(),
            offsets: vec![Cell::zeros(); site_count],
            translations: vec![Sublattice::default(); site_count],
        }
    }

    /// The nets that some jumps make.
    pub fn new<'a>(site_count: usize, jumps: impl IntoIterator<Item = &'a Span>) -> Self {
        let mut builder = Self::builder(site_count);
        jumps.into_iter().for_each(|jump| builder.join(jump));
        let (mut nets, mut net_of_leader) = (Vec::new(), vec![None; site_count]);
        let place = (builder.leader.iter().enumerate())
            .map(|(site, &leader)| {
                let net = *net_of_leader[leader].get_or_insert_with(|| {
                    let translations = builder.translations[leader].clone();
                    nets.push(Net { sites: Vec::new(), translations, is_empty: false });
                    nets.len() - 1
                });
                nets[net].sites.push(site);
                (net, nets[net].sites.len() - 1)
            })
            .collect();
        Self { nets, place, offsets: builder.offsets }
    }

    /// The same nets, where nothing is ever on the sites that `is_empty` picks. No jump may touch those.
    pub fn with_empty_sites(mut self, is_empty: impl Fn(usize) -> bool) -> Self {
        self.nets.iter_mut().for_each(|net| net.is_empty = is_empty(net.sites[0]));
        self
    }

    /// Whether a site is one of those on which nothing ever is.
    pub fn is_empty(&self, site: usize) -> bool {
        self.nets[self.place[site].0].is_empty
    }

    /// The least of their dimensions: 0 for clusters, 1 for chains, 2 for layers.
    pub fn dimension(&self) -> usize {
        self.nets.iter().filter(|net| !net.is_empty).map(|net| net.translations.rank()).min().unwrap_or(0)
    }

    /// The unit normal, if the nets of all these graphs stay in layers of one plane. `lattice` has the cell's vectors
    /// as columns.
    pub fn common_normal(graphs: &[&Self], lattice: &Matrix3<f64>) -> Option<Vector3<f64>> {
        let mut all = Sublattice::default();
        for net in graphs.iter().flat_map(|graph| &graph.nets) {
            net.translations.basis().for_each(|vector| all.include(*vector));
        }
        let vectors: Vec<Vector3<f64>> = all.basis().map(|vector| lattice * vector.cast::<f64>()).collect();
        (vectors.len() == 2).then(|| vectors[0].cross(&vectors[1]).normalize())
    }

    /// The net and copy of a site in a cell.
    pub fn copy(&self, site: &Location) -> (usize, Cell) {
        let net = self.place[site.node].0;
        (net, self.nets[net].translations.divide(site.cell - self.offsets[site.node]).1)
    }

    /// A span's net, and the span in that net's own sites and translations; `None` if no path joins its ends.
    pub fn within_net(&self, span: &Span) -> Option<(usize, Span)> {
        let ((net, from), (other_net, to)) = (self.place[span.from], self.place[span.to]);
        let gap = self.offsets[span.from] + span.cell - self.offsets[span.to];
        let (cell, remainder) = self.nets[net].translations.divide(gap);
        (net == other_net && remainder == Cell::zeros()).then_some((net, Span { from, to, cell }))
    }
}
