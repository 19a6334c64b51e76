//! The `metaowl` command: arguments in, one library call, text and an exit code out.
#![deny(unsafe_code)]

mod cli;
mod log;
mod memory;
mod output;
mod serve;
mod task;
mod watchdog;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Context;
use clap::{CommandFactory, Parser};
use metaowl::{Error, Message, Severity};

use cli::Command;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Yes = 0,
    No = 1,
    Unusable = 2,
    Refused = 3,
    Unknown = 4,
    Internal = 70,
    Interrupted = 130,
}

fn main() -> ExitCode {
    end_at_a_panic();
    #[cfg(target_os = "linux")]
    memory::adapt_to_growth();
    let command = Command::parse();
    let quiet = matches!(&command, Command::Task(task) if task.common().quiet);
    let exit = run(command).unwrap_or_else(|error| {
        let (exit, message) = diagnose(&error, quiet);
        log::say(&message);
        exit
    });
    log::hide_progress();
    #[cfg(target_os = "linux")]
    memory::exit_at_once(exit as u8);
    ExitCode::from(exit as u8)
}

/// A panic on any thread ends the process at once, so that it cannot turn into a hang or a time-out.
fn end_at_a_panic() {
    std::panic::set_hook(Box::new(|panic| {
        output::abandon();
        // The panicking thread may hold the lock of the log.
        _ = writeln!(std::io::stderr(), "{}", Error::Internal(panic.to_string().replace(char::is_control, " ")));
        std::process::exit(Exit::Internal as i32);
    }));
}

fn run(command: Command) -> anyhow::Result<Exit> {
    let mut text = Vec::new();
    match command {
        Command::Task(task) => return task::run(&task),
        Command::Serve { attached } => return Ok(serve::run(attached).map(|()| Exit::Yes)?),
        Command::Theory { name } => text.extend(name.text().bytes()),
        Command::Completions { shell } => clap_complete::generate(shell, &mut Command::command(), "metaowl", &mut text),
        Command::Man { into: None } => clap_mangen::Man::new(Command::command()).render(&mut text)?,
        Command::Man { into: Some(folder) } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Command::command(), &folder))
            .with_context(|| format!("cannot write into {folder:?}"))?,
    }
    output::Output::open(None)?.write_all(&text)?;
    Ok(Exit::Yes)
}

fn diagnose(error: &anyhow::Error, quiet: bool) -> (Exit, String) {
    // A note about no place is the way out of the faults.
    let is_shown = |message: &&Message| !quiet || message.severity > Severity::Warning || message.places.is_empty();
    let shown = |messages: &[Message]| messages.iter().filter(is_shown).map(Message::to_string).collect();
    match error.downcast_ref::<Error>() {
        Some(Error::Unreadable(messages)) => (Exit::Unusable, shown(messages)),
        Some(Error::Refused(messages)) => (Exit::Refused, shown(messages)),
        Some(Error::Stopped(stop)) => (Exit::Unknown, watchdog::unknown(stop)),
        Some(Error::Internal(_)) => (Exit::Internal, format!("{error}\n")),
        _ => (Exit::Unusable, format!("error: {error:#}\n")),
    }
}

#[cfg(test)]
mod tests {
    use std::{env, fs, process, thread};

    use super::*;

    #[test]
    fn a_fault_of_our_own_is_no_limit() {
        let (exit, message) = diagnose(&Error::from(metaowl::Stop::Internal("lost".into())).into(), true);
        assert!(exit == Exit::Internal && message.contains(": lost\n") && message.contains("Please report"));
    }

    /// Runs itself again, as the process that panics.
    #[test]
    fn a_panic_exits_with_70_and_leaves_no_draft() {
        if let Some(path) = env::var_os("PANIC_WHILE_WRITING") {
            end_at_a_panic();
            let mut out = output::Output::open(Some(path.as_ref())).unwrap();
            out.write_all(b"half").and_then(|()| out.flush()).unwrap();
            _ = thread::spawn(|| panic!("planted")).join();
            return;
        }
        let (folder, mut child) = (tempfile::tempdir().unwrap(), process::Command::new(env::current_exe().unwrap()));
        child.args(["a_panic_exits_with_70", "--nocapture"]).env("PANIC_WHILE_WRITING", folder.path().join("out.ttl"));
        let output = child.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(70), "{message}");
        assert!(["planted", "main.rs", "Please report"].iter().all(|part| message.contains(part)), "{message}");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}
