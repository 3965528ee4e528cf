//! Runs the examples of the README and of the manual's pages on the program.
//!
//! In a `console` block, each `$` line is run and must print the lines under it, in order; `…` stands for any text.
//! A block whose fence names a file is saved under that name.

use crate::support::*;

fn matches(shown: &str, printed: &str) -> bool {
    let spaced = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (shown, printed) = (spaced(shown), spaced(printed));
    match shown.split_once('…') {
        Some((start, end)) => printed.starts_with(start) && printed.ends_with(end),
        None => shown == printed,
    }
}

fn run_example(folder: &Folder, example: &str) {
    let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
    let arguments = command.strip_prefix("latticewalk ").unwrap();
    if let Some((arguments, file)) = arguments.split_once(" > ") {
        return folder.write(file, &folder.output(arguments));
    }
    let run = folder.run(arguments);
    assert_eq!(run.code, i32::from(shown.contains("error:")), "{command}: {}", run.err);
    let mut printed = run.err.lines().chain(run.out.lines());
    for line in shown.lines().filter(|line| !matches!(line.trim(), "" | "…")) {
        assert!(
            printed.any(|each| matches(line, each)),
            "{command} does not print\n{line}\nin\n{}{}",
            run.err,
            run.out
        );
    }
}

#[test]
fn the_examples_print_what_the_pages_show() {
    for page in ["README", "docs/command-line", "docs/files", "docs/defects", "docs/strain"] {
        let folder = Folder::new(page.trim_start_matches("docs/"));
        let text = std::fs::read_to_string(format!("{ROOT}/{page}.md")).unwrap();
        let mut examples = 0;
        for (fence, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            match fence.split_once(' ') {
                Some((_, file)) => folder.write(file, block),
                None if fence == "console" => {
                    examples += format!("\n{block}")
                        .split("\n$ ")
                        .skip(1)
                        .map(|example| run_example(&folder, example))
                        .count();
                }
                None if fence == "math" => {}
                // The package's tests run the README's JavaScript.
                None if page == "README" => {}
                None => panic!("{page}.md has a {fence} block that no test runs"),
            }
        }
        assert!(examples > 0);
    }
}
