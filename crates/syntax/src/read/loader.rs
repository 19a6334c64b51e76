//! Gathers documents into one ontology.

use std::fs::File;
use std::path::{Path, PathBuf};

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Document, Ontology, Place, Severity};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use rustc_hash::FxHashSet;

use super::alignment::{self, Alignments};
use super::builder::{Builder, Triple};
use super::document::{Header, Reader};
use super::faults::Fault;
use super::frames::{self, Outlined};
use super::syntax::{self, Failure, Format, Sink, manchester};
use super::{Input, ReadOptions, Reading, decode, limits, rdf};

/// Where a document came from, which decides where its imports may come from.
#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    /// Standard input, or the caller's memory.
    Caller,
    Network,
}

impl Source {
    fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

pub struct Loader<'a> {
    pub builder: Builder,
    pub options: &'a ReadOptions,
    /// One for each document that could be read.
    pub headers: Vec<(Header, Source)>,
    /// Whether some document could not.
    pub has_failed: bool,
    pub lacks_imports: bool,
    /// Whether it is an error if every document is empty, as after a failed download.
    pub needs_content: bool,
    /// The imports that a file met, whatever IRI it declares.
    pub located: Vec<(String, PathBuf)>,
    alignments: Alignments,
    triples: Vec<Triple>,
    outlined: Vec<Outlined>,
    /// So that no file is read twice.
    files: FxHashSet<PathBuf>,
}

impl<'a> Loader<'a> {
    pub fn new(ontology: Ontology, options: &'a ReadOptions, budget: &Budget) -> Self {
        let builder = Builder::new(ontology, budget);
        Self {
            builder,
            options,
            headers: Vec::new(),
            has_failed: false,
            lacks_imports: false,
            needs_content: false,
            located: Vec::new(),
            alignments: Alignments::default(),
            triples: Vec::new(),
            outlined: Vec::new(),
            files: FxHashSet::default(),
        }
    }

    pub fn load(&mut self, input: Input) -> Result<(), Stop> {
        match input {
            Input::Path(path) => self.load_file(&path),
            Input::Bytes { label, bytes } => {
                let base = file_iri(Path::new(&label));
                self.load_bytes(label, Ok(bytes), &base, Source::Caller)
            }
            Input::Triples { label, triples } => {
                self.document(label, Source::Caller, "", |sink| syntax::from_triples(&triples, sink))
            }
            Input::Horned { label, ontology } => {
                let skip_remarks = self.options.skip_remarks;
                self.document(label, Source::Caller, "", |sink| syntax::from_horned(&ontology, skip_remarks, sink))
            }
        }
    }

    pub fn has_file(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.files.contains(&path))
    }

    pub fn load_file(&mut self, path: &Path) -> Result<(), Stop> {
        if !self.files.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            return Ok(());
        }
        let bytes = read_file(path, &self.builder.budget);
        self.load_bytes(path.display().to_string(), bytes, &file_iri(path), Source::File(path.to_owned()))
    }

    pub fn load_bytes(
        &mut self,
        label: String,
        bytes: Result<Vec<u8>, Failure>,
        base: &str,
        source: Source,
    ) -> Result<(), Stop> {
        let (budget, skip_remarks) = (self.builder.budget.clone(), self.options.skip_remarks);
        match bytes.and_then(|bytes| decode::decode(bytes, &budget)) {
            Ok(text) => match alignment::parse(&text, base, source.path(), &budget) {
                None => {
                    self.document(label, source, &text, |sink| {
                        syntax::parse(&text, base, skip_remarks, &budget, sink)
                    })?;
                    self.keep(text, base);
                    Ok(())
                }
                Some(Ok(cells)) => {
                    self.headers.push((self.alignments.add(label, cells, &mut self.builder), source));
                    Ok(())
                }
                Some(Err(failure)) => self.document(label, source, "", |_| Err(failure)),
            },
            Err(failure) => self.document(label, source, "", |_| Err(failure)),
        }
    }

    /// Keeps the text of the last document, if it is needed again.
    fn keep(&mut self, text: String, base: &str) {
        let documents = &mut self.builder.ontology.documents;
        match (Format::of(&text), documents.len() as u32 - 1) {
            (Ok(Format::Manchester), document) => self.outlined.push(Outlined { document, text, base: base.into() }),
            (Ok(Format::Obo), 0) if !self.options.skip_remarks => documents[0].obo = Some(text.into()),
            _ => {}
        }
    }

    /// Adds a document, or else reports why it cannot be read.
    pub fn document(
        &mut self,
        label: String,
        source: Source,
        text: &str,
        parse: impl FnOnce(Sink<'_>) -> Result<(), Failure>,
    ) -> Result<(), Stop> {
        let document = self.builder.ontology.documents.len() as u32;
        self.builder.ontology.documents.push(Document { label, ..Document::default() });
        let mut reader = Reader::new(&mut self.builder, &mut self.triples, text, self.options.vocabulary.as_deref());
        match parse(&mut |batch| reader.take(batch)) {
            Ok(()) => self.headers.push((reader.finish(), source)),
            Err(failure) => self.fail(document, failure)?,
        }
        Ok(())
    }

    fn fail(&mut self, document: u32, failure: Failure) -> Result<(), Stop> {
        match failure {
            Failure::Unreadable { line, cause, remedy } => {
                self.has_failed = true;
                self.builder.log(
                    (Severity::Unreadable, cause, remedy.to_owned()),
                    Place { document, line },
                    String::new(),
                );
            }
            Failure::Limit(0, limit) => {
                return Err(limit.passed(&self.builder.ontology.documents[document as usize].label));
            }
            Failure::Limit(line, limit) => {
                return Err(limit.passed(&self.builder.ontology.locate(Place { document, line })));
            }
            Failure::Stopped(stop) => return Err(stop),
        }
        Ok(())
    }

    /// Reads the axioms of the documents in Manchester syntax, now that all declarations are in.
    fn fill_outlines(&mut self) -> Result<(), Stop> {
        if self.has_failed || self.outlined.is_empty() {
            return Ok(());
        }
        let (kinds, budget) = (frames::kinds(&self.builder, &self.triples)?, self.builder.budget.clone());
        let (names, options) = (self.builder.ontology.terms.names.clone(), self.options);
        for Outlined { document, text, base } in std::mem::take(&mut self.outlined) {
            let reader = Reader::new(&mut self.builder, &mut self.triples, &text, options.vocabulary.as_deref());
            let mut reader = reader.again(document);
            let sink = &mut |batch: &_| reader.take(batch);
            if let Err(failure) = manchester::parse(&text, &base, &names, &kinds, options.skip_remarks, &budget, sink) {
                self.fail(document, failure)?;
            }
        }
        Ok(())
    }

    /// Turns the triples into axioms. After a syntax error, the faults that this found would mislead.
    pub fn map(&mut self) -> Result<(), Stop> {
        self.fill_outlines()?;
        if self.has_failed {
            return Ok(());
        }
        let is_void = self.needs_content && self.headers.iter().all(|(header, _)| !header.has_content);
        for (header, _) in self.headers.iter().filter(|(header, _)| !header.has_content) {
            let fault = if is_void { Fault::AllEmpty } else { Fault::Empty };
            self.builder.log(fault.explain(), Place { document: header.document, line: 0 }, String::new());
        }
        self.alignments.before_triples(&mut self.builder, &mut self.triples);
        let aliases =
            self.options.aliases.iter().map(|(own, logical)| (self.builder.intern(own), self.builder.intern(logical)));
        self.builder.aliases = aliases.collect();
        rdf::map(&mut self.builder, std::mem::take(&mut self.triples), self.options.skip_remarks)?;
        self.builder.complete()?;
        std::mem::take(&mut self.alignments).add_axioms(&mut self.builder)
    }

    pub fn finish(mut self) -> Reading {
        let annotated = std::mem::take(&mut self.builder.annotated);
        let iri = |name| self.builder.ontology.terms.names.get(name).to_owned();
        let aliases = self.builder.aliases.iter().map(|&(own, logical)| (iri(own), iri(logical))).collect();
        let (ontology, diagnostics) = self.builder.finish();
        Reading { ontology, annotated, diagnostics, missing_imports: self.lacks_imports, aliases }
    }
}

pub fn read_file(path: &Path, budget: &Budget) -> Result<Vec<u8>, Failure> {
    let unreadable =
        |error: std::io::Error| Failure::new(0, format!("the file cannot be opened: {error}"), "Check its path.");
    let file = File::open(path).map_err(unreadable)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Failure::new(0, "this is a directory", "Name the files in it."));
    }
    #[cfg(unix)]
    if let Some(bytes) = read_in_parallel(&file, metadata.len(), budget) {
        return Ok(bytes);
    }
    decode::read_all(file, metadata.len(), limits::DOCUMENT_SIZE, budget)
}

/// Most of the time goes into faulting pages in, which all threads can do. `None`, with the file's position unmoved,
/// unless it is a long file that has just this length.
#[cfg(unix)]
fn read_in_parallel(file: &File, length: u64, budget: &Budget) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const PART: usize = 256 << 10;
    if !(2 * PART as u64..=limits::DOCUMENT_SIZE).contains(&length) {
        return None;
    }
    let mut bytes = vec![0; usize::try_from(length).ok()?];
    bytes.par_chunks_mut(PART).enumerate().try_for_each(|(number, part)| {
        budget.check().ok().and_then(|()| file.read_exact_at(part, (number * PART) as u64).ok())
    })?;
    (file.read_at(&mut [0], length).ok()? == 0).then_some(bytes)
}

pub fn file_iri(path: &Path) -> String {
    const UNSAFE: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'?').add(b'%').add(b'[').add(b']');
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), UNSAFE))
}

/// The path that a `file:` IRI names.
pub fn file_path(iri: &str) -> Option<PathBuf> {
    let rest = iri.strip_prefix("file:")?.split('#').next()?;
    let rest = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let rest = if cfg!(windows) { rest.trim_start_matches('/') } else { rest };
    Some(percent_decode_str(rest).decode_utf8_lossy().as_ref().into())
}
