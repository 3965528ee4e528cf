//! The walk on one connected part of a cell, cut into excursions from its home state.
//!
//! Excursions are independent, so the steps are dealt out to legs of a fixed length, each of which starts at home
//! with its own random numbers. Legs run on any number of cores, and are summed in order, so the result is the same.
//!
//! A leg that has had its steps goes on until it is home. Dropping its last excursion would bias every leg against
//! the long ones, and more legs would not average that out; finishing it leaves no bias (Wald's identity).

use nalgebra::{Matrix3, Vector3};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::Rng;
#[cfg(not(target_arch = "wasm32"))]
use rayon::prelude::*;

use super::chain::{Chain, Pair};
use super::mixing::Home;

/// The least steps of a leg: some tens of milliseconds.
pub(super) const SHORTEST_LEG: u64 = 1 << 22;
/// A leg is at least this many times the walk's slowest time, so that its way home adds little to it.
const PASSAGES_PER_LEG: f64 = 100.0;

/// A mean, and the square of each element's standard error.
#[derive(Clone, Copy)]
pub(super) struct Sampled {
    pub mean: Matrix3<f64>,
    pub variance: Matrix3<f64>,
}

pub(super) struct Walker {
    home: Home,
    leg_steps: u64,
    /// How many legs are over, and their sums.
    legs_done: u64,
    done: Tally,
    /// The leg under way.
    leg: Leg,
    /// The random numbers with which that leg began.
    seed: Xoshiro256PlusPlus,
}

struct Leg {
    random: Xoshiro256PlusPlus,
    state: usize,
    steps: u64,
    /// A, the drift summed since the walk left home.
    drift: Pair,
    tally: Tally,
}

/// Sums over finished excursions.
#[derive(Clone, Copy, Default)]
struct Tally {
    excursions: u64,
    /// Of A^s ⊗ A^s and of A^s ⊗ A^v.
    sums: [Matrix3<f64>; 2],
    /// Of the squares of their elements.
    squares: [Matrix3<f64>; 2],
}

impl Walker {
    pub fn new(chain: &Chain, home: Home, seed: Xoshiro256PlusPlus) -> Self {
        let leg_steps = SHORTEST_LEG.max((PASSAGES_PER_LEG * chain.mixing.slowest) as u64);
        Self { home, leg_steps, legs_done: 0, done: Tally::default(), leg: Leg::new(home, &seed), seed }
    }

    pub fn home(&self) -> Home {
        self.home
    }

    /// Walks on until it has taken `steps` in all.
    pub fn run_to(&mut self, chain: &Chain, steps: u64) {
        let (home, leg_steps) = (self.home, self.leg_steps);
        let mut full_legs = Vec::new();
        while self.legs_done < steps / leg_steps {
            // The next 2¹²⁸ numbers of the sequence.
            self.seed.jump();
            full_legs.push(std::mem::replace(&mut self.leg, Leg::new(home, &self.seed)));
            self.legs_done += 1;
        }
        let rest = steps.saturating_sub(self.legs_done * leg_steps);
        let mut jobs: Vec<(&mut Leg, u64)> =
            full_legs.iter_mut().map(|leg| (leg, leg_steps)).chain([(&mut self.leg, rest)]).collect();
        #[cfg(not(target_arch = "wasm32"))]
        let jobs = jobs.par_iter_mut();
        #[cfg(target_arch = "wasm32")]
        let jobs = jobs.iter_mut();
        jobs.for_each(|(leg, steps)| {
            leg.run_to(chain, home, *steps);
            while *steps == leg_steps && leg.state != home.state {
                leg.run_to(chain, home, leg.steps + 1);
            }
        });
        full_legs.iter().for_each(|leg| self.done.add(&leg.tally));
    }

    /// ⟨A^s ⊗ A^s⟩ and ⟨A^s ⊗ A^v⟩; none before the second return.
    pub fn products(&self) -> Option<[Sampled; 2]> {
        let mut all = self.done;
        all.add(&self.leg.tally);
        let count = all.excursions as f64;
        (all.excursions >= 2).then(|| {
            [0, 1].map(|k| {
                let mean = all.sums[k] / count;
                let scatter = all.squares[k] / count - mean.component_mul(&mean);
                Sampled { mean, variance: scatter.map(|square| square.max(0.0) / (count - 1.0)) }
            })
        })
    }
}

impl Leg {
    fn new(home: Home, seed: &Xoshiro256PlusPlus) -> Self {
        let drift = [Vector3::zeros(); 2];
        Self { random: seed.clone(), state: home.state, steps: 0, drift, tally: Tally::default() }
    }

    #[inline(never)]
    fn run_to(&mut self, chain: &Chain, home: Home, steps: u64) {
        // In locals, so that they stay in registers.
        let (mut random, mut state, mut drift) = (self.random.clone(), self.state, self.drift);
        for _ in self.steps..steps {
            state = chain.next(state, random.next_u64());
            let mean_step = &chain.drifts[state];
            drift = [drift[0] + mean_step[0], drift[1] + mean_step[1]];
            if state == home.state {
                self.tally.record(drift);
                drift = [Vector3::zeros(); 2];
            }
        }
        (self.random, self.state, self.drift, self.steps) = (random, state, drift, steps.max(self.steps));
    }
}

impl Tally {
    fn record(&mut self, drift: Pair) {
        let sums = [0, 1].map(|k| drift[0] * drift[k].transpose());
        self.add(&Self { excursions: 1, sums, squares: sums.map(|product| product.component_mul(&product)) });
    }

    fn add(&mut self, other: &Self) {
        self.excursions += other.excursions;
        for k in 0..2 {
            self.sums[k] += other.sums[k];
            self.squares[k] += other.squares[k];
        }
    }
}
