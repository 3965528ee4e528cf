//! A document as plain states and rates, for a simulation to walk on.

use crate::crystal::Location;
use crate::defect::Graph;
use crate::pair::Pair;
use crate::solver::rates::Rates;

/// A solute on a site of cell 0, and a vacancy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PairState {
    /// The solute's site.
    pub solute: usize,
    /// The vacancy's site.
    pub vacancy: usize,
    /// The vacancy's cell.
    pub cell: [i32; 3],
}

impl PairState {
    fn pair(self) -> Pair {
        Pair { solute: self.solute, defect: Location { node: self.vacancy, cell: self.cell.into() } }
    }
}

/// A jump from a site.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WalkJump {
    /// The site that it ends on.
    pub to: usize,
    /// How many cells it crosses.
    pub cell: [i32; 3],
    /// Cartesian, in Å.
    pub displacement: [f64; 3],
}

/// The weight of every pair state and the conductance of every jump, at one temperature.
pub struct Walk {
    rates: Rates,
    jumps: Vec<WalkJump>,
    reach: Vec<PairState>,
}

impl Walk {
    pub(super) fn new(rates: Rates) -> Self {
        let jumps = rates.geometry.graph().jumps.iter().map(|jump| WalkJump {
            to: jump.span.to,
            cell: jump.span.cell.into(),
            displacement: jump.displacement.into(),
        });
        let reach = rates.geometry.space.real_pairs().map(|pair| PairState {
            solute: pair.solute,
            vacancy: pair.defect.node,
            cell: pair.defect.cell.into(),
        });
        Self { jumps: jumps.collect(), reach: reach.collect(), rates }
    }

    fn graph(&self) -> &Graph {
        self.rates.geometry.graph()
    }

    /// The primitive vectors as rows, in Å. A two-dimensional crystal has a third along z.
    pub fn lattice(&self) -> [[f64; 3]; 3] {
        self.graph().centres.lattice.into()
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.graph().centres.dimension
    }

    /// Sites in the primitive cell.
    pub fn site_count(&self) -> usize {
        self.graph().state_count()
    }

    /// Where a site of cell 0 is, in Å.
    pub fn position(&self, site: usize) -> [f64; 3] {
        let sites = &self.graph().centres;
        (sites.lattice * sites.positions[site]).into()
    }

    /// The jumps from a site, including those that are off.
    pub fn jumps(&self, site: usize) -> &[WalkJump] {
        &self.jumps[self.graph().jumps_from(site)]
    }

    /// The kinetic shell: every state with a jump that the solute changes.
    pub fn reach(&self) -> &[PairState] {
        &self.reach
    }

    /// ln of P_s · P_v times the pair's own weight.
    pub fn ln_weight(&self, state: PairState) -> f64 {
        self.rates.ln_weight(&state.pair())
    }

    /// ln of the conductance in THz of one of the vacancy's [`jumps`](Self::jumps); −∞ if it is off.
    /// The jump onto the solute is the exchange.
    pub fn ln_conductance(&self, state: PairState, jump: usize) -> f64 {
        self.rates.ln_conductance(&state.pair(), self.graph().jumps_from(state.vacancy).start + jump)
    }
}
