//! Times the release binary on generated ontologies, beside Konclude where that is installed.
//!
//! Each figure is the median of three whole processes, which read the same OWL/XML file, use every core and write their
//! answer. Peak memory comes from GNU `time`. Arguments choose workloads: `cargo bench -- taxonomy`.

mod owx;
mod workloads;

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use workloads::{WORKLOADS, Workload};

const METAOWL: &str = env!("CARGO_BIN_EXE_metaowl");
const RUNS: usize = 3;
/// How much larger the second size is than the first.
const GROWTH: usize = 10;
const TIME_LIMIT_SECONDS: &str = "60";
/// How `timeout` says that the limit passed.
const TIMED_OUT: i32 = 124;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let chosen: Vec<_> =
        WORKLOADS.iter().filter(|at| wanted.is_empty() || wanted.iter().any(|part| at.name.contains(part))).collect();
    if chosen.is_empty() {
        bail!("no such workload; there are {}", WORKLOADS.map(|workload| workload.name).join(", "));
    }
    let has_konclude = Command::new("Konclude").arg("-h").output().is_ok();
    if !has_konclude {
        println!("Konclude is not installed, so only metaowl is timed.");
    }
    let scratch = tempfile::tempdir()?;
    row(
        "workload",
        ["size", "metaowl s", "growth", "Konclude s", "ratio", "metaowl MB", "Konclude MB"].map(String::from),
    );
    for workload in chosen {
        let mut smaller: Option<Cost> = None;
        for size in [workload.size, GROWTH * workload.size] {
            let [ours, theirs] = race(workload, size, scratch.path(), has_konclude)?;
            let seconds =
                |cost: Option<Cost>| cost.map_or(format!(">{TIME_LIMIT_SECONDS}"), |at| format!("{:.3}", at.seconds));
            let memory = |cost: Option<Cost>| cost.map_or("-".into(), |cost| format!("{:.0}", cost.megabytes));
            let ratio = |base: Option<Cost>| {
                ours.zip(base).map_or("-".into(), |(a, b)| format!("{:.2}", a.seconds / b.seconds))
            };
            let peer = if has_konclude { seconds(theirs) } else { "-".into() };
            row(
                workload.name,
                [size.to_string(), seconds(ours), ratio(smaller), peer, ratio(theirs), memory(ours), memory(theirs)],
            );
            smaller = ours;
        }
    }
    println!("Konclude reads the taxonomy as plain OWL 2, and instance-of as `metaowl translate --to owl` writes it.");
    Ok(())
}

fn row(name: &str, cells: [String; 7]) {
    println!("{name:<18}{}", cells.map(|cell| format!("{cell:>12}")).concat());
}

/// The costs of metaowl and of Konclude, for each that finishes.
fn race(workload: &Workload, size: usize, scratch: &Path, has_konclude: bool) -> Result<[Option<Cost>; 2]> {
    let [input, plain, output] = ["input.owx", "plain.owx", "output.ttl"].map(|name| scratch.join(name));
    std::fs::write(&input, (workload.generate)(size).finish())?;
    let (include, task) =
        if workload.has_individuals { ("classes,types", "realization") } else { ("classes", "classification") };
    let command = |words: &[&str], files: [(&str, &Path); 2]| -> Vec<_> {
        let files = files.into_iter().flat_map(|(flag, path)| [OsStr::new(flag), path.as_os_str()]);
        words.iter().map(OsStr::new).chain(files).map(OsStr::to_owned).collect()
    };
    let semantics = format!("--semantics={}", workload.semantics);
    let ours = median(
        &command(&[METAOWL, "reason", &semantics, "--include", include], [("-o", &output), ("--", &input)]),
        scratch,
    )?;
    if !has_konclude {
        return Ok([ours, None]);
    }
    let source = if workload.semantics == "hilog" {
        measure(&command(&[METAOWL, "translate", &semantics, "--to=owl"], [("-o", &plain), ("--", &input)]), scratch)?;
        &plain
    } else {
        &input
    };
    // Konclude hangs with one worker.
    let workers = std::thread::available_parallelism().map_or(2, |cores| cores.get().max(2)).to_string();
    Ok([ours, median(&command(&["Konclude", task, "-w", &workers], [("-i", source), ("-o", &output)]), scratch)?])
}

fn median(command: &[impl AsRef<OsStr>], scratch: &Path) -> Result<Option<Cost>> {
    let costs = (0..RUNS).map(|_| measure(command, scratch).transpose()).collect::<Option<Result<Vec<_>>>>();
    let Some(mut costs) = costs.transpose()? else { return Ok(None) };
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Some(costs[RUNS / 2]))
}

/// `None` if the time limit passes.
fn measure(command: &[impl AsRef<OsStr>], scratch: &Path) -> Result<Option<Cost>> {
    let (report, start) = (scratch.join("memory.txt"), Instant::now());
    let mut timed = Command::new("time");
    timed.args(["-f", "%M", "-o"]).arg(&report).args(["timeout", TIME_LIMIT_SECONDS]).args(command);
    let outcome = timed.stdout(Stdio::null()).output().context("cannot run GNU time, which measures the memory")?;
    let seconds = start.elapsed().as_secs_f64();
    match outcome.status.code() {
        Some(0) => {
            Ok(Some(Cost { seconds, megabytes: std::fs::read_to_string(report)?.trim().parse::<f64>()? / 1024.0 }))
        }
        Some(TIMED_OUT) => Ok(None),
        _ => bail!("{timed:?} failed with {}:\n{}", outcome.status, String::from_utf8_lossy(&outcome.stderr)),
    }
}
