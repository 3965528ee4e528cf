//! The inside of the circuit: the pairs and jumps that the solute changes, and their symmetry classes.
//!
//! The Dyson step (the paper's eq. 35) is finite because δω, the change that the solute makes, is local. It lies in
//! *shells*, which are counted in jumps:
//!
//! ```text
//! shell 0    the defect holds the solute, or would vacate its site
//! shell 1    a jump would move the solute, or the document names the pair
//! shell n    one jump past shell n − 1
//! ```
//!
//! A pair within [`Reach::shells`] is *in range*: it may have an energy, so all its jumps are changed. That is the paper's
//! thermodynamic shell. The pairs one jump further complete its kinetic shell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::alloy::{Alloy, Pair, Standing};
use crate::crystal::{Orbits, Place};
use crate::limits::{self, Excess};
use crate::math::order::{fields, sorted_by_key};

/// Distances are compared in steps of one part in this many of an Å, so that rounding cannot reorder a star.
const STEPS_PER_ANGSTROM: f64 = 1e6;

/// How far the solute's changes go.
#[derive(Clone, Default)]
pub struct Reach {
    /// The last shell that is in range. With none, only the jumps that move the solute are changed.
    pub shells: usize,
    /// Pairs whose classes belong to the first shell, wherever they lie.
    pub pairs: Vec<Pair>,
    /// Jumps whose classes are changed wherever they lie, each as a pair and one of its state's jumps.
    pub jumps: Vec<(Pair, usize)>,
}

/// A jump from one pair to another: the paper's ω² if it moves the solute, and its ω¹ if not.
#[derive(Clone, Copy)]
pub struct PairJump {
    /// The index of the starting pair.
    pub start: usize,
    /// The index of the final pair.
    pub end: usize,
    /// Which of the graph's jumps the defect makes.
    pub jump: usize,
}

/// Everything that the solute changes.
pub struct PairSpace {
    /// The last shell that is in range.
    pub shells: usize,
    /// The pairs out to one jump past the range, by the distance between solute and defect.
    pub pairs: Vec<Pair>,
    /// Each pair's shell.
    pub shell: Vec<usize>,
    /// Each pair's standing.
    pub standing: Vec<Standing>,
    /// Classes of pairs: the paper's stars, eq. (79).
    pub stars: Orbits,
    /// Classes of the changed jumps, numbered by [`Self::jump_number`].
    pub jump_classes: Orbits,
    /// The first member of each of those classes. The ones that the defect makes anyway come first: from the solute
    /// outwards those that leave it in place, and then those that move it.
    pub distinct_jumps: Vec<PairJump>,
    index: FxHashMap<Pair, usize>,
    first_jump_number: Vec<usize>,
}

impl PairSpace {
    /// Finds the pairs and jumps, and sorts them into classes.
    pub fn new(alloy: &Alloy, reach: &Reach) -> Result<Self, Excess> {
        let (pairs, shell) = by_distance(alloy, &Search::run(alloy, reach)?).into_iter().unzip();
        Ok(Self::classified(alloy, reach.shells, pairs, shell, &|space| space.changed_jumps(alloy, reach)))
    }

    /// The same pairs and jumps with the same numbers, in the classes of a [strained](Alloy::strained) alloy.
    pub fn strained(&self, alloy: &Alloy) -> Self {
        Self::classified(alloy, self.shells, self.pairs.clone(), self.shell.clone(), &|_| {
            self.jump_classes.members()
        })
    }

    /// `changed` gives the number of at least one jump of each class that the solute changes.
    fn classified(
        alloy: &Alloy,
        shells: usize,
        pairs: Vec<Pair>,
        shell: Vec<usize>,
        changed: &dyn Fn(&Self) -> Vec<usize>,
    ) -> Self {
        let index: FxHashMap<Pair, usize> = pairs.iter().copied().zip(0..).collect();
        let graph = &alloy.mechanism.graph;
        let image = |operation, pair: usize| index[&alloy.image(operation, &pairs[pair])];
        let stars = Orbits::new(pairs.len(), 0..pairs.len(), graph.symmetry.order(), image);

        let mut first_jump_number = vec![0];
        for (number, pair) in pairs.iter().enumerate() {
            first_jump_number.push(first_jump_number[number] + graph.jumps_from(pair.defect.node).len());
        }
        let mut space = Self {
            shells,
            standing: pairs.iter().map(|pair| alloy.standing(pair)).collect(),
            pairs,
            shell,
            stars,
            jump_classes: Orbits::default(),
            distinct_jumps: Vec::new(),
            index,
            first_jump_number,
        };
        space.jump_classes = space.classify_jumps(alloy, changed(&space));
        space.distinct_jumps =
            space.jump_classes.classes.iter().map(|class| space.jump(alloy, class.first)).collect();
        space
    }

    fn changed_jumps(&self, alloy: &Alloy, reach: &Reach) -> Vec<usize> {
        let named = reach.jumps.iter().map(|(pair, jump)| self.jump_number(alloy, self.index[pair], *jump));
        self.jumps_beside_solute(alloy).into_iter().chain(self.jumps_of_solute(alloy)).chain(named).collect()
    }

    fn classify_jumps(&self, alloy: &Alloy, seeds: Vec<usize>) -> Orbits {
        let graph = &alloy.mechanism.graph;
        let number = |pair: &Pair, jump: usize| self.jump_number(alloy, self.index[pair], jump);
        Orbits::of_jumps(
            self.first_jump_number[self.pairs.len()],
            seeds,
            graph.symmetry.order(),
            |operation, thing| {
                let (start, jump) = self.start_and_jump(alloy, thing);
                number(
                    &alloy.image(operation, &self.pairs[start]),
                    alloy.mechanism.jump_image(operation, jump),
                )
            },
            |thing| {
                let PairJump { end, jump, .. } = self.jump(alloy, thing);
                self.jump_number(alloy, end, graph.jumps[jump].reverse)
            },
        )
    }

    /// The numbers of the jumps that leave the solute in place, from one pair of each star in range.
    fn jumps_beside_solute(&self, alloy: &Alloy) -> Vec<usize> {
        let mut numbers = Vec::new();
        for start in self.stars.classes.iter().map(|star| star.first).filter(|&pair| self.in_range(pair)) {
            let pair = &self.pairs[start];
            let jumps = alloy
                .lone_jumps_from(pair.defect.node)
                .filter(|&jump| alloy.solute_move(pair, jump).is_none());
            let jumps: Vec<(usize, usize)> =
                jumps.map(|jump| (self.index[&alloy.after(pair, jump)], jump)).collect();
            let nearest_end_first = sorted_by_key(&jumps, |&(end, _)| end as i128);
            numbers
                .extend(nearest_end_first.into_iter().map(|(_, jump)| self.jump_number(alloy, start, jump)));
        }
        numbers
    }

    /// The numbers of the jumps that move the solute, for each class of the lone defect's jumps. That class is run
    /// backwards, so that a vacancy's exchange takes the solute the way that its bare jump takes the vacancy.
    fn jumps_of_solute(&self, alloy: &Alloy) -> impl Iterator<Item = usize> {
        let backwards =
            alloy.mechanism.graph.distinct_jumps().take(alloy.lone.jump_classes).map(|jump| jump.reverse);
        backwards.flat_map(move |jump| {
            alloy.pushed_pairs(jump).map(move |pair| self.jump_number(alloy, self.index[&pair], jump))
        })
    }

    /// Numbers the jumps pair by pair.
    fn jump_number(&self, alloy: &Alloy, pair: usize, jump: usize) -> usize {
        self.first_jump_number[pair] + jump
            - alloy.mechanism.graph.jumps_from(self.pairs[pair].defect.node).start
    }

    fn start_and_jump(&self, alloy: &Alloy, number: usize) -> (usize, usize) {
        let start = self.first_jump_number.partition_point(|&first| first <= number) - 1;
        let first_jump = alloy.mechanism.graph.jumps_from(self.pairs[start].defect.node).start;
        (start, first_jump + number - self.first_jump_number[start])
    }

    fn jump(&self, alloy: &Alloy, number: usize) -> PairJump {
        let (start, jump) = self.start_and_jump(alloy, number);
        PairJump { start, jump, end: self.index[&alloy.after(&self.pairs[start], jump)] }
    }

    /// The class of a jump from a pair; `None` if the solute does not change it.
    pub fn find_jump(&self, alloy: &Alloy, pair: usize, jump: usize) -> Option<Place> {
        self.jump_classes.find(self.jump_number(alloy, pair, jump))
    }

    /// The index of a pair.
    pub fn find(&self, pair: &Pair) -> Option<usize> {
        self.index.get(pair).copied()
    }

    /// Every pair but the holes.
    pub fn real_pairs(&self) -> impl Iterator<Item = &Pair> {
        self.pairs
            .iter()
            .zip(&self.standing)
            .filter(|(_, standing)| **standing != Standing::Hole)
            .map(|(pair, _)| pair)
    }

    /// Whether a pair is real and in range, and so may have an energy.
    pub fn in_range(&self, pair: usize) -> bool {
        self.shell[pair] <= self.shells && self.standing[pair] != Standing::Hole
    }

    /// Whether a jump moves the solute.
    pub fn moves_solute(&self, alloy: &Alloy, jump: &PairJump) -> bool {
        alloy.solute_move(&self.pairs[jump.start], jump.jump).is_some()
    }
}

/// A breadth-first search, one shell at a time.
struct Search<'a> {
    alloy: &'a Alloy,
    /// Each pair with its shell.
    found: Vec<(Pair, usize)>,
    seen: FxHashSet<Pair>,
    /// From all those pairs together.
    jump_count: usize,
}

impl<'a> Search<'a> {
    fn run(alloy: &'a Alloy, reach: &Reach) -> Result<Vec<(Pair, usize)>, Excess> {
        let mut search = Self { alloy, found: Vec::new(), seen: FxHashSet::default(), jump_count: 0 };
        search.add_first_shells(reach)?;
        let mut next = 0;
        for shell in 0..=reach.shells {
            while let Some(&(pair, _)) = search.found.get(next).filter(|found| found.1 == shell) {
                search.add_neighbours(&pair, shell + 1)?;
                next += 1;
            }
        }
        for (pair, jump) in &reach.jumps {
            search.add_star(pair, reach.shells + 1)?;
            search.add_star(&alloy.after(pair, *jump), reach.shells + 1)?;
        }
        Ok(search.found)
    }

    /// Shell 0, and all of shell 1 that is not found by a jump from it.
    fn add_first_shells(&mut self, reach: &Reach) -> Result<(), Excess> {
        let alloy = self.alloy;
        alloy.touching_pairs().try_for_each(|pair| self.add(pair, 0))?;
        for pair in reach.pairs.iter().filter(|pair| alloy.standing(pair) == Standing::OffSheet) {
            self.add_star(pair, 0)?;
        }
        for jump in (0..alloy.lone.states).flat_map(|state| alloy.lone_jumps_from(state)) {
            alloy.pushed_pairs(jump).try_for_each(|pair| self.add(pair, 1))?;
        }
        reach.pairs.iter().try_for_each(|pair| self.add_star(pair, 1))
    }

    /// A jump that moves the solute has both its ends in the first shells already, so only the others are followed.
    fn add_neighbours(&mut self, pair: &Pair, shell: usize) -> Result<(), Excess> {
        let alloy = self.alloy;
        let is_hole = alloy.standing(pair) == Standing::Hole;
        for jump in alloy.lone_jumps_from(pair.defect.node) {
            if is_hole || alloy.solute_move(pair, jump).is_none() {
                self.add(alloy.after_on_sheet(pair, jump), shell)?;
            }
        }
        Ok(())
    }

    fn add_star(&mut self, pair: &Pair, shell: usize) -> Result<(), Excess> {
        let operations = if self.seen.contains(pair) { 0 } else { self.alloy.mechanism.symmetry.order() };
        (0..operations).try_for_each(|operation| self.add(self.alloy.image(operation, pair), shell))
    }

    fn add(&mut self, pair: Pair, shell: usize) -> Result<(), Excess> {
        if self.seen.insert(pair) {
            self.found.push((pair, shell));
            self.jump_count += self.alloy.mechanism.graph.jumps_from(pair.defect.node).len();
        }
        let is_too_large = self.found.len() > limits::PAIR_STATES || self.jump_count > limits::PAIR_JUMPS;
        if is_too_large { Err(Excess::Pairs) } else { Ok(()) }
    }
}

/// Orders pairs by distance and then by the solute's position, and puts first those that point along +x, +y, +z.
fn by_distance(alloy: &Alloy, found: &[(Pair, usize)]) -> Vec<(Pair, usize)> {
    let steps = |length: f64| (length * STEPS_PER_ANGSTROM).round() as i64;
    let by_direction =
        sorted_by_key(found, |(pair, _)| fields(<[f64; 3]>::from(-alloy.separation(pair)).map(steps)));
    sorted_by_key(&by_direction, |(pair, _)| {
        fields([steps(alloy.separation(pair).norm()), pair.solute as i64])
    })
}
