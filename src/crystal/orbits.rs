//! Symmetry classes of numbered things: sites, jumps, pair states.

use crate::math::order::sorted_by_key;

/// How a thing is reached from its class's first member.
#[derive(Clone, Copy)]
pub struct Place {
    /// Index of the class.
    pub class: usize,
    /// The operation that takes the first member here.
    pub operation: usize,
    /// For a jump, whether it must also be run backwards.
    pub reversed: bool,
}

/// One class.
pub struct Orbit {
    /// Its first member.
    pub first: usize,
    /// Its members in one primitive cell. A jump and its reverse are two.
    pub size: usize,
    /// The operations that leave the first member in place.
    pub stabiliser: Vec<usize>,
    /// An operation that takes the first member onto its reverse, if one does.
    pub reversal: Option<usize>,
}

impl Orbit {
    /// For a class of jumps, its edges in one primitive cell. An edge is a jump and its reverse.
    pub fn edge_count(&self) -> f64 {
        self.size as f64 / 2.0
    }
}

/// A division into classes.
#[derive(Default)]
pub struct Orbits {
    /// In the order of their first members.
    pub classes: Vec<Orbit>,
    places: Vec<Option<Place>>,
}

impl Orbits {
    /// The classes of the `seeds`, among `count` things. `image(operation, thing)` is the group's action.
    pub fn new(
        count: usize,
        seeds: impl IntoIterator<Item = usize>,
        operations: usize,
        image: impl Fn(usize, usize) -> usize,
    ) -> Self {
        Self::of_jumps(count, seeds, operations, image, |thing| thing)
    }

    /// The same, where a thing and its `reverse` share a class.
    pub fn of_jumps(
        count: usize,
        seeds: impl IntoIterator<Item = usize>,
        operations: usize,
        image: impl Fn(usize, usize) -> usize,
        reverse: impl Fn(usize) -> usize,
    ) -> Self {
        let (mut classes, mut places) = (Vec::new(), vec![None; count]);
        for first in seeds {
            if places[first].is_some() {
                continue;
            }
            let images: Vec<usize> = (0..operations).map(|operation| image(operation, first)).collect();
            let mut size = 0;
            for reversed in [false, true] {
                for (operation, &image) in images.iter().enumerate() {
                    places[if reversed { reverse(image) } else { image }].get_or_insert_with(|| {
                        size += 1;
                        Place { class: classes.len(), operation, reversed }
                    });
                }
            }
            let stabiliser = (0..operations).filter(|&operation| images[operation] == first).collect();
            let backwards = reverse(first);
            let reversal = images.iter().position(|&image| image == backwards);
            classes.push(Orbit { first, size, stabiliser, reversal });
        }
        Self { classes, places }
    }

    /// The place of a thing, if a seed's class holds it.
    pub fn find(&self, thing: usize) -> Option<Place> {
        self.places[thing]
    }

    /// The place of a thing that is known to have one.
    pub fn place(&self, thing: usize) -> Place {
        self.places[thing].expect("every such thing was a seed")
    }

    /// Its class.
    pub fn class(&self, thing: usize) -> usize {
        self.place(thing).class
    }

    /// How many members the class of a thing has.
    pub fn size_of_class(&self, thing: usize) -> usize {
        self.classes[self.class(thing)].size
    }

    /// Everything that has a class, class by class. As seeds for a subgroup, they keep the classes in their order.
    pub fn members(&self) -> Vec<usize> {
        let members: Vec<usize> =
            (0..self.places.len()).filter(|&thing| self.find(thing).is_some()).collect();
        sorted_by_key(&members, |&thing| self.class(thing) as i128)
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.classes.len()
    }
}
