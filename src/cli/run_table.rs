//! What each DFT run was taken for.

use super::layout::table;
use crate::runs::{Run, RunsRead};

pub(super) fn text(read: &RunsRead) -> String {
    let row = |run: &Run| {
        let taken_for = run.taken_for.clone().unwrap_or("left out".into());
        let outcome = run.reason.clone().unwrap_or_else(|| run.gives.join("; "));
        vec![run.path.clone(), run.sites.map_or(String::new(), |sites| sites.to_string()), taken_for, outcome]
    };
    let mut text =
        table(&["run", "sites", "taken for", "gives"], &read.runs.iter().map(row).collect::<Vec<_>>());
    // A doubt is a warning too, and has been printed.
    let is_unsaid = |note: &&String| !read.warnings.iter().any(|warning| warning.message.ends_with(*note));
    for run in &read.runs {
        text.extend(run.notes.iter().filter(is_unsaid).map(|note| format!("  {}: {note}\n", run.path)));
    }
    match read.other_files {
        0 => text,
        1 => text + "  1 other file is no output of a run.\n",
        count => text + &format!("  {count} other files are no output of a run.\n"),
    }
}
