//! What a strain does, as text for people.

use super::layout::{figure, short, table};
use crate::crystal::tensors::{COMPONENTS, VOIGT};
use crate::document::Problem;
use crate::document::settings::brief;
use crate::report::digits;
use crate::report::elastodiffusion::{Elastodiffusion, ElastodiffusionPoint, VoigtComponent};
use crate::report::friction::{FrictionPoint, InternalFriction};
use crate::solver::results::{ClassVolume, Relaxation, RelaxationMode, Tensor, Volumes};

/// Numbers that follow from typed ones by a few operations are shown with this many digits.
const DIGITS: u32 = 6;
/// What those operations leave, as a part of the largest such number.
const ROUNDING: f64 = 1e-11;
/// A table has this many components side by side at most.
const WIDEST: usize = 6;

/// The line of a heading that says what the crystal is under.
pub(super) fn loading(problem: &Problem) -> Option<String> {
    let unit = if problem.crystal.lattice.len() == 2 { "N/m" } else { "GPa" };
    let components = |rows: &Vec<Vec<f64>>| {
        let named = VOIGT[..6]
            .iter()
            .zip(COMPONENTS)
            .filter_map(|(&(i, j), name)| Some((name, *rows.get(i)?.get(j)?)));
        let given: Vec<String> = named
            .filter(|own| own.1 != 0.0)
            .map(|(name, value)| format!("{name} = {}", brief(value)))
            .collect();
        if given.is_empty() { "0".into() } else { given.join(", ") }
    };
    (problem.strain.as_ref().map(|rows| format!("Under the strain {}.", components(rows))))
        .or(problem.stress.as_ref().map(|rows| format!("Under the stress {} {unit}.", components(rows))))
        .or(problem.pressure.map(|pressure| format!("Under a pressure of {} {unit}.", brief(pressure))))
}

pub(super) fn elastodiffusion(response: &Elastodiffusion) -> String {
    let mut text = String::new();
    for (index, name) in ElastodiffusionPoint::NAMES.into_iter().enumerate() {
        let of_points =
            || response.points.iter().filter_map(|point| Some((point.temperature, point.tensors()[index]?)));
        let slopes: Vec<_> =
            of_points().map(|(temperature, own)| (temperature, own.components.iter().collect())).collect();
        text += &by_temperature(&format!("∂{name}/∂ε (m²/s)"), "d", &slopes);

        let volumes = || {
            of_points().filter_map(|(temperature, own)| Some((temperature, own.activation_volume.as_ref()?)))
        };
        let rows: Vec<_> = volumes().map(|(temperature, own)| (temperature, own.shown().collect())).collect();
        let title =
            format!("Activation volume of {name} ({})", response.volume_unit.as_deref().unwrap_or_default());
        text += &by_temperature(&title, "V", &rows);
    }
    let error = response.points.iter().map(|point| point.error).fold(0.0, f64::max);
    let hint = if response.volume_unit.is_some() {
        ""
    } else {
        "With --elastic-constants there are activation volumes too.\n"
    };
    format!(
        "{text}\n{hint}Concentrations are held fixed. The error is below {error:.1e} of each tensor's largest component.\n"
    )
}

/// A column for each component, in as many tables as that takes.
fn by_temperature(title: &str, symbol: &str, points: &[(f64, Vec<&VoigtComponent>)]) -> String {
    let Some((_, first)) = points.first() else { return String::new() };
    let mut text = format!("\n{title}\n");
    for start in (0..first.len()).step_by(WIDEST) {
        let shown = start..first.len().min(start + WIDEST);
        let names: Vec<String> =
            first[shown.clone()].iter().map(|component| heading(component, symbol)).collect();
        let row = |(temperature, components): &(f64, Vec<&VoigtComponent>)| {
            let figures = components[shown.clone()].iter().map(|own| figure(own.value, own.digits));
            [short(*temperature)].into_iter().chain(figures).collect()
        };
        let headings: Vec<&str> = ["T (K)"].into_iter().chain(names.iter().map(String::as_str)).collect();
        text += &table(&headings, &points.iter().map(row).collect::<Vec<_>>());
    }
    text
}

/// A number beside others of up to some size, whose rounding it may be.
fn among(value: f64, size: f64) -> String {
    figure(value, digits(value, ROUNDING * size).min(DIGITS))
}

/// The element that the first two letters of a name stand for, as in `xy`.
pub(super) fn element<'a, T>(rows: &'a [Vec<T>], name: &str) -> &'a T {
    let axis = |place: usize| usize::from(name.as_bytes()[place] - b'x');
    &rows[axis(0)][axis(1)]
}

pub(super) fn volumes(volumes: &Volumes) -> String {
    let row = |class: &ClassVolume| {
        let size = class.tensor.iter().flatten().fold(0.0, |size: f64, element| size.max(element.abs()));
        let component = |name: &String| format!("{name} {}", among(*element(&class.tensor, name), size));
        let per_pressure = if class.volume.abs() > ROUNDING * size { class.energy_per_pressure } else { 0.0 };
        vec![
            class.kind.name().into(),
            class.label.clone(),
            among(class.volume, size),
            among(per_pressure, per_pressure.abs()),
            class.components.iter().map(component).collect::<Vec<_>>().join(", "),
        ]
    };
    let unit = &volumes.unit;
    let per_pressure = if unit == "Å²" { "dE/dp (eV m/N)" } else { "dE/dp (eV/GPa)" };
    let headings = ["kind", "class", &format!("volume ({unit})"), per_pressure, &format!("tensor ({unit})")];
    let of = |is_jump: bool| {
        let is_shown = |class: &&ClassVolume| {
            class.kind.is_jump() == is_jump && (class.listed || !class.kind.role().is_of_solute())
        };
        table(&headings, &volumes.classes.iter().filter(is_shown).map(row).collect::<Vec<_>>())
    };
    format!("\nRelaxation volumes\n{}\nMigration volumes\n{}", of(false), of(true))
}

pub(super) fn relaxation(relaxation: &Relaxation) -> String {
    if relaxation.modes.is_empty() {
        return format!(
            "\nAt {} K there is no relaxation that a strain can drive.\n",
            relaxation.temperature
        );
    }
    let row = |mode: &RelaxationMode| {
        let size = mode
            .strength
            .iter()
            .flatten()
            .flatten()
            .flatten()
            .fold(0.0, |size: f64, element| size.max(element.abs()));
        let component =
            |name: &String| among(*element::<f64>(element::<Tensor>(&mode.strength, name), &name[2..]), size);
        [figure(mode.rate, DIGITS)].into_iter().chain(relaxation.components.iter().map(component)).collect()
    };
    let headings: Vec<&str> =
        ["rate (1/s)"].into_iter().chain(relaxation.components.iter().map(String::as_str)).collect();
    let rows: Vec<_> = relaxation.modes.iter().map(row).collect();
    format!("\nModes at {} K, and their strengths (eV²)\n{}", relaxation.temperature, table(&headings, &rows))
}

pub(super) fn friction(friction: &InternalFriction) -> String {
    let row = |point: &FrictionPoint| {
        vec![short(point.temperature), among(point.friction, point.friction), brief(point.concentration)]
    };
    let rows: Vec<_> = friction.points.iter().map(row).collect();
    let peak = |peak: &FrictionPoint| {
        format!("  Peak at {:.2} K, with Q⁻¹ = {}.\n", peak.temperature, figure(peak.friction, DIGITS))
    };
    let peaks: String = friction.peaks.iter().map(peak).collect();
    format!(
        "\nInternal friction of {}, at {} Hz\n{}{}",
        friction.specimen,
        brief(friction.frequency),
        table(&["T (K)", "Q⁻¹", "site fraction"], &rows),
        if peaks.is_empty() { "  There is no peak.\n" } else { &peaks }
    )
}

/// As in `d12 (xxyy)`.
fn heading(VoigtComponent { voigt, indices, .. }: &VoigtComponent, symbol: &str) -> String {
    if voigt.is_empty() { symbol.into() } else { format!("{symbol}{voigt} ({indices})") }
}
