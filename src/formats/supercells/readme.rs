//! The README of a folder of supercells.

use crate::Warning;
use crate::document::Problem;
use crate::runs::CellFormat;
use crate::runs::planning::{Plan, Planned};

const STEPS: &str = "\
## To run them

1. Relax the atoms of each state, with the cell held fixed. Use the same code, cutoff and k-points everywhere.
2. Relax the two ends of each band in the same way, and then its images by a climbing-image nudged elastic band. Atom k is the
   same atom in every image. An end that has no energy of its own takes that of the state's folder.
3. Keep each output in its folder. Stresses give elastic dipoles. Vibrational runs at a state and at its saddle give an attempt
   frequency, and may lie anywhere here.
4. Read them back, with `latticewalk solve problem.json --energies .` or by dropping this folder on the page.

You need not run them all: a jump near the solute that has no run is interpolated. After a first batch,
`latticewalk supercells problem.json --energies . --output more` writes only what is missing, ranked by what is then known. Give it
the same `--atoms`, and read both batches together.
";

/// Users' text, such that Markdown leaves it as text.
fn escaped(text: &str) -> String {
    let plain = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    plain.flat_map(|c| ["\\`*_[]<>|#&!~$".contains(c).then_some('\\'), Some(c)]).flatten().collect()
}

fn row(Planned { folder, cells, importance }: &Planned) -> String {
    let kind =
        if folder.is_band() { format!("band, 00 to {:02}", cells.len() - 1) } else { "state".to_owned() };
    let effects = match importance {
        Some(own) => format!("{:.3} | {:.3}", own.diffusivity, own.drag),
        None if folder.is_reference() => "needed first | ".to_owned(),
        None => " | ".to_owned(),
    };
    format!("| `{}` | {} | {kind} | {effects} |\n", folder.name, escaped(&folder.title))
}

pub(super) fn text(problem: &Problem, plan: &Plan, format: CellFormat, warnings: &[Warning]) -> String {
    let title = problem.title.as_deref().map_or(String::new(), |title| format!(" for {}", escaped(title)));
    let symmetry = if plan.is_symmetric { "It has" } else { "No cell of about that size has" };
    let ranking = match plan.runs.iter().all(|run| run.importance.is_none() && !run.folder.is_reference()) {
        true => "The runs are not ranked, since the document cannot be solved as it stands.".to_owned(),
        false => format!(
            "The runs that matter most come first. An effect is the size of the change in ln D, or in the drag ratio, when that energy\n\
             alone rises by kT at {} K. It comes from the energies that `problem.json` has so far; with none, every jump is equally fast.",
            plan.temperature
        ),
    };
    let warnings: String =
        warnings.iter().map(|warning| format!("> **Warning.** {}\n\n", escaped(&warning.message))).collect();
    format!(
        "# Runs{title}\n\n\
         Each cell is in a file `{}`. The supercell has {} sites, and keeps a defect {:.2} Å from its nearest image.\n\
         {symmetry} the crystal's whole symmetry.\n\n\
         {warnings}{ranking}\n\n\
         | Folder | What it is | Run | Effect on D | Effect on drag |\n|---|---|---|---|---|\n{}\n{STEPS}",
        format.file_name(),
        plan.sites,
        plan.supercell.image_distance(),
        plan.runs.iter().map(row).collect::<String>(),
    )
}
