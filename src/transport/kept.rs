//! A store of integrals that all threads share, so that a change to the solute integrates nothing again.
//!
//! That is sound because G = G(c⁰): the outside depends on the bare conductances and on nothing that the solute has.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// The most that one store holds.
const KEPT_BYTES: usize = 16_000_000;

/// Integrals by the bits of their conductances and tolerance. Which are kept changes no result, only the time.
pub struct Kept<T>(Mutex<Shelf<T>>);

/// The integrals, and about how many bytes they take.
type Shelf<T> = (FxHashMap<Vec<u64>, Arc<Vec<T>>>, usize);

impl<T> Kept<T> {
    /// With nothing in it.
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// What `make` gives, now or earlier.
    pub fn get(&self, conductances: &[f64], tolerance: f64, make: impl FnOnce() -> Vec<T>) -> Arc<Vec<T>> {
        let key: Vec<u64> = conductances.iter().chain([&tolerance]).map(|number| number.to_bits()).collect();
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = lock().0.get(&key) {
            return Arc::clone(known);
        }
        let made = Arc::new(make());
        let (kept, bytes) = &mut *lock();
        if *bytes > KEPT_BYTES {
            (*kept, *bytes) = Default::default();
        }
        *bytes += size_of_val(&made[..]) + size_of_val(&key[..]) + 100;
        kept.insert(key, Arc::clone(&made));
        made
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integral_is_kept_for_its_own_conductances_and_tolerance_until_the_store_is_full() {
        let kept = Kept::new();
        let first_byte = |conductance: f64, tolerance: f64, made: u8| {
            kept.get(&[conductance], tolerance, || vec![made; KEPT_BYTES / 3])[0]
        };
        assert_eq!([first_byte(1.0, 1e-8, 1), first_byte(2.0, 1e-8, 2), first_byte(1.0, 1e-9, 3)], [1, 2, 3]);
        assert_eq!(first_byte(1.0, 1e-8, 4), 1);
        assert_eq!([first_byte(3.0, 1e-8, 5), first_byte(1.0, 1e-8, 6)], [5, 6]);
    }
}
