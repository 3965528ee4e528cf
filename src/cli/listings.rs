//! Crystals, classes and presets as text for people.

use super::layout::{short, table, vector};
use super::strain_views::element;
use crate::document::Crystal;
use crate::document::kinds::{KINDS, KindOfEntry};
use crate::document::lists::Numbers;
use crate::document::spelling::{moves_text, state_text};
use crate::formats::export::tables::origin_name;
use crate::mechanisms::Void;
use crate::presets::PresetInfo;
use crate::solver::results::{Analysis, Class};

pub(super) fn crystal(crystal: &Crystal) -> String {
    let fixed = |vector: &[f64]| {
        vector.iter().map(|x| format!("{:.6}", (x * 1e6).round() / 1e6 + 0.0)).collect::<Vec<_>>()
    };
    let vectors: Vec<_> = crystal.lattice.iter().map(|row| fixed(row)).collect();
    let atoms: Vec<_> = crystal
        .sites
        .iter()
        .map(|site| [vec![site.species.clone()], fixed(&site.position)].concat())
        .collect();
    let (vectors, atoms) = (table(&["x", "y", "z"], &vectors), table(&["species", "a", "b", "c"], &atoms));
    format!("Lattice vectors (Å)\n{vectors}\nAtoms, in fractional coordinates\n{atoms}")
}

pub(super) fn analysis(analysis: &Analysis) -> String {
    let group = &analysis.space_group;
    let mut text = match &group.plane_group {
        Some(plane_group) => format!("Plane group {plane_group}"),
        None => format!("Space group {} ({})", group.symbol, group.number),
    };
    text += &format!("; atoms in the primitive cell: {}.\n", analysis.primitive.sites.len());
    let sites: Vec<_> = (analysis.distinct_sites.iter())
        .map(|site| {
            vec![
                site.species.clone(),
                site.wyckoff.clone(),
                site.site_symmetry.clone(),
                vector(&site.position),
            ]
        })
        .collect();
    text += &format!("\nDistinct sites\n{}", table(&["species", "Wyckoff", "symmetry", "position"], &sites));

    let mut shells = Vec::new();
    for neighbours in &analysis.neighbours {
        shells.extend(neighbours.shells.iter().map(|shell| {
            let joins = ["clusters", "chains", "layers", "three dimensions"][shell.dimension.min(3)];
            let mark = if neighbours.suggested_cutoff == Some(shell.cutoff) { "suggested" } else { "" };
            let numbers = [format!("{:.4}", shell.distance), short(shell.count), short(shell.cutoff)];
            [neighbours.species.clone()]
                .into_iter()
                .chain(numbers)
                .chain([joins.into(), mark.into()])
                .collect()
        }));
    }
    text += &format!(
        "\nNeighbours\n{}",
        table(&["species", "distance (Å)", "count", "cutoff (Å)", "joins", ""], &shells)
    );

    let mut kinds: Vec<&KindOfEntry> = KINDS.iter().collect();
    kinds.sort_by_key(|row| row.role as usize);
    for &KindOfEntry { kind, name, path: list, .. } in kinds {
        let rows: Vec<_> =
            analysis.classes.iter().filter(|class| class.kind == kind).map(class_row).collect();
        let (energy, factor) =
            if kind.is_jump() { ("barrier (eV)", "frequency (THz)") } else { ("energy (eV)", "prefactor") };
        if !rows.is_empty() {
            text += &format!(
                "\nClasses of {name} ({list})\n{}",
                table(&["label", "count", energy, factor, "origin", "dipole components", "member"], &rows)
            );
        }
    }
    text
}

fn class_row(class: &Class) -> Vec<String> {
    let Numbers { energy, factor, .. } = class.numbers(false);
    let [energy, factor] = [energy, factor].map(|number| number.map_or(String::new(), short));
    let positions =
        class.kind.row().positions.into_iter().flatten().filter_map(|field| class.member.position(field));
    let is_by_state =
        [&class.member.at, &class.member.vacancy, &class.member.from].iter().all(|field| field.is_none());
    let member = match &class.member.moves {
        Some(moves) => format!("{}; moves {}", state_text(&class.member.state()), moves_text(moves)),
        None if is_by_state => state_text(&class.member.state()),
        None => positions.map(|position| vector(position)).collect::<Vec<_>>().join(" "),
    };
    let component = |name: &String| match &class.dipole {
        Some(rows) => format!("{name}={}", short(*element(rows, name))),
        None => name.clone(),
    };
    vec![
        class.label.clone(),
        class.multiplicity.to_string(),
        energy,
        factor,
        origin_name(class.origin).into(),
        class.dipole_components.iter().map(component).collect::<Vec<_>>().join(" "),
        member,
    ]
}

pub(super) fn voids(voids: &[Void]) -> String {
    let row = |void: &Void| {
        vec![
            void.name.clone(),
            format!("{:.3}", void.radius),
            void.multiplicity.to_string(),
            vector(&void.position),
        ]
    };
    table(
        &["void", "nearest atom (Å)", "in the primitive cell", "position"],
        &voids.iter().map(row).collect::<Vec<_>>(),
    )
}

pub(super) fn presets(presets: &[PresetInfo]) -> String {
    table(
        &["name", "title"],
        &presets.iter().map(|preset| vec![preset.id.clone(), preset.title.clone()]).collect::<Vec<_>>(),
    )
}
