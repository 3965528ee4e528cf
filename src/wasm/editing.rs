//! Bindings for changing a document.

use wasm_bindgen::prelude::*;

use super::arguments::{self, input};
use super::output;
use super::solver::Solver;
use crate::editing::five_frequency::{
    five_frequencies, listed_frequencies, with_five_frequencies, with_listed_frequencies,
};
use crate::formats;

/// Reads a block of bare numbers pasted from a spreadsheet. An empty cell is null.
#[wasm_bindgen(js_name = parseCells, unchecked_return_type = "(number | null)[][]")]
pub fn parse_cells(
    #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| formats::parse_cells(&arguments::text(&text, "text")?))
}

#[wasm_bindgen]
impl Solver {
    /// A tracer problem on a crystal, by default on its first species with the suggested cutoff.
    #[wasm_bindgen(js_name = problemFromCrystal, unchecked_return_type = "Problem")]
    pub fn problem_from_crystal(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "NetworkOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            crate::editing::network::problem_from_crystal(&mut self.0, input(&crystal)?, &input(&options)?)
        })
    }

    /// The five frequencies of an fcc document, or null if they cannot describe it.
    #[wasm_bindgen(js_name = fiveFrequencies, unchecked_return_type = "FiveFrequencies | null")]
    pub fn five_frequencies(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| five_frequencies(&mut self.0, &input(&problem)?))
    }

    /// An fcc document with these five frequencies in place of its own rates.
    #[wasm_bindgen(js_name = withFiveFrequencies, unchecked_return_type = "Problem")]
    pub fn with_five_frequencies(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "FiveFrequencies")] rates: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| with_five_frequencies(&mut self.0, &input(&problem)?, input(&rates)?))
    }

    /// Those of `fiveFrequencies` that the document gives, without the ones that follow from the rest.
    #[wasm_bindgen(js_name = listedFrequencies, unchecked_return_type = "ListedFrequencies | null")]
    pub fn listed_frequencies(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| listed_frequencies(&mut self.0, &input(&problem)?))
    }

    /// As `withFiveFrequencies`, where a number that is not given stays inherited.
    #[wasm_bindgen(js_name = withListedFrequencies, unchecked_return_type = "Problem")]
    pub fn with_listed_frequencies(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "ListedFrequencies")] rates: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| with_listed_frequencies(&mut self.0, &input(&problem)?, input(&rates)?))
    }

    /// The values that warnings propose: the tolerance of a higher symmetry, and the cutoff that stays in the layers.
    #[wasm_bindgen(unchecked_return_type = "Suggestion[]")]
    pub fn suggestions(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.suggestions(&input(&problem)?))
    }

    /// The document without the entries that name no class, as after a change of cutoff or shells.
    #[wasm_bindgen(unchecked_return_type = "Problem")]
    pub fn prune(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.prune(&input(&problem)?))
    }

    /// The label that each of the analysis's classes has when it is run the other way.
    #[wasm_bindgen(js_name = reverseLabels, unchecked_return_type = "string[]")]
    pub fn reverse_labels(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.reverse_labels(&input(&problem)?))
    }

    /// The document with some jumps listed the other way, at these rates.
    #[wasm_bindgen(js_name = withReverseRates, unchecked_return_type = "Problem")]
    pub fn with_reverse_rates(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "ReverseRate[]")] rates: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.with_reverse_rates(&input(&problem)?, &input::<Vec<_>>(&rates)?))
    }
}
