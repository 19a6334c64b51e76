//! Runs each `console` block of the README and the manual, and compares what it prints.

use std::fs;
use std::path::Path;

use crate::{metaowl, run};

/// Whether the lines match, where an expected `...` stands for any number of lines.
fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn the_commands_print_what_the_manual_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|e| e == "md")).chain([root.join("README.md")]) {
        let (text, mut folder) = (fs::read_to_string(&page).unwrap(), root.to_owned());
        let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let expected: Vec<_> = example.lines().collect();
            match expected[0].split_once(' ').unwrap() {
                ("cd", path) => folder.push(path),
                ("metaowl", arguments) => {
                    let ran = run(metaowl(arguments).current_dir(&folder));
                    let printed = ran.stderr + &ran.stdout;
                    let actual: Vec<_> = printed.lines().collect();
                    assert!(matches(&expected[1..], &actual), "{}: metaowl {arguments}\n{printed}", page.display());
                    commands += 1;
                }
                _ => panic!("{}: cannot run {}", page.display(), expected[0]),
            }
        }
    }
    assert!(commands > 10);
}
