//! The pair states of the kinetic shell, their stars, and the classes of jumps among them.

use rustc_hash::FxHashMap;

use crate::crystal::{Network, Orbits, Pair, Place};
use crate::error::{Error, Result};
use crate::limits;
use crate::math::order::sorted_by_key;

/// A vacancy jump beside a solute that stays put: the paper's ω¹.
#[derive(Clone, Copy)]
pub struct PairJump {
    /// The starting state.
    pub start: usize,
    /// The final state.
    pub end: usize,
    /// Which of the network's jumps the vacancy makes.
    pub jump: usize,
}

/// Everything that the solute changes. A state is a [`Pair`] from the solute to the vacancy.
///
/// Exchanges need no classes of their own: that of a state is the class of the same pair as a bare jump.
pub struct PairSpace {
    /// The range of the interaction, in jumps.
    pub shells: usize,
    /// The states out to one jump past that range, by distance. The first are the origin states, one a site.
    pub states: Vec<Pair>,
    /// The fewest jumps from the solute to each state's vacancy.
    pub shell: Vec<usize>,
    /// Classes of states.
    pub stars: Orbits,
    /// Classes of the jumps with an end in range, numbered by [`Self::jump_number`].
    pub jump_classes: Orbits,
    /// The first member of each of those classes. It starts in range.
    pub distinct_jumps: Vec<PairJump>,
    index: FxHashMap<Pair, usize>,
    first_jump_number: Vec<usize>,
}

impl PairSpace {
    /// The pairs whose interaction reaches `shells` jumps. With none, the solute changes only its exchanges.
    pub fn new(network: &Network, shells: usize) -> Result<Self> {
        let found = network.sites.by_length(&search(network, shells + 1)?);
        let (states, shell): (Vec<Pair>, Vec<usize>) = found.into_iter().unzip();
        let index: FxHashMap<Pair, usize> = states.iter().copied().zip(0..).collect();
        let (symmetry, count) = (&network.symmetry, states.len());
        let image = |operation, state: usize| index[&symmetry.image(operation, &states[state])];
        let stars = Orbits::new(count, 0..count, symmetry.order(), image);

        let mut first_jump_number = vec![0];
        for state in &states {
            first_jump_number
                .push(first_jump_number[first_jump_number.len() - 1] + network.jumps_from(state.to).len());
        }
        let jump_classes = Orbits::new(0, [], 0, |_, thing| thing);
        let mut space = Self {
            shells,
            states,
            shell,
            stars,
            jump_classes,
            distinct_jumps: Vec::new(),
            index,
            first_jump_number,
        };
        space.jump_classes = space.classify_jumps(network);
        space.distinct_jumps =
            space.jump_classes.classes.iter().map(|class| space.jump(network, class.first)).collect();
        Ok(space)
    }

    fn classify_jumps(&self, network: &Network) -> Orbits {
        let mut seeds = Vec::new();
        for start in self.stars.classes.iter().map(|star| star.first).filter(|&state| self.in_range(state)) {
            let jumps =
                network.jumps_from(self.states[start].to).map(|jump| self.jump_number(network, start, jump));
            let ends: Vec<_> = jumps.map(|number| (self.jump(network, number).end, number)).collect();
            let ends = sorted_by_key(&ends, |&(end, _)| end as i128);
            seeds.extend(ends.into_iter().filter(|&(end, _)| self.shell[end] > 0).map(|(_, number)| number));
        }
        let number = |state: &Pair, jump: &Pair| {
            let jump = network.find_jump(jump).expect("the jumps are closed under symmetry");
            self.jump_number(network, self.index[state], jump)
        };
        Orbits::of_jumps(
            self.first_jump_number[self.states.len()],
            seeds,
            network.symmetry.order(),
            |operation, thing| {
                let PairJump { start, jump, .. } = self.jump(network, thing);
                let image = |pair| network.symmetry.image(operation, pair);
                number(&image(&self.states[start]), &image(&network.jumps[jump]))
            },
            |thing| {
                let PairJump { end, jump, .. } = self.jump(network, thing);
                number(&self.states[end], &network.jumps[jump].reversed())
            },
        )
    }

    /// Numbers the jumps state by state.
    fn jump_number(&self, network: &Network, state: usize, jump: usize) -> usize {
        self.first_jump_number[state] + jump - network.jumps_from(self.states[state].to).start
    }

    fn jump(&self, network: &Network, number: usize) -> PairJump {
        let start = self.first_jump_number.partition_point(|&first| first <= number) - 1;
        let jump = network.jumps_from(self.states[start].to).start + number - self.first_jump_number[start];
        PairJump { start, jump, end: self.index[&self.states[start].then(&network.jumps[jump])] }
    }

    /// The class of a vacancy jump from a state; `None` for an exchange, or a jump with no end in range.
    pub fn find_jump(&self, network: &Network, state: usize, jump: usize) -> Option<Place> {
        self.jump_classes.find(self.jump_number(network, state, jump))
    }

    /// The index of a state.
    pub fn find(&self, state: &Pair) -> Option<usize> {
        self.index.get(state).copied()
    }

    /// Whether a state is in the thermodynamic shell, and so may have an energy.
    pub fn in_range(&self, state: usize) -> bool {
        (1..=self.shells).contains(&self.shell[state])
    }

    /// The states before and after the exchange along a jump of the network.
    pub fn exchange(&self, jump: &Pair) -> (usize, usize) {
        (self.index[jump], self.index[&jump.reversed()])
    }
}

/// Every state within `reach` jumps, with its number of jumps.
fn search(network: &Network, reach: usize) -> Result<Vec<(Pair, usize)>> {
    let mut found: Vec<(Pair, usize)> =
        (0..network.site_count()).map(|site| (Pair::on_site(site), 0)).collect();
    let mut seen: rustc_hash::FxHashSet<Pair> = found.iter().map(|(state, _)| *state).collect();
    let (mut next, mut jumps) = (0, 0);
    while let Some(&(state, shell)) = found.get(next) {
        next += 1;
        jumps += network.jumps_from(state.to).len();
        if found.len() > limits::PAIR_STATES || jumps > limits::PAIR_JUMPS {
            let message = format!(
                "The interaction takes in more than the limit of {} pair states, or of {} jumps from them. Use \
                 fewer shells, down to 1, or a shorter cutoff that still joins the sites, and remove the entries \
                 that fall outside.",
                limits::PAIR_STATES,
                limits::PAIR_JUMPS
            );
            return Err(Error::too_large(
                if reach > 2 { "solute.shells" } else { "network.cutoff" },
                message,
            ));
        }
        if shell < reach {
            let ends = network.jumps[network.jumps_from(state.to)].iter().map(|jump| state.then(jump));
            found.extend(ends.filter(|end| seen.insert(*end)).map(|end| (end, shell + 1)));
        }
    }
    Ok(found)
}
