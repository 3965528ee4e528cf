//! Space groups as files name them: by their operations, a Hall symbol, or a Hermann-Mauguin symbol.

pub(crate) mod hall;
pub(crate) mod operations;
pub(crate) mod settings;
