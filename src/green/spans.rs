//! The distinct spans over which the Green function is wanted.

use rustc_hash::FxHashMap;

use crate::crystal::{Nets, Span};
use crate::defect::Graph;

/// Classes of spans under the space group and reversal, found as they are asked for.
pub struct SpanClasses<'a> {
    graph: &'a Graph,
    nets: &'a Nets,
    index: FxHashMap<Span, usize>,
    /// One member of each class, on the first net that has one.
    pub distinct: Vec<Span>,
}

impl<'a> SpanClasses<'a> {
    /// Starts with the on-site spans, which set the scale of every error.
    pub fn new(graph: &'a Graph, nets: &'a Nets) -> Self {
        let mut classes = Self { graph, nets, index: FxHashMap::default(), distinct: Vec::new() };
        for site in (0..graph.state_count()).filter(|&site| !nets.is_empty(site)) {
            classes.class(&Span::on_site(site));
        }
        classes
    }

    /// The class of a span whose ends a path joins.
    pub fn class(&mut self, span: &Span) -> usize {
        if let Some(class) = self.find(span) {
            return class;
        }
        let (class, mut member) = (self.distinct.len(), *span);
        for operation in 0..self.graph.symmetry.order() {
            let image = self.graph.symmetry.span_image(operation, span);
            self.index.insert(image, class);
            if self.nets.place[image.from].0 < self.nets.place[member.from].0 {
                member = image;
            }
        }
        self.distinct.push(member);
        class
    }

    /// The class of a span, if it has one yet.
    pub fn find(&self, span: &Span) -> Option<usize> {
        self.index.get(span).or_else(|| self.index.get(&span.reversed())).copied()
    }
}
