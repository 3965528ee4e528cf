//! What a CIF says about its symmetry, as the groups that it might mean.

use super::syntax::{Block, Value};
use crate::formats::structure::groups::hall;
use crate::formats::structure::groups::operations::{Operation, closure};
use crate::formats::structure::groups::settings::Setting;
use crate::formats::text::fault;
use crate::limits::SYMMETRY_OPERATIONS;
use crate::wording::quoted;
use crate::{Error, Result};

const OPERATION_TAGS: &[&str] = &[
    "_space_group_symop_operation_xyz",
    "_symmetry_equiv_pos_as_xyz",
    "_symmetry_equiv_pos_as_xyz_",
    "_space_group_symop_magn_operation_xyz",
];
const MAGNETIC_CENTRING_TAGS: &[&str] = &["_space_group_symop_magn_centering_xyz"];
const HALL_TAGS: &[&str] = &["_space_group_name_hall", "_symmetry_space_group_name_hall"];
const SYMBOL_TAGS: &[&str] = &[
    "_space_group_name_h-m_alt",
    "_symmetry_space_group_name_h-m",
    "_symmetry_space_group_name_h-m_alt",
    "_symmetry_space_group_name_h_m",
    "_space_group_name_h-m_full",
    "_space_group_name_h-m",
    "_space_group_name_h-m_ref",
    "_cod_original_sg_symbol_h-m",
];
const NUMBER_TAGS: &[&str] = &["_space_group_it_number", "_symmetry_int_tables_number"];
const CHOICE_TAGS: &[&str] = &["_space_group_it_coordinate_system_code"];

/// A group that the file might mean.
pub(super) struct Candidate {
    pub operations: Vec<Operation>,
    /// How the file gave it, for messages.
    pub name: String,
    /// Lower is likelier. The two origins of one setting have the same rank.
    pub rank: usize,
    /// What to tell the user if it is taken.
    pub remark: Option<String>,
}

/// Everything that the file states.
pub(super) struct Declared {
    /// Never empty.
    pub candidates: Vec<Candidate>,
    /// The number of the group that it names.
    pub number: Option<i32>,
    /// Where its statements disagree.
    pub conflicts: Vec<String>,
}

pub(super) fn declared(block: &Block) -> Result<Declared> {
    let listed = listed_group(block)?;
    let hall = block.item(HALL_TAGS);
    let symbol = block.item(SYMBOL_TAGS);
    let stated_number = block.item(NUMBER_TAGS);
    let number = stated_number.and_then(|value| value.text.parse().ok()).filter(|n| (1..=230).contains(n));

    let by_symbol =
        SYMBOL_TAGS.iter().filter_map(|tag| block.item(&[tag])).map(|value| Setting::of_symbol(&value.text));
    let by_symbol = by_symbol.into_iter().find(|settings| !settings.is_empty());
    let named_number = by_symbol.as_ref().map(|settings| settings[0].number());
    let mut conflicts = Vec::new();
    if let Some((named, number)) = named_number.zip(number).filter(|(named, number)| named != number) {
        conflicts
            .push(format!("The file's symbol is that of space group {named}, but its number is {number}."));
    }

    let mut named = match symbol.filter(|_| by_symbol.is_none()).map(|symbol| recentred(&symbol.text)) {
        Some(candidates) if !candidates.is_empty() => candidates,
        _ => tabulated(block, by_symbol, number, symbol),
    };
    if let Some((hall, operations)) = hall.and_then(|hall| Some((hall, hall::operations(&hall.text)?))) {
        let name = format!("the Hall symbol {}", quoted(&hall.text));
        for other in &mut named {
            other.rank += 1;
            other.remark = Some(format!("{} fits the file better than {name}, and was taken.", other.name));
        }
        named.insert(0, Candidate { operations, name, rank: 1, remark: None });
    }
    let candidates = match (listed, hall.or(symbol).or(stated_number)) {
        (Some(listed), _) => with_fuller_groups(listed, named),
        (None, _) if !named.is_empty() => named,
        (None, Some(Value { text, line })) => {
            let message =
                format!("The space group {} is not known. Mend it, or list its operations.", quoted(text));
            return Err(fault(*line, message));
        }
        (None, None) => {
            let remark =
                "The file gives no space group or operations, so its sites are taken as the whole cell (P1).";
            vec![Candidate {
                operations: vec![Operation::identity()],
                name: "P1".into(),
                rank: 0,
                remark: Some(remark.into()),
            }]
        }
    };
    Ok(Declared { candidates, number: named_number.or(number), conflicts })
}

/// The group that the listed operations generate, if there are any.
fn listed_group(block: &Block) -> Result<Option<Candidate>> {
    let (values, centrings) = (block.column(OPERATION_TAGS)?, block.column(MAGNETIC_CENTRING_TAGS)?);
    let Some(first) = values.first() else { return Ok(None) };
    if values.len() + centrings.len() > SYMMETRY_OPERATIONS {
        let message = format!(
            "There are more operations than the limit of {SYMMETRY_OPERATIONS}. Give a smaller cell."
        );
        return Err(Error::too_large("", message).at_line(first.line));
    }
    let parse = |value: &Value| {
        Operation::parse(&value.text).filter(Operation::keeps_lattice).ok_or_else(|| {
            fault(
                value.line,
                format!(
                    "{} is not a symmetry operation. Write one like '-x+1/2, x-y, z'.",
                    quoted(&value.text)
                ),
            )
        })
    };
    let listed = values.iter().chain(centrings).map(parse).collect::<Result<Vec<_>>>()?;
    let operations = closure(&listed).ok_or_else(|| {
        fault(first.line, "The symmetry operations belong to no space group. Look for a mistyped one.")
    })?;
    let remark = (centrings.is_empty() && operations.len() > listed.len()).then(|| {
        format!(
            "The {} listed operations are not a whole group; their products make {}.",
            listed.len(),
            operations.len()
        )
    });
    Ok(Some(Candidate { operations, name: "the listed operations".into(), rank: 0, remark }))
}

/// The settings of the symbol, or else of the number.
fn tabulated(
    block: &Block,
    by_symbol: Option<Vec<Setting>>,
    number: Option<i32>,
    symbol: Option<&Value>,
) -> Vec<Candidate> {
    let from_number = by_symbol.is_none();
    // A symbol with its own change of basis is in none of the tabulated settings.
    let number = number.filter(|_| symbol.is_none_or(|symbol| !symbol.text.contains(',')));
    let settings = by_symbol.unwrap_or_else(|| number.into_iter().flat_map(Setting::of_number).collect());
    let settings = Setting::narrowed(settings, block.item(CHOICE_TAGS).map_or("", |code| &code.text));
    let open_origin = settings.iter().any(|setting| setting.origin() != settings[0].origin());
    let open_axes = from_number && settings.len() > 1 && settings[0].number() <= 74;
    let candidate = |setting: &Setting| {
        let doubt = match symbol {
            Some(symbol) if from_number => Some(format!("The symbol {} is not known", quoted(&symbol.text))),
            _ if open_origin => Some("The file does not say which origin it uses".into()),
            _ => open_axes.then(|| "The file gives the space group's number but not its axes".into()),
        };
        Candidate {
            operations: setting.operations(),
            name: setting.to_string(),
            rank: 1 + settings.iter().take_while(|other| other.axes() != setting.axes()).count(),
            remark: doubt.map(|doubt| {
                format!("{doubt}; {setting} fits its atoms best and was taken. Check the structure.")
            }),
        }
    };
    settings.iter().map(candidate).collect()
}

/// A triclinic or monoclinic symbol with a centring that the tables lack, such as the C -1 of feldspars.
fn recentred(symbol: &str) -> Vec<Candidate> {
    let Some((lattice, rest)) = symbol.split_at_checked(1) else { return Vec::new() };
    let centring = hall::operations(&format!("{lattice} 1")).filter(|_| !lattice.eq_ignore_ascii_case("r"));
    let candidate = |(setting, rank): (Setting, usize)| {
        let operations = closure(&[setting.operations(), centring.clone()?].concat())?;
        (setting.number() <= 15).then(|| Candidate { operations, name: quoted(symbol), rank, remark: None })
    };
    Setting::of_symbol(&format!("P{rest}")).into_iter().zip(1..).filter_map(candidate).collect()
}

/// The listed group, and any named one of which it is only a part: some programs list `x,y,z` alone, or leave out
/// the centring.
fn with_fuller_groups(listed: Candidate, named: Vec<Candidate>) -> Vec<Candidate> {
    let count = listed.operations.len();
    let holds_listed =
        |group: &[Operation]| listed.operations.iter().all(|a| group.iter().any(|b| a.same_as(b)));
    let fuller =
        named.into_iter().filter(|named| named.operations.len() > count && holds_listed(&named.operations));
    let explained = fuller.map(|named| {
        let remark = format!(
            "The file lists {count} of the {} operations of {}; all were used.",
            named.operations.len(),
            named.name
        );
        Candidate { remark: Some(remark), ..named }
    });
    let mut candidates: Vec<_> = explained.collect();
    candidates.insert(0, listed);
    candidates
}
