//! The circuit, as `transport` sees it. It is the bare sheets, with some of their edges cut out and others put in:
//!
//! ```text
//! Λ = Λ⁰ − Σ_cut c⁰ (Δη)² + Σ_edges c (Δη)²
//! ```
//!
//! The two sums are the paper's δω = ω¹ + ω², eqs. (33) and (34). It takes their difference. Here they are kept apart,
//! since a slow edge in the place of a fast one would be lost in that difference.

use std::sync::Arc;

use nalgebra::Vector3;

use super::alloy::{Alloy, Standing};
use super::sheets::Sheets;
use super::space::{PairJump, PairSpace};
use crate::crystal::{Location, Nets, Orbits, Place, Span};
use crate::defect::{Graph, Switches};

/// A class of edges of the inside.
pub struct Edge {
    /// Its index among the classes of [`PairSpace::distinct_jumps`], by which its conductance is given.
    pub class: usize,
    /// The two nodes of one member, as members of their stars.
    pub ends: [Place; 2],
    /// How far that member moves the solute, in Å.
    pub solute_step: Vector3<f64>,
    /// How far it moves the defect, in Å.
    pub defect_step: Vector3<f64>,
    /// If it moves the solute: from where and to where, as members of their classes of positions.
    pub solute_ends: Option<[Place; 2]>,
    /// The members in a cell. An edge is a jump and its reverse.
    pub count: f64,
}

/// Some like edges of the bare sheets that the solute cuts out.
pub struct CutEdge {
    /// The two nodes of one of them. Either may be a hole.
    pub ends: [usize; 2],
    /// The jump of the lone defect's graph that leads from the first to the second.
    pub jump: usize,
    /// That jump's class.
    pub bare_class: usize,
    /// How many it stands for in a cell.
    pub count: f64,
}

/// Nodes, edges and ports. It does not change with the rates, as long as none is turned on or off.
pub struct Circuit {
    /// The lone defect's graph, of which each sheet is a copy.
    pub graph: Arc<Graph>,
    /// What exists of that graph.
    pub on: Switches,
    /// The nets that this makes.
    pub nets: Nets,
    /// The sheets, and their ports.
    pub sheets: Sheets,
    /// Those that leave the solute in place come first, from the ports inwards. Where conductances are alike, the
    /// solver's spanning tree takes edges in this order, and a tree that grows in from the ports has short branches.
    pub edges: Vec<Edge>,
    /// What the sheets lose.
    pub cut_edges: Vec<CutEdge>,
    alloy: Arc<Alloy>,
    space: Arc<PairSpace>,
}

impl Circuit {
    /// The circuit when the lone defect has the states and jumps that are `on`.
    pub fn new(alloy: &Arc<Alloy>, space: &Arc<PairSpace>, on: &Switches) -> Self {
        let graph = Arc::clone(&alloy.mechanism.graph);
        let nets = graph.nets(on);
        let edges = (0..space.distinct_jumps.len()).map(|class| Edge::new(alloy, space, class));
        let (moving, beside): (Vec<Edge>, Vec<Edge>) = edges.partition(|edge| edge.solute_ends.is_some());
        Self {
            sheets: Sheets::new(alloy, space, &nets, on),
            edges: beside.into_iter().rev().chain(moving).collect(),
            cut_edges: cut_edges(alloy, space),
            graph,
            on: on.clone(),
            nets,
            alloy: Arc::clone(alloy),
            space: Arc::clone(space),
        }
    }

    /// The normal of the layers that neither the defect nor the solute can leave, if there are such. `is_on` says which
    /// classes of edges are.
    pub fn layer_normal(&self, is_on: impl Fn(usize) -> bool) -> Option<Vector3<f64>> {
        let (graph, alloy) = (&self.graph, &self.alloy);
        let lone_normal = Nets::common_normal(&[&self.nets], &graph.centres.lattice)?;
        if graph.centres.dimension == 2 {
            return Some(lone_normal);
        }
        let mut with_solute = self.on.clone();
        let mut solute_spans = Vec::new();
        for (_, jump) in self.space.distinct_jumps.iter().enumerate().filter(|(class, _)| is_on(*class)) {
            with_solute.jumps[graph.jump_classes.class(jump.jump)] = true;
            if let Some(own) = alloy.solute_move(&self.space.pairs[jump.start], jump.jump) {
                let (symmetry, span) = (&alloy.mechanism.symmetry, Span::between(own.from, own.to));
                solute_spans
                    .extend((0..symmetry.order()).map(|operation| symmetry.span_image(operation, &span)));
            }
        }
        let of_solute = Nets::new(alloy.mechanism.positions.count(), &solute_spans);
        Nets::common_normal(&[&graph.nets(&with_solute), &of_solute], &graph.centres.lattice)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.space.pairs.len()
    }

    /// Classes of nodes.
    pub fn stars(&self) -> &Orbits {
        &self.space.stars
    }

    /// Classes of the positions that the solute may have.
    pub fn solute_positions(&self) -> &Orbits {
        &self.alloy.position_classes
    }

    /// The solute's site as a member of its class, for a node of a sheet.
    pub fn site(&self, node: usize) -> Place {
        self.alloy.position_classes.place(self.space.pairs[node].solute)
    }

    /// The class of that site.
    pub fn site_class(&self, node: usize) -> usize {
        self.site(node).class
    }

    /// Where a node of a sheet is in the lone defect's graph.
    pub fn in_graph(&self, node: usize) -> Location {
        self.space.pairs[node].defect
    }

    /// The argument of the Green function between two nodes of one sheet.
    pub fn span(&self, from: usize, to: usize) -> Span {
        Span::between(self.in_graph(from), self.in_graph(to))
    }

    /// Every cut edge of a node of a sheet that is on, as its other node and its class in the lone defect's graph.
    pub fn cut_neighbours(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let pair = &self.space.pairs[node];
        let cut = self
            .graph
            .jumps_from(pair.defect.node)
            .filter(move |jump| !self.sheets.exits[node].contains(jump));
        cut.map(|jump| (jump, self.graph.jump_classes.class(jump)))
            .filter(|&(_, class)| self.on.jumps[class])
            .filter_map(|(jump, class)| {
                Some((self.space.find(&self.alloy.after_on_sheet(pair, jump))?, class))
            })
    }
}

impl Edge {
    fn new(alloy: &Alloy, space: &PairSpace, class: usize) -> Self {
        let PairJump { start, end, jump } = space.distinct_jumps[class];
        let solute_span =
            alloy.solute_move(&space.pairs[start], jump).map(|own| Span::between(own.from, own.to));
        Self {
            class,
            ends: [start, end].map(|node| space.stars.place(node)),
            solute_step: solute_span
                .map(|span| alloy.mechanism.positions.sites.vector(&span))
                .unwrap_or_default(),
            defect_step: alloy.mechanism.graph.jumps[jump].displacement,
            solute_ends: solute_span
                .map(|span| [span.from, span.to].map(|end| alloy.position_classes.place(end))),
            count: space.jump_classes.classes[class].edge_count(),
        }
    }
}

/// An edge of a sheet is cut if the inside has an edge in its place, or if it touches a hole or would move the solute.
fn cut_edges(alloy: &Alloy, space: &PairSpace) -> Vec<CutEdge> {
    let bare_class = |jump: usize| alloy.mechanism.graph.jump_classes.class(jump);
    let mut cut = Vec::new();
    for (jump, class) in space.distinct_jumps.iter().zip(&space.jump_classes.classes) {
        let is_of_sheet = space.standing[jump.start] == Standing::OnSheet && alloy.is_lone_jump(jump.jump);
        if is_of_sheet && !space.moves_solute(alloy, jump) {
            let count = class.edge_count();
            cut.push(CutEdge {
                ends: [jump.start, jump.end],
                jump: jump.jump,
                bare_class: bare_class(jump.jump),
                count,
            });
        }
    }

    // The rest have no class of their own. Each is counted from its end in the later star, which has fewer of them; or
    // half from either end, if both are in one star.
    let on_sheets = space
        .stars
        .classes
        .iter()
        .enumerate()
        .filter(|(_, star)| space.standing[star.first] != Standing::OffSheet);
    for (own_star, star) in on_sheets.filter(|(_, star)| space.shell[star.first] <= 1) {
        let pair = &space.pairs[star.first];
        let is_cut = |&jump: &usize| {
            space.standing[star.first] == Standing::Hole || alloy.solute_move(pair, jump).is_some()
        };
        for jump in alloy.lone_jumps_from(pair.defect.node).filter(is_cut) {
            let end =
                space.find(&alloy.after_on_sheet(pair, jump)).expect("such an edge ends in the first shells");
            let share = match space.stars.class(end).cmp(&own_star) {
                std::cmp::Ordering::Less => 1.0,
                std::cmp::Ordering::Equal => 0.5,
                std::cmp::Ordering::Greater => continue,
            };
            cut.push(CutEdge {
                ends: [end, star.first],
                jump: alloy.mechanism.graph.jumps[jump].reverse,
                bare_class: bare_class(jump),
                count: share * star.size as f64,
            });
        }
    }
    cut
}
