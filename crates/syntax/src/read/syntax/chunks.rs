//! Parses one document on all threads.
//!
//! A document is a sequence of items: Turtle statements, axioms, children of the XML root. In each round one chunk
//! starts where the last round ended, and the next few start where an item *seems* to. Such a chunk counts only if the
//! one before it ended exactly there, in the state that it assumed. So a wrong guess costs time, and never changes the
//! result. Meanwhile the sink takes the previous round's batches.

use metaowl_model::budget::Budget;
use rayon::prelude::*;

use super::scanner::{Parsed, Scanner};
use super::{Batch, Failure, Sink, line_at};

/// The bytes in a chunk, roughly. A short document has short ones, so that its batches are used more than once.
fn chunk_size(text: &str) -> usize {
    (text.len() / 128).clamp(16 << 10, 128 << 10)
}

/// A parser's state between two items.
pub trait Syntax: Clone + PartialEq + Send + Sync {
    /// Parses whole items until the scanner is at `until` or past it.
    fn items(&mut self, scanner: &mut Scanner<'_>, until: usize, batch: &mut Batch) -> Parsed<()>;

    /// Whether an item seems to start on `line`, which follows the line `previous`.
    fn seems_to_start(&self, previous: &str, line: &str) -> bool;

    /// What is still missing, if the document cannot end here.
    fn missing(&self) -> Option<String>;
}

pub fn parse<S: Syntax>(
    mut syntax: S,
    text: &str,
    start: usize,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Failure> {
    let width = match rayon::current_num_threads() {
        1 => 1,
        threads => (3 * threads).min(32),
    };
    let (mut position, mut line) = (start, line_at(text.as_bytes(), start));
    let [mut filling, mut filled] = [(); 2].map(|()| Vec::from_iter((0..width).map(|_| Batch::default())));
    let mut ready = 0;
    while position < text.len() {
        budget.check()?;
        let cuts = cuts(&syntax, text, position, width);
        let chunk = |(index, (batch, cut)): (usize, (&mut Batch, &[usize]))| {
            // A chunk that starts at a guess must not run on, since it may take the rest for one long string.
            let mut scanner = Scanner::new(if index == 0 { text } else { &text[..cut[1]] }, cut[0]);
            let mut state = syntax.clone();
            batch.clear();
            state.items(&mut scanner, cut[1], batch).map(|()| (state, scanner.line(), scanner.position))
        };
        let mut consume = || filled[..ready].iter().try_for_each(&mut *sink);
        let (consumed, results): (_, Vec<_>) = if ready == 0 && cuts.len() == 2 {
            (Ok(()), vec![chunk((0, (&mut filling[0], &cuts)))])
        } else {
            rayon::join(&mut consume, || {
                filling.par_iter_mut().zip(cuts.par_windows(2)).enumerate().map(chunk).collect()
            })
        };
        consumed?;
        let assumed = syntax.clone();
        ready = 0;
        for (result, &start) in results.into_iter().zip(&cuts) {
            if ready > 0 && (start != position || syntax != assumed || result.is_err()) {
                break;
            }
            let lines;
            (syntax, lines, position) = result.map_err(|error| error.locate(text))?;
            filling[ready].first_line = line;
            line += lines;
            ready += 1;
        }
        std::mem::swap(&mut filling, &mut filled);
    }
    if let Some(missing) = syntax.missing() {
        return Err(Scanner::new(text, text.len()).expected(&missing).locate(text));
    }
    filled[..ready].iter().try_for_each(sink)
}

/// The bounds of up to `width` chunks, the first of which starts at `start`.
fn cuts(syntax: &impl Syntax, text: &str, start: usize, width: usize) -> Vec<usize> {
    let mut cuts = vec![start];
    let (mut last, size) = (start, chunk_size(text));
    while cuts.len() <= width && last < text.len() {
        let guess = if last + size < text.len() { guess(syntax, text, last + size) } else { Some(text.len()) };
        match guess {
            Some(next) => last = next,
            None if last == start => return vec![start, start + size],
            None => break,
        }
        cuts.push(last);
    }
    cuts
}

/// Where an item seems to start, soon after `from`.
fn guess(syntax: &impl Syntax, text: &str, from: usize) -> Option<usize> {
    let window = &text.as_bytes()[from..text.len().min(from + chunk_size(text))];
    let mut starts = memchr::memchr_iter(b'\n', window).map(|end| from + end + 1);
    let (mut start, mut previous) = (starts.next()?, "");
    for end in starts {
        let line = &text[start..end];
        let indent = line.len() - line.trim_ascii_start().len();
        if indent < line.len() {
            if syntax.seems_to_start(previous, line) {
                return Some(start + indent);
            }
            previous = line;
        }
        start = end;
    }
    None
}
