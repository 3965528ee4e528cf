//! Where the kinetic shell meets the bare crystal.
//!
//! Away from the solute the vacancy wanders on a *sheet*: one copy of one net, with the solute on one site.
//! Sheets meet only through the jumps that the solute changes.

use rustc_hash::FxHashMap;

use super::space::PairSpace;
use crate::crystal::{Nets, Network, Orbits};

/// The sheets that the kinetic shell touches.
pub struct Sheets {
    /// Each state's sheet.
    pub of_state: Vec<usize>,
    /// Classes of sheets.
    pub classes: Orbits,
    /// Each state's jumps that have no end in range and are on. A state with some is on the boundary.
    pub exits: Vec<Vec<usize>>,
    /// Each sheet's boundary states.
    pub boundary: Vec<Vec<usize>>,
}

impl Sheets {
    /// The sheets when the classes of bare jumps marked in `on` make the `nets`.
    pub fn new(network: &Network, space: &PairSpace, nets: &Nets, on: &[bool]) -> Self {
        let (mut index, mut first_states) = (FxHashMap::default(), Vec::new());
        let mut sheet_of = |(number, state): (usize, &crate::crystal::Pair)| {
            *index.entry((state.from, nets.copy(state.to, &state.cell))).or_insert_with(|| {
                first_states.push(number);
                first_states.len() - 1
            })
        };
        let of_state: Vec<usize> = space.states.iter().enumerate().map(&mut sheet_of).collect();
        let count = first_states.len();
        let classes = Orbits::new(count, 0..count, network.symmetry.order(), |operation, sheet| {
            let image = network.symmetry.image(operation, &space.states[first_states[sheet]]);
            of_state[space.find(&image).expect("the shell is closed under symmetry")]
        });

        let exits_of = |state: usize| -> Vec<usize> {
            let is_exit = |&jump: &usize| {
                on[network.jump_classes.class(jump)]
                    && space.find_jump(network, state, jump).is_none()
                    && !space.states[state].then(&network.jumps[jump]).is_on_site()
            };
            let outermost = space.shell[state] > space.shells;
            network.jumps_from(space.states[state].to).filter(|_| outermost).filter(is_exit).collect()
        };
        let exits: Vec<Vec<usize>> = (0..space.states.len()).map(exits_of).collect();
        let mut boundary = vec![Vec::new(); count];
        (0..exits.len())
            .filter(|&state| !exits[state].is_empty())
            .for_each(|state| boundary[of_state[state]].push(state));
        Self { of_state, classes, exits, boundary }
    }
}
