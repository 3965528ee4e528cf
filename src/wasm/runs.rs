//! Bindings for writing supercells and reading finished runs.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::arguments::{given, input, property, text};
use super::output;
use super::solver::Solver;
use super::streams::JsFile;
use crate::document::Problem;
use crate::formats::runs::files::{Given, too_many_files};
use crate::formats::runs::{Gathered, gather};
use crate::runs::TextFile;
use crate::{Error, limits};

#[wasm_bindgen(typescript_custom_section)]
const RUN_FILE: &str = r#"
/** One file among some finished runs. It may be gzipped, or a zip of others. */
export interface RunFile {
    /** With its folders, as in `vacancy/OUTCAR`. */
    path: string;
    /** In a worker it may be a `File` or a `Blob`, which is then read a piece at a time, and only if it is needed. */
    bytes: Uint8Array | ArrayBuffer | { readonly size: number; slice(start?: number, end?: number): unknown };
}
"#;

/// A cell to relax for each class of state and a band for each class of jump, as the files of a folder.
#[wasm_bindgen(unchecked_return_type = "Supercells")]
pub fn supercells(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "SupercellOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().supercells(problem, options)
}

/// Fills a copy of a document with the energies of finished DFT runs. With null for the document, it is the `problem.json`
/// among the files, or else is inferred from the runs.
#[wasm_bindgen(js_name = readRuns, unchecked_return_type = "RunsRead")]
pub fn read_runs(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem | null | undefined")] problem: JsValue,
    #[wasm_bindgen(unchecked_param_type = "RunFile[]")] files: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().read_runs(problem, files)
}

/// A zip of some files, such as those of `supercells`.
#[wasm_bindgen(js_name = zipFiles)]
pub fn zip_files(
    #[wasm_bindgen(unchecked_param_type = "TextFile[]")] files: JsValue,
) -> Result<Uint8Array, JsValue> {
    let text_file = |file: &JsValue, field: &dyn Fn(&str) -> String| {
        Ok(TextFile {
            path: text(&property(file, "path"), &field("path"))?,
            text: text(&property(file, "text"), &field("text"))?,
        })
    };
    Ok(Uint8Array::from(&crate::formats::zip_files(&each_file(&files, &text_file)?)?[..]))
}

#[wasm_bindgen]
impl Solver {
    /// As the function `supercells`.
    #[wasm_bindgen(unchecked_return_type = "Supercells")]
    pub fn supercells(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "SupercellOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.supercells(&input(&problem)?, &input(&options)?))
    }

    /// As the function `readRuns`.
    #[wasm_bindgen(js_name = readRuns, unchecked_return_type = "RunsRead")]
    pub fn read_runs(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem | null | undefined")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "RunFile[]")] files: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let problem: Option<Problem> = given(&problem).map(input).transpose()?;
            self.gathered(&files)?.fill(&mut self.0, problem.as_ref())
        })
    }

    /// As `readRuns`; but runs that do not fit `current` make a document of their own, and are no error.
    #[wasm_bindgen(js_name = openRuns, unchecked_return_type = "RunsRead")]
    pub fn open_runs(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "RunFile[]")] files: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "AnyProblem | null")] current: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let current: Option<Problem> = given(&current).map(input).transpose()?;
            self.gathered(&files)?.open(&mut self.0, current.as_ref())
        })
    }
}

impl Solver {
    fn gathered(&mut self, files: &JsValue) -> crate::Result<Gathered> {
        let run_file = |file: &JsValue, field: &dyn Fn(&str) -> String| {
            let refusal = || {
                Error::invalid(
                    field("bytes"),
                    "Pass the file's bytes as a Uint8Array. Only a worker can take a Blob.",
                )
            };
            let source = JsFile::new(&property(file, "bytes")).ok_or_else(refusal)?;
            Ok(Given {
                path: text(&property(file, "path"), &field("path"))?,
                size: source.size,
                source: Box::new(source),
            })
        };
        gather(&each_file(files, &run_file)?, &mut |fraction| self.0.report_progress(fraction))
    }
}

/// Reads one file of a list. Its second argument gives the path of one of that file's fields.
type FileReader<'a, T> = &'a dyn Fn(&JsValue, &dyn Fn(&str) -> String) -> crate::Result<T>;

fn each_file<T>(files: &JsValue, read: FileReader<T>) -> crate::Result<Vec<T>> {
    let count = property(files, "length").as_f64().filter(|_| Array::is_array(files));
    let count =
        count.ok_or_else(|| Error::invalid("files", "Pass a list of files, each with its `path`."))? as usize;
    if count > limits::RUN_FILES {
        return Err(too_many_files());
    }
    (0..count)
        .map(|index| read(&property(files, &index.to_string()), &|name| format!("files[{index}].{name}")))
        .collect()
}
