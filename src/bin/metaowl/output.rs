//! Where the result goes. A file is written beside its place, and moved there only when it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Context;
use tempfile::TempPath;

/// What the watchdog must know to stop the process cleanly.
pub struct Progress {
    /// The unfinished file, which is deleted when this is dropped.
    pub draft: Option<TempPath>,
    /// Whether any of the result has left the process, so that stopping would now leave a part of it.
    pub is_public: bool,
}

pub fn progress() -> MutexGuard<'static, Progress> {
    static PROGRESS: Mutex<Progress> = Mutex::new(Progress { draft: None, is_public: false });
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Output {
    writer: BufWriter<Sink>,
    /// Where the draft goes, if there is one.
    destination: Option<PathBuf>,
}

struct Sink {
    stream: Box<dyn Write + Send>,
    name: String,
    is_draft: bool,
}

impl Output {
    pub fn open(path: Option<&Path>) -> anyhow::Result<Self> {
        let (stream, destination, name): (Box<dyn Write + Send>, _, _) = match path {
            Some(path) if path != Path::new("-") => {
                let (file, destination) = create(path).with_context(|| format!("cannot write {path:?}"))?;
                (Box::new(file), destination, format!("{path:?}"))
            }
            _ => (Box::new(io::stdout()), None, "to standard output".to_owned()),
        };
        Ok(Self { writer: BufWriter::new(Sink { stream, name, is_draft: destination.is_some() }), destination })
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        self.writer.flush()?;
        let mut progress = progress();
        if let (Some(draft), Some(destination)) = (progress.draft.take(), &self.destination) {
            draft.persist(destination).map_err(|e| e.error).with_context(|| format!("cannot write {destination:?}"))?;
        }
        progress.is_public = true;
        Ok(())
    }
}

/// The file to write, and where to move it afterwards. A device or a pipe is written directly.
fn create(path: &Path) -> io::Result<(File, Option<PathBuf>)> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().write(true).open(path)?, None));
    }
    // A symbolic link stays one, and its target is replaced.
    let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = destination.parent().unwrap_or(&destination);
    let mut progress = progress();
    let mut cause = None;
    let draft = tempfile::Builder::new().prefix(".metaowl-").make_in(folder, |draft| {
        File::create_new(draft).inspect_err(|error| cause = Some(io::Error::from(error.kind())))
    });
    let (file, draft) = draft.map_err(|error| cause.unwrap_or(error))?.into_parts();
    existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()))?;
    progress.draft = Some(draft);
    Ok((file, Some(destination)))
}

impl Drop for Output {
    fn drop(&mut self) {
        progress().draft = None;
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Sink {
    /// A closed pipe is no error: its reader has what it wanted, and the exit code still gives the verdict.
    fn settle<T>(&self, result: io::Result<T>, nothing: T) -> io::Result<T> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(nothing),
            Err(error) => Err(io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))),
            done => done,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_draft {
            progress().is_public = true;
            crate::log::hide_progress();
        }
        let result = self.stream.write(bytes);
        self.settle(result, bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.stream.flush();
        self.settle(result, ())
    }
}
