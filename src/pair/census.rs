//! The counts that turn weights into probabilities. With w the weights that a document gives and N sites in a cell,
//!
//! ```text
//! P_v = w_v N / Σ_states w_v        P_s = w_s N / Σ_sites w_s        κ = Σ_states P_v (Σ_vacated P_s − Σ_held P_s) / N
//! ```
//!
//! The first two are the paper's normalisation (its section 3.5). κ counts the solutes that a defect would displace, less
//! those that it would hold, if they were tracers. For a vacancy it is ⟨P_s P_v⟩.

use super::alloy::Alloy;

/// One term of κ: a vacated site or an added atom of the solute's species, in one class of states.
pub struct Overlap {
    /// The class of states.
    pub state_class: usize,
    /// The class of a vacated site; `None` for an added atom, whose P_s is that of a site of energy 0.
    pub site_class: Option<usize>,
}

/// What the weights need to know of an alloy.
pub struct Census {
    /// N.
    pub site_count: usize,
    /// For each class of the lone defect's states, its members in a cell over N.
    pub state_shares: Vec<f64>,
    /// For each class of the solute's sites, its members in a cell over N.
    pub site_shares: Vec<f64>,
    /// The terms of κ.
    pub overlaps: Vec<Overlap>,
}

impl Census {
    /// Counts them.
    pub fn new(alloy: &Alloy) -> Self {
        let state_classes = &alloy.mechanism.graph.state_classes;
        let share = |size: usize| size as f64 / alloy.site_count as f64;
        let lone_classes = alloy.lone_state_classes();
        let site_classes = &alloy.position_classes.classes[..alloy.site_class_count()];
        let overlaps = alloy.touching_pairs().filter_map(|pair| {
            let state_class = state_classes.class(pair.defect.node);
            let is_first_of_class = lone_classes[state_class].first == pair.defect.node;
            is_first_of_class.then(|| Overlap { state_class, site_class: alloy.site_class(pair.solute) })
        });
        Self {
            site_count: alloy.site_count,
            state_shares: lone_classes.iter().map(|class| share(class.size)).collect(),
            site_shares: site_classes.iter().map(|class| share(class.size)).collect(),
            overlaps: overlaps.collect(),
        }
    }
}
