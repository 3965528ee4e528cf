//! The JSON Schema of the problem document.

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::Value;

use super::problem::{LATEST_VERSION, Problem, VERSION};

/// The schema, generated from the document's types.
pub fn problem_schema() -> String {
    let settings = SchemaSettings::draft2020_12().with_transform(RecursiveTransform(without_null));
    let mut schema = settings.into_generator().into_root_schema_for::<Problem>();
    schema.insert("title".into(), "latticewalk problem".into());
    if let Some(Value::Object(version)) = schema.pointer_mut("/properties/version") {
        version.insert("enum".into(), (VERSION..=LATEST_VERSION).collect());
    }
    format!("{:#}\n", schema.as_value())
}

/// An optional field may be absent, but not null.
fn without_null(schema: &mut schemars::Schema) {
    schema.remove("format");
    if let Some(Value::Array(types)) = schema.get("type") {
        let only = types.iter().find(|name| *name != "null").cloned();
        schema.insert("type".into(), only.unwrap_or_default());
    }
    let is_optional = schema
        .get("anyOf")
        .and_then(Value::as_array)
        .is_some_and(|all| all.iter().any(|own| own["type"] == "null"));
    if let Some(Value::Array(choices)) = is_optional.then(|| schema.remove("anyOf")).flatten() {
        let kept = choices.into_iter().find(|choice| choice["type"] != "null");
        schema
            .ensure_object()
            .extend(kept.and_then(|choice| choice.as_object().cloned()).unwrap_or_default());
    }
}
