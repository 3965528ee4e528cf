//! The ordinary files of tests/cases/inputs, each run through the program. Its README gives the sources of the values.

use std::process::Command;

use serde_json::Value;

use crate::support::*;

/// Whether a text has one of the words that `|` sets apart, in any letter case.
fn says(text: &str, words: &Value) -> bool {
    words.as_str().unwrap().split('|').any(|word| text.to_lowercase().contains(&word.to_lowercase()))
}

#[test]
fn each_input_gives_its_value_its_warning_or_its_refusal() {
    let folder = format!("{ROOT}/tests/cases/inputs");
    let cases: Value = std::fs::read_to_string(format!("{folder}/expected.json")).unwrap().parse().unwrap();
    for (name, want) in cases.as_object().unwrap() {
        let arguments = want["run"].as_str().unwrap().split(' ').chain(["--json"]);
        let run = Command::new(env!("CARGO_BIN_EXE_latticewalk"))
            .args(arguments)
            .current_dir(&folder)
            .output()
            .unwrap();
        let printed: Value = serde_json::from_slice(&run.stdout).unwrap();
        if let Some(words) = want.get("refusal") {
            assert!(says(printed["error"]["message"].as_str().unwrap(), words), "{name}: {printed}");
            continue;
        }
        assert!(run.status.success(), "{name}: {printed}");
        for (pointer, value) in want["values"].as_object().into_iter().flatten() {
            let got = printed.pointer(pointer).unwrap();
            match value.as_f64() {
                Some(value) => {
                    assert_close(got.as_f64().unwrap(), value, want["tolerance"].as_f64().unwrap_or(1e-6))
                }
                None => assert_eq!(got, value, "{name}"),
            }
        }
        // Each line starts with the file's name, which may hold the word.
        let stderr = String::from_utf8(run.stderr).unwrap();
        let warnings: String = stderr.lines().filter_map(|line| line.splitn(3, ':').nth(2)).collect();
        assert!(want.get("warns").is_none_or(|words| says(&warnings, words)), "{name}: {stderr}");
        assert!(want.get("silent").is_none_or(|words| !says(&warnings, words)), "{name}: {stderr}");
    }
}
