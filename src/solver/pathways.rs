//! `pathways`: the barrier at which each direction opens, and the path that then carries the flux.
//!
//! Let the defect take every jump whose saddle lies below some level, and raise that level. At first it is caged. Then a chain of
//! jumps reaches from a state to one of its periodic images, and one direction is open. At a higher level a second may open, and
//! then a third. In the limit of low temperature these levels, measured from the lowest state, are the activation energies of the
//! principal diffusivities (Ambegaokar, Halperin and Langer, Phys. Rev. B 4, 2612 (1971)).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use super::Solver;
use super::picture::{middle_of, surroundings};
use super::results::{Pathway, PathwayStep};
use crate::Result;
use crate::crystal::{Location, Nets};
use crate::defect::Graph;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::lists::tidy;
use crate::document::naming::{direction_indices, in_brackets};
use crate::document::{Problem, settings};
use crate::math::Cell;
use crate::math::order::{real, sorted_by_key};
use crate::math::sublattice::Sublattice;
use crate::transport::BOLTZMANN;

/// Saddles that differ by less, in eV, open together.
const SAME_LEVEL: f64 = 1e-9;
/// What any jump adds to a path's resistance, in units of the highest saddle's. Without it the search would follow a fast
/// channel for ever before it tried a slow jump.
const LEAST_RESISTANCE: f64 = 0.1;

/// The lone defect's graph, with energies above its lowest state.
struct Landscape<'a> {
    graph: &'a Graph,
    /// Of each class of states.
    states: Vec<f64>,
    /// Of each class of jumps; infinite if it is off.
    saddles: Vec<f64>,
}

impl Solver {
    /// One pathway for each barrier at which the lone defect gains a direction, the lowest first. They are those of the unstrained
    /// crystal. The temperature, in K, only chooses among paths that cross the same highest saddle.
    ///
    /// ```
    /// let problem = latticewalk::presets::problem("lifepo4-li")?;
    /// let channel = &latticewalk::solver::Solver::new().pathways(&problem, 300.0)?[0];
    /// assert_eq!((channel.dimension, channel.direction.as_str()), (1, "[0 1 0]"));
    /// # Ok::<(), latticewalk::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` if a jump of the lone defect lacks its barrier.
    pub fn pathways(&mut self, problem: &Problem, temperature: f64) -> Result<Vec<Pathway>> {
        let thermal = BOLTZMANN * settings::temperature(temperature, || "temperature".into())?;
        let geometry = self.kept.geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        energies.check_complete(&geometry)?;
        let landscape = Landscape::new(&geometry, &energies);

        let mut levels = sorted_by_key(&landscape.saddles, |&level| real(level));
        levels.retain(|level| level.is_finite());
        levels.dedup_by(|next, kept| *next - *kept < SAME_LEVEL);
        let (mut open, mut pathways) = (Sublattice::default(), Vec::new());
        for level in levels {
            let nets = landscape.nets_up_to(level);
            let now_open = nets.nets.iter().fold(open.clone(), |all, net| all.sum(&net.translations));
            if now_open.rank() > open.rank() {
                let path = landscape.easiest_path(&nets, &open, level, thermal);
                pathways.extend(path.map(|jumps| describe(&geometry, &landscape, &jumps, now_open.rank())));
            }
            open = now_open;
        }
        Ok(pathways)
    }
}

impl<'a> Landscape<'a> {
    fn new(geometry: &'a Geometry, energies: &Energies) -> Self {
        let on = geometry.switches(&energies.levels);
        let of_role = |role, is_on: &[bool]| -> Vec<f64> {
            let own = energies.levels[geometry.catalogue.of_role(role)].iter().zip(is_on);
            own.map(|(level, &is_on)| if is_on { level.energy } else { f64::INFINITY }).collect()
        };
        let (mut states, mut saddles) =
            (of_role(Role::LoneState, &on.states), of_role(Role::LoneJump, &on.jumps));
        let lowest = states.iter().copied().fold(f64::INFINITY, f64::min);
        states.iter_mut().chain(&mut saddles).for_each(|energy| *energy -= lowest);
        Self { graph: geometry.graph(), states, saddles }
    }

    /// Infinite for a jump that the lone defect never makes.
    fn saddle(&self, jump: usize) -> f64 {
        self.saddles.get(self.graph.jump_classes.class(jump)).copied().unwrap_or(f64::INFINITY)
    }

    fn nets_up_to(&self, level: f64) -> Nets {
        let allowed = (0..self.graph.jumps.len()).filter(|&jump| self.saddle(jump) < level + SAME_LEVEL);
        Nets::new(self.graph.state_count(), allowed.map(|jump| &self.graph.jumps[jump].span))
    }

    /// The jumps of least resistance that lead from a state to an image of it in a direction which was not `open`. They must
    /// cross a saddle at `level`, so the search starts beside each of those.
    fn easiest_path(&self, nets: &Nets, open: &Sublattice, level: f64, thermal: f64) -> Option<Vec<usize>> {
        let is_new = |cell: &Cell| {
            let mut wider = open.clone();
            wider.include(*cell);
            wider.rank() > open.rank()
        };
        let firsts = self.graph.jump_classes.classes.iter().map(|class| class.first);
        let starts = firsts
            .filter(|&jump| (self.saddle(jump) - level).abs() < SAME_LEVEL)
            .map(|jump| self.graph.jumps[jump].span.from);
        let resistance = |jump: usize| {
            let above = self.saddle(jump) - level;
            (above < SAME_LEVEL).then(|| LEAST_RESISTANCE + (above / thermal).exp().min(1.0))
        };
        // From any other start there is no such path, and the search would not end.
        let leading_on =
            starts.filter(|&start| nets.nets[nets.place[start].0].translations.basis().any(is_new));
        let paths = leading_on.filter_map(|start| self.path_to_image(start, &resistance, &is_new));
        paths.min_by_key(|(cost, _)| *cost).map(|(_, jumps)| jumps)
    }

    /// Dijkstra's search on the infinite graph. Costs are in millionths, so that equal paths tie exactly.
    fn path_to_image(
        &self,
        start: usize,
        resistance: &dyn Fn(usize) -> Option<f64>,
        is_wanted: &dyn Fn(&Cell) -> bool,
    ) -> Option<(u64, Vec<usize>)> {
        let mut arrivals: FxHashMap<Location, Option<usize>> = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((0, Location::home(start).order(), None))]);
        while let Some(Reverse((cost, (node, cell), arrival))) = queue.pop() {
            let here = Location { node, cell: cell.into() };
            if *arrivals.entry(here).or_insert(arrival) != arrival {
                continue;
            }
            if node == start && is_wanted(&here.cell) {
                return Some((cost, self.traced_back(here, &arrivals)));
            }
            for jump in self.graph.jumps_from(node) {
                let next = self.graph.jumps[jump].span.end().shifted(&here.cell);
                if let Some(added) = resistance(jump).filter(|_| !arrivals.contains_key(&next)) {
                    queue.push(Reverse((cost + (1e6 * added) as u64, next.order(), Some(jump))));
                }
            }
        }
        None
    }

    fn traced_back(&self, mut here: Location, arrivals: &FxHashMap<Location, Option<usize>>) -> Vec<usize> {
        let mut jumps = Vec::new();
        while let Some(jump) = arrivals[&here] {
            let span = &self.graph.jumps[jump].span;
            here = Location { node: span.from, cell: here.cell - span.cell };
            jumps.insert(0, jump);
        }
        jumps
    }
}

fn describe(geometry: &Geometry, landscape: &Landscape, jumps: &[usize], dimension: usize) -> Pathway {
    let (graph, structure) = (landscape.graph, &geometry.crystal.structure);
    let mut points = vec![graph.centres.lattice * graph.centres.positions[graph.jumps[jumps[0]].span.from]];
    for (index, &jump) in jumps.iter().enumerate() {
        points.push(points[index] + graph.jumps[jump].displacement);
    }
    let middle = middle_of(&points);
    let step = |(&jump, ends): (&usize, &[Vector3<f64>])| {
        let span = &graph.jumps[jump].span;
        let [start, end] =
            [span.from, span.to].map(|state| landscape.states[graph.state_classes.class(state)]);
        PathwayStep {
            class: geometry.catalogue.first_of(Role::LoneJump) + graph.jump_classes.class(jump),
            from: (ends[0] - middle).into(),
            to: (ends[1] - middle).into(),
            energies: [start, landscape.saddle(jump), end].map(tidy),
        }
    };
    let steps: Vec<PathwayStep> = jumps.iter().zip(points.windows(2)).map(step).collect();
    let highest = steps
        .iter()
        .fold(&steps[0], |best, step| if step.energies[1] > best.energies[1] { step } else { best });
    let indices = direction_indices(&(points[jumps.len()] - points[0]), &structure.drawn_cell());
    Pathway {
        dimension,
        barrier: highest.energies[1],
        class: highest.class,
        direction: indices
            .map_or_else(|| "oblique".to_owned(), |indices| in_brackets(&indices, structure.dimension)),
        picture: surroundings(&geometry.crystal, &points, &[]),
        steps,
    }
}
