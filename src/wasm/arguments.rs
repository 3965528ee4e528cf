//! Arguments on their way in. Each arrives as any JavaScript value, so that none can trap the module or throw an error
//! without a code.

use js_sys::{JSON, JsString, Object, Reflect};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};
use crate::limits::ARGUMENT_LENGTH;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = JSON, js_name = stringify)]
    fn stringify_with(
        value: &JsValue,
        replacer: &mut dyn FnMut(JsValue, JsValue) -> JsValue,
    ) -> std::result::Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_namespace = Object, js_name = values)]
    fn values_of(object: &JsValue) -> std::result::Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = Number)]
    fn to_number(value: &JsValue) -> std::result::Result<f64, JsValue>;
}

/// Reads plain data, or a proxy of it. It goes through JSON text because serde-wasm-bindgen does not see unknown fields.
pub(super) fn input<T: DeserializeOwned>(value: &JsValue) -> Result<T> {
    if value.is_undefined() {
        return parsed("{}");
    }
    // JSON has these as `{}`, which would pass for options that are all left at their defaults.
    if let Some(kind) = kind_of(value).filter(|kind| ["Map", "Set", "Promise"].contains(&kind.as_str())) {
        return Err(Error::invalid("", format!("This is a {kind}. Pass a plain object, after any `await`.")));
    }
    // Few arguments hold a typed array, and looking for one would slow them all.
    of_json(JSON::stringify(value).map(JsValue::from))
        .or_else(|_| of_json(stringify_with(value, &mut as_data)))
}

fn of_json<T: DeserializeOwned>(json: std::result::Result<JsValue, JsValue>) -> Result<T> {
    match json.ok().filter(JsValue::is_string) {
        Some(json) => parsed(&text(&json, "")?),
        None => Err(Error::invalid("", "Pass a plain object that JSON can hold, with no cycle in it.")),
    }
}

fn parsed<T: DeserializeOwned>(json: &str) -> Result<T> {
    crate::document::from_json(json).map_err(|error| Error { line: None, ..error })
}

/// A typed array as a list, and a BigInt as a number.
fn as_data(_key: JsValue, value: JsValue) -> JsValue {
    if value.is_bigint() {
        return to_number(&value).map_or(value, JsValue::from);
    }
    if is_typed_array(&value) { values_of(&value).unwrap_or(value) } else { value }
}

/// Unlike `ArrayBuffer.isView`, this sees through a proxy.
fn is_typed_array(value: &JsValue) -> bool {
    property(value, "BYTES_PER_ELEMENT").as_f64().is_some()
}

/// Undefined for what is no object, or throws when it is asked.
pub(super) fn property(value: &JsValue, name: &str) -> JsValue {
    value.is_object().then(|| Reflect::get(value, &name.into()).ok()).flatten().unwrap_or_default()
}

/// As in `Map`, for the built-in classes that name themselves.
fn kind_of(value: &JsValue) -> Option<String> {
    let tag = js_sys::Symbol::to_string_tag();
    Reflect::get(Object::try_from(value)?, &tag).ok()?.as_string()
}

/// A string that is short enough to copy into the module.
pub(super) fn text(value: &JsValue, name: &str) -> Result<String> {
    if value.is_string() && value.unchecked_ref::<JsString>().length() as usize > ARGUMENT_LENGTH {
        let message =
            format!("The argument is longer than the limit of {ARGUMENT_LENGTH} characters. Pass less.");
        return Err(Error::too_large(name, message));
    }
    value.as_string().ok_or_else(|| Error::invalid(name, "Pass a string."))
}

/// A number, or what JavaScript reads as one, such as the value of an input field.
pub(super) fn number(value: &JsValue, name: &str) -> Result<f64> {
    to_number(value)
        .ok()
        .filter(|number| !number.is_nan())
        .ok_or_else(|| Error::invalid(name, "Pass a number."))
}

/// An index into an analysis's classes. A number that cannot be one gives an index that none has.
pub(super) fn class_index(value: &JsValue) -> Result<usize> {
    let index = Some(number(value, "class")?).filter(|index| *index >= 0.0 && index.fract() == 0.0);
    Ok(index.map_or(usize::MAX, |index| index as usize))
}

/// `None` for undefined and null.
pub(super) fn given(value: &JsValue) -> Option<&JsValue> {
    Some(value).filter(|value| !value.is_undefined() && !value.is_null())
}

/// The bytes of any buffer or view of one, where they lie; `None` for anything else.
#[cfg(feature = "js-readers")]
pub(super) fn byte_view(value: &JsValue) -> Option<js_sys::Uint8Array> {
    use js_sys::{ArrayBuffer, Uint8Array};

    let is_view = ArrayBuffer::is_view(value);
    // Unlike `instanceof`, the name knows a buffer from another frame.
    let is_buffer = kind_of(value).is_some_and(|kind| kind.ends_with("ArrayBuffer"));
    let length = property(value, "byteLength")
        .as_f64()
        .filter(|&length| (is_view || is_buffer) && length <= u32::MAX.into())?;
    // A buffer that was handed to a worker is empty too, and no view can be made of it.
    if length == 0.0 {
        return Some(Uint8Array::new_with_length(0));
    }
    if is_buffer {
        return Some(Uint8Array::new(value));
    }
    let view = value.unchecked_ref::<Uint8Array>();
    Some(Uint8Array::new_with_byte_offset_and_length(&view.buffer(), view.byte_offset(), view.byte_length()))
}

/// A file's bytes, unless they are past the limit.
#[cfg(feature = "js-readers")]
pub(super) fn file_bytes(value: &JsValue) -> Result<Vec<u8>> {
    if !js_sys::ArrayBuffer::is_view(value) && is_typed_array(value) {
        return input(value).map_err(|error| Error { path: "bytes".into(), ..error });
    }
    crate::formats::text::check_size(property(value, "byteLength").as_f64().unwrap_or(0.0) as u64)?;
    byte_view(value)
        .map(|view| view.to_vec())
        .ok_or_else(|| Error::invalid("bytes", "Pass the file's bytes as a Uint8Array."))
}
