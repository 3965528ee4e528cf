//! One numbered list of every class that can take an energy, role after role.

use std::ops::Range;

use super::kinds::Role;
use crate::crystal::Place;
use crate::pair::{Alloy, Pair, PairSpace};

/// A state, as the classes whose weights multiply to give its own.
#[derive(Clone, Copy, Default)]
pub struct End {
    /// Absent for a lone solute, and for a state that the defect has only with the solute.
    pub state: Option<usize>,
    /// Absent for a lone defect, and for a solute that is off its sites.
    pub site: Option<usize>,
    /// Absent for either alone, and past the interaction's range.
    pub pair: Option<usize>,
    /// The index of the state in the graph, of the site among the positions, or of the pair in the pair space.
    pub node: usize,
}

/// One class.
pub struct Item {
    pub role: Role,
    /// The first member's state twice, or the two ends of its jump.
    pub ends: [End; 2],
    /// The first member's jump in the graph.
    pub jump: Option<usize>,
    /// Whether that jump moves the solute.
    pub moves_solute: bool,
    /// Its members in a cell. A jump and its reverse are two.
    pub size: usize,
}

impl Item {
    fn state(role: Role, end: End, size: usize) -> Self {
        Self { role, ends: [end; 2], jump: None, moves_solute: false, size }
    }

    /// Whether the solute's presence cannot make it up: it is the lone defect's own, or exists only where it is listed.
    pub fn needs_entry(&self, alloy: &Alloy) -> bool {
        match self.role {
            Role::LoneState | Role::LoneJump => true,
            Role::SoluteSite => false,
            Role::Pair => self.ends[0].state.is_none(),
            Role::PairJump => self.jump.is_some_and(|jump| !alloy.is_lone_jump(jump)),
        }
    }

    /// Its start and its end, when it is run forwards or `reversed`.
    pub fn ends(&self, reversed: bool) -> [End; 2] {
        if reversed { [self.ends[1], self.ends[0]] } else { self.ends }
    }
}

/// The class that a member belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// Index in the analysis's `classes`.
    pub class: usize,
    /// Whether it runs against that class's member, in a class whose two directions differ.
    pub reversed: bool,
}

#[derive(Default)]
pub struct Catalogue {
    pub items: Vec<Item>,
    /// Where each role's items start, and then where the last one's end.
    starts: [usize; Role::ALL.len() + 1],
    /// Each star's class, if it is in range.
    class_of_star: Vec<Option<usize>>,
}

impl Catalogue {
    pub fn new(alloy: &Alloy, space: &PairSpace) -> Self {
        let mut catalogue = Self { class_of_star: vec![None; space.stars.count()], ..Self::default() };
        for role in Role::ALL {
            match role {
                Role::LoneState => catalogue.add_lone_states(alloy),
                Role::LoneJump => catalogue.add_lone_jumps(alloy),
                Role::SoluteSite => catalogue.add_sites(alloy),
                Role::Pair => catalogue.add_pairs(alloy, space),
                Role::PairJump => catalogue.add_pair_jumps(alloy, space),
            }
            catalogue.starts[role as usize + 1] = catalogue.items.len();
        }
        catalogue
    }

    fn add_lone_states(&mut self, alloy: &Alloy) {
        for class in alloy.lone_state_classes() {
            self.items.push(Item::state(Role::LoneState, lone_end(alloy, class.first), class.size));
        }
    }

    fn add_lone_jumps(&mut self, alloy: &Alloy) {
        let graph = &alloy.mechanism.graph;
        for (jump, class) in
            graph.distinct_jumps().zip(&graph.jump_classes.classes).take(alloy.lone.jump_classes)
        {
            let ends = [jump.span.from, jump.span.to].map(|state| lone_end(alloy, state));
            let jump = Some(class.first);
            self.items.push(Item { role: Role::LoneJump, ends, jump, moves_solute: false, size: class.size });
        }
    }

    fn add_sites(&mut self, alloy: &Alloy) {
        for class in &alloy.position_classes.classes[..alloy.site_class_count()] {
            let end = End { site: Some(self.items.len()), node: class.first, ..End::default() };
            self.items.push(Item::state(Role::SoluteSite, end, class.size));
        }
    }

    fn add_pairs(&mut self, alloy: &Alloy, space: &PairSpace) {
        for (index, star) in
            space.stars.classes.iter().enumerate().filter(|(_, star)| space.in_range(star.first))
        {
            self.class_of_star[index] = Some(self.items.len());
            self.items.push(Item::state(Role::Pair, self.pair_end(alloy, space, star.first), star.size));
        }
    }

    fn add_pair_jumps(&mut self, alloy: &Alloy, space: &PairSpace) {
        for (jump, class) in space.distinct_jumps.iter().zip(&space.jump_classes.classes) {
            self.items.push(Item {
                role: Role::PairJump,
                ends: [jump.start, jump.end].map(|pair| self.pair_end(alloy, space, pair)),
                jump: Some(jump.jump),
                moves_solute: space.moves_solute(alloy, jump),
                size: class.size,
            });
        }
    }

    /// The classes that weigh a pair of the space.
    pub fn pair_end(&self, alloy: &Alloy, space: &PairSpace, node: usize) -> End {
        let Pair { solute, defect } = space.pairs[node];
        End {
            state: lone_end(alloy, defect.node).state,
            site: alloy.site_class(solute).map(|class| self.first_of(Role::SoluteSite) + class),
            pair: self.pair_class(space, node),
            node,
        }
    }

    /// The classes of one role.
    pub fn of_role(&self, role: Role) -> Range<usize> {
        self.starts[role as usize]..self.starts[role as usize + 1]
    }

    /// The first class of a role, or where it would be.
    pub fn first_of(&self, role: Role) -> usize {
        self.starts[role as usize]
    }

    /// The class of a pair of the space, if it is in range.
    pub fn pair_class(&self, space: &PairSpace, pair: usize) -> Option<usize> {
        self.class_of_star[space.stars.class(pair)]
    }

    /// The same, with the operation that leads to that pair.
    pub fn pair_place(&self, space: &PairSpace, pair: usize) -> Option<Place> {
        Some(Place { class: self.pair_class(space, pair)?, ..space.stars.place(pair) })
    }

    /// From a place among the classes of a role other than the pairs', that in the whole list.
    pub fn place(&self, role: Role, in_role: Place) -> Place {
        Place { class: self.first_of(role) + in_role.class, ..in_role }
    }

    /// The class of one of the graph's jumps, if the lone defect has it.
    pub fn lone_jump_class(&self, alloy: &Alloy, jump: usize) -> Option<usize> {
        let class = alloy.mechanism.graph.jump_classes.class(jump);
        alloy.is_lone_jump(jump).then(|| self.first_of(Role::LoneJump) + class)
    }
}

/// The lone defect's states come first in the catalogue, so their classes there are those of the graph.
fn lone_end(alloy: &Alloy, state: usize) -> End {
    let class = (state < alloy.lone.states).then(|| alloy.mechanism.graph.state_classes.class(state));
    End { state: class, node: state, ..End::default() }
}
