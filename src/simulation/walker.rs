//! One walk, cut into excursions from its home state.

use nalgebra::{Matrix3, Vector3};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::Rng;

use super::chain::Chain;
use super::mixing::Home;
use super::model::Steps;

/// A mean, and the square of each element's standard error.
#[derive(Clone, Copy)]
pub(super) struct Sampled {
    pub mean: Matrix3<f64>,
    pub variance: Matrix3<f64>,
}

pub(super) struct Walker {
    home: Home,
    random: Xoshiro256PlusPlus,
    state: usize,
    steps: u64,
    /// A, the drift summed since the walk left home.
    drift: Steps,
    excursions: u64,
    /// Over the finished excursions, of A^s ⊗ A^s and of A^s ⊗ A^v.
    sums: [Matrix3<f64>; 2],
    squares: [Matrix3<f64>; 2],
}

impl Walker {
    pub fn new(home: Home, random: Xoshiro256PlusPlus) -> Self {
        let (drift, sums) = ([Vector3::zeros(); 2], [Matrix3::zeros(); 2]);
        Self { home, random, state: home.state, steps: 0, drift, excursions: 0, sums, squares: sums }
    }

    pub fn home(&self) -> Home {
        self.home
    }

    /// Walks on until it has taken `steps` in all.
    pub fn run_to(&mut self, chain: &Chain, steps: u64) {
        // In locals, so that they stay in registers.
        let (mut random, mut state, mut drift) = (self.random.clone(), self.state, self.drift);
        for _ in self.steps..steps {
            state = chain.next(state, random.next_u64());
            let mean_step = &chain.drifts[state];
            drift = [drift[0] + mean_step[0], drift[1] + mean_step[1]];
            if state == self.home.state {
                self.record(drift);
                drift = [Vector3::zeros(); 2];
            }
        }
        (self.random, self.state, self.drift, self.steps) = (random, state, drift, steps.max(self.steps));
    }

    fn record(&mut self, drift: Steps) {
        self.excursions += 1;
        for k in 0..2 {
            let product = drift[0] * drift[k].transpose();
            self.sums[k] += product;
            self.squares[k] += product.component_mul(&product);
        }
    }

    /// ⟨A^s ⊗ A^s⟩ and ⟨A^s ⊗ A^v⟩; none before the second return.
    pub fn products(&self) -> Option<[Sampled; 2]> {
        let count = self.excursions as f64;
        (self.excursions >= 2).then(|| {
            [0, 1].map(|k| {
                let mean = self.sums[k] / count;
                let scatter = self.squares[k] / count - mean.component_mul(&mean);
                Sampled { mean, variance: scatter.map(|square| square.max(0.0) / (count - 1.0)) }
            })
        })
    }
}
