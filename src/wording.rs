//! Pieces of input, made fit for a message.

/// The start of a piece of input in quotation marks, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let text = text.trim();
    let start: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The first few items of a list, fit for a message.
pub(crate) fn listed(items: &[String]) -> String {
    const SHOWN: usize = 12;
    let start = items[..items.len().min(SHOWN)].join(", ");
    if items.len() > SHOWN { format!("{start} and {} more", items.len() - SHOWN) } else { start }
}
