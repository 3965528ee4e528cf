//! Released types that could not grow, as thin conversions. They are public under their old paths alone.

pub(crate) mod formats;
