//! Standard error: messages, the phases under `-v`, and on a terminal the phase that has taken over a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use tracing::span::{Attributes, Id};
use tracing::{Level, Subscriber};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use crate::cli::Common;

const PATIENCE: Duration = Duration::from_secs(1);

struct Screen {
    /// The open phases, the latest last.
    phases: Vec<(Id, &'static str)>,
    spinner: Option<ProgressBar>,
    is_hidden: bool,
}

fn screen() -> MutexGuard<'static, Screen> {
    static SCREEN: Mutex<Screen> = Mutex::new(Screen { phases: Vec::new(), spinner: None, is_hidden: false });
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Screen {
    fn clear(&mut self) {
        self.spinner.take().inspect(|spinner| spinner.finish_and_clear());
    }
}

/// Writes whole lines. A closed standard error is no reason to fail.
pub fn say(lines: &str) {
    let mut screen = screen();
    screen.clear();
    _ = io::stderr().write_all(lines.as_bytes());
}

/// Ends the progress display for good, since the result is about to use the terminal.
pub fn hide_progress() {
    let mut screen = screen();
    screen.clear();
    screen.is_hidden = true;
}

pub fn start(common: &Common) {
    if common.verbose {
        let log = tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(Level::INFO).with_level(false);
        let log = log.with_target(false).with_span_events(FmtSpan::CLOSE).log_internal_errors(false);
        _ = tracing::subscriber::set_global_default(log.with_timer(tracing_subscriber::fmt::time::uptime()).finish());
    } else if !common.quiet && io::stderr().is_terminal() {
        _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Phases));
        _ = std::thread::Builder::new().spawn(show_progress);
    }
}

fn show_progress() {
    let start = Instant::now();
    std::thread::sleep(PATIENCE);
    loop {
        let mut screen = screen();
        if screen.is_hidden {
            return;
        }
        if let Some(&(_, phase)) = screen.phases.last() {
            let spinner = screen.spinner.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(format!("{phase}, {} s", start.elapsed().as_secs()));
            spinner.tick();
        }
        drop(screen);
        std::thread::sleep(Duration::from_millis(100));
    }
}

struct Phases;

impl<S: Subscriber> Layer<S> for Phases {
    fn on_new_span(&self, span: &Attributes<'_>, id: &Id, _: Context<'_, S>) {
        screen().phases.push((id.clone(), span.metadata().name()));
    }

    fn on_close(&self, id: Id, _: Context<'_, S>) {
        screen().phases.retain(|phase| phase.0 != id);
    }
}
