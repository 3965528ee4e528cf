//! Results as CSV or JSON, with their units, the version and the problem that made them.

mod strain_tables;
pub(crate) mod tables;

use serde::{Deserialize, Serialize, Serializer};

use crate::document::{Problem, present};
use crate::formats::csv::{CsvCell, DELIMITERS, Writer, records};
use crate::report::ReportOptions;
use crate::solver::Solver;
use crate::solver::results::GreenRequest;
use crate::{Error, Result, Warning};

const PROGRAM: &str = "latticewalk";
/// A spreadsheet's cell holds 32,767 characters.
const CELL_LENGTH: usize = 30_000;

/// A table that can be exported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ExportedTable {
    /// Transport at each of the document's temperatures.
    #[default]
    Results,
    /// The Green function.
    Green,
    /// The ranking of the energies.
    Sensitivity,
}

/// A format that a table can be exported in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ExportFormat"))]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub(crate) enum Layout {
    /// For a spreadsheet, with the warnings and the problem above the table
    #[default]
    Csv,
    /// The header and the rows alone, as pandas and R read them with no options
    PlainCsv,
    /// For a program, with the units, the warnings and the problem
    Json,
}

/// What to export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ExportOptions"))]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    /// The results by default.
    #[serde(default)]
    pub table: ExportedTable,
    /// CSV by default.
    #[serde(default)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ExportFormat"))]
    pub format: Layout,
    /// Of the Green function or the ranking, in K; the document's first by default.
    #[serde(default, deserialize_with = "present")]
    pub temperature: Option<f64>,
    /// The Green function's longest distance, in Å.
    #[serde(default, deserialize_with = "present")]
    pub range: Option<f64>,
    /// The standard deviation of every energy in eV, for bands on the results.
    #[serde(default, deserialize_with = "present")]
    pub uncertainty: Option<f64>,
}

/// Computes a table and writes it as a file.
pub(crate) fn table(solver: &mut Solver, problem: &Problem, request: Request) -> Result<String> {
    let Request { table, format, temperature, range, uncertainty } = request;
    Ok(match table {
        ExportedTable::Results => {
            export(problem, &solver.report(problem, ReportOptions { uncertainty })?, format)
        }
        ExportedTable::Green => export(
            problem,
            &solver.green_function(problem, &GreenRequest { temperature, pairs: None, range })?,
            format,
        ),
        ExportedTable::Sensitivity => {
            let temperature = temperature.or(problem.temperatures.first().copied());
            let temperature =
                temperature.ok_or_else(|| Error::invalid("temperature", "Give a temperature in K."))?;
            export(problem, &solver.sensitivity(problem, temperature)?, format)
        }
    })
}

/// A result that can be written as a file.
pub(crate) trait Exportable: Serialize {
    /// Each field that has a unit, with the unit.
    const UNITS: &[(&str, &str)];

    /// What the user should know.
    fn warnings(&self) -> &[Warning];

    /// Its single values, by name.
    fn remarks(&self) -> Vec<(String, String)>;

    /// Its columns, each a name with its unit and a cell for each row.
    fn columns(&self, problem: &Problem) -> Vec<(String, Vec<CsvCell>)>;
}

/// Writes a result that is at hand.
pub(crate) fn export<T: Exportable>(problem: &Problem, result: &T, format: Layout) -> String {
    #[derive(Serialize)]
    struct File<'a, T> {
        program: &'a str,
        release: &'a str,
        #[serde(serialize_with = "as_object")]
        units: &'a [(&'a str, &'a str)],
        problem: &'a Problem,
        #[serde(flatten)]
        result: &'a T,
    }
    let release = env!("CARGO_PKG_VERSION");
    if format == Layout::Json {
        let file = File { program: PROGRAM, release, units: T::UNITS, problem, result };
        return serde_json::to_string(&file).unwrap_or_default() + "\n";
    }
    if format == Layout::PlainCsv {
        return with_table(Writer::unmarked(), problem, result);
    }
    let mut sheet = Writer::new();
    sheet.remark(PROGRAM, &format!("release {release}"));
    for (key, text) in [("title", &problem.title), ("source", &problem.source)] {
        text.iter().for_each(|text| sheet.remark(key, text));
    }
    result.remarks().iter().for_each(|(key, text)| sheet.remark(key, text));
    result.warnings().iter().for_each(|warning| sheet.remark("warning", &warning.to_string()));
    problem_pieces(problem).iter().for_each(|piece| sheet.remark("problem", piece));
    with_table(sheet, problem, result)
}

fn with_table(mut sheet: Writer, problem: &Problem, result: &impl Exportable) -> String {
    let (names, columns): (Vec<_>, Vec<_>) = result.columns(problem).into_iter().unzip();
    sheet.row(names.into_iter().map(CsvCell::Text));
    let rows = columns.first().map_or(0, Vec::len);
    let mut columns: Vec<_> = columns.into_iter().map(Vec::into_iter).collect();
    (0..rows)
        .for_each(|_| sheet.row(columns.iter_mut().map(|column| column.next().unwrap_or(CsvCell::Empty))));
    sheet.finish()
}

fn as_object<S: Serializer>(pairs: &[(&str, &str)], out: S) -> std::result::Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().copied())
}

/// The document as ASCII JSON without semicolons, cut only before a letter or digit, so that the writer finds
/// nothing to defuse.
fn problem_pieces(problem: &Problem) -> Vec<String> {
    let mut pieces = Vec::new();
    let mut piece = String::new();
    for unit in serde_json::to_string(problem).unwrap_or_default().encode_utf16() {
        let plain = u8::try_from(unit).ok().filter(|byte| matches!(byte, b' '..=b'~') && *byte != b';');
        if piece.len() >= CELL_LENGTH && plain.is_none_or(|byte| byte.is_ascii_alphanumeric()) {
            pieces.push(std::mem::take(&mut piece));
        }
        piece += &plain.map_or_else(|| format!("\\u{unit:04x}"), |byte| char::from(byte).into());
    }
    pieces.push(piece);
    pieces
}

/// The JSON of the problem in an exported CSV file.
pub(crate) fn embedded_problem(text: &str) -> Option<String> {
    if !text.trim_start_matches('"').starts_with('#') {
        return None;
    }
    DELIMITERS.into_iter().find_map(|delimiter| {
        let remarks = records(text, delimiter).map(|(_, cells)| cells).take_while(|cells| cells[0] == "#");
        let pieces = remarks.filter(|cells| cells.len() > 2 && cells[1] == "problem");
        Some(pieces.map(|mut cells| cells.swap_remove(2)).collect::<String>()).filter(|json| !json.is_empty())
    })
}
