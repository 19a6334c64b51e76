//! Reading the axioms and expressions of one call into small tables of their own.

use metaowl_model::ontology::{
    Axiom, Class, Diagnostic, Document, EntityKind, OWL, Ontology, Origin, Place, RDFS, Severity, Statement, Terms,
    Transplant,
};
use metaowl_syntax::manchester::{self, Lexicon, SyntaxError, printable};
use metaowl_syntax::read::{self, Input, ReadOptions};
use metaowl_syntax::write::functional;
use rustc_hash::FxHashSet;

use super::{Conclusion, Error, Expression};
use crate::live::{Live, Question, share_blanks};

/// An ontology of one document, and the notes and warnings about it.
pub(super) type Fragment = (Ontology, Vec<Diagnostic>);

#[derive(Clone, Copy)]
pub(super) struct Reader<'a, 'b> {
    pub live: Live<'a, 'b>,
    pub options: &'a ReadOptions,
}

impl Reader<'_, '_> {
    /// An expression of some kind as a class: a property `p` as `p some Thing`, and an individual `a` as `{a}`.
    pub fn question(self, kind: EntityKind, expression: &Expression) -> Result<Question, Error> {
        let (thing, literal) = (format!("<{OWL}Thing>"), format!("<{RDFS}Literal>"));
        let mut ontology = match expression {
            Expression::Manchester(text) => {
                let (before, after) = match kind {
                    EntityKind::ObjectProperty => ("", format!(" some {thing}")),
                    EntityKind::DataProperty => ("", format!(" some {literal}")),
                    EntityKind::Individual => ("{", "}".to_owned()),
                    _ => ("", String::new()),
                };
                let whole = [before, text, &after].concat();
                let parse = |lexicon: &Lexicon<'_>, terms: &mut Terms| {
                    let class = manchester::parse_class(&whole, lexicon, terms).map_err(|error| SyntaxError {
                        offset: error.offset.saturating_sub(before.len()).min(text.len()),
                        ..error
                    })?;
                    Ok(vec![Axiom::SubClassOf(Class::NOTHING, class)])
                };
                let (terms, axioms) = self.manchester(text, false, parse)?;
                Ontology { terms, statements: stated(axioms, 1).collect(), ..titled("query") }
            }
            Expression::Functional(text) => {
                let class = match kind {
                    EntityKind::ObjectProperty => format!("ObjectSomeValuesFrom({text} {thing})"),
                    EntityKind::DataProperty => format!("DataSomeValuesFrom({text} {literal})"),
                    EntityKind::Individual => format!("ObjectOneOf({text})"),
                    _ => text.clone(),
                };
                let input = self.wrap("query", &format!("SubClassOf(<{OWL}Nothing> {class})"));
                self.read(Ontology::default(), input)?.0
            }
        };
        ontology.statements.retain(|statement| statement.origin == Origin::Stated);
        let question = match ontology.statements[..] {
            [Statement { axiom: Axiom::SubClassOf(_, class), .. }] => Some(Question { ontology, class }),
            _ => None,
        };
        let (noun, question) = match kind {
            EntityKind::Class => ("class expression", question),
            EntityKind::Individual => ("individual", question.filter(|question| question.individual().is_some())),
            _ => (
                if kind == EntityKind::DataProperty { "data property" } else { "object property" },
                question.filter(|question| question.property().is_some_and(|property| property.0 == kind)),
            ),
        };
        let (Expression::Manchester(text) | Expression::Functional(text)) = expression;
        question.ok_or_else(|| Error::Question(format!("expected one {noun}, found `{}`", printable(text))))
    }

    pub fn conclusion(self, conclusion: Conclusion) -> Result<Fragment, Error> {
        match conclusion {
            Conclusion::Document(source) => self.read(self.declarations(), source.0),
            Conclusion::Functional(texts) => self.functional(&texts.join("\n"), Self::declarations),
            Conclusion::Manchester(texts) => {
                let mut all = titled("axiom");
                for (text, line) in texts.iter().zip(1..) {
                    let (terms, axioms) =
                        self.manchester(text, false, |lexicon, terms| manchester::parse_axioms(text, lexicon, terms))?;
                    let mut copy = Transplant::new(&terms, &mut all.terms);
                    all.statements.extend(stated(axioms.iter().map(|axiom| copy.axiom(axiom)), line));
                }
                Ok((all, Vec::new()))
            }
        }
    }

    /// The axioms of an edit, with their stated declarations, and an implied one for each entity that may be new.
    pub fn edit(self, axioms: Conclusion, is_added: bool) -> Result<Fragment, Error> {
        match axioms {
            Conclusion::Functional(texts) => self.functional(&share_blanks(&texts.join("\n")), Self::sorts),
            // By way of functional syntax, for the reader's checks and declarations.
            Conclusion::Manchester(texts) => {
                let line = |text: &String| {
                    let (terms, axioms) = self
                        .manchester(text, is_added, |lexicon, terms| manchester::parse_axioms(text, lexicon, terms))?;
                    let ontology = Ontology { terms, ..Ontology::default() };
                    Ok(axioms.iter().map(|axiom| functional(&ontology, axiom)).collect::<Vec<_>>().join(" "))
                };
                self.functional(&texts.iter().map(line).collect::<Result<Vec<_>, Error>>()?.join("\n"), Self::sorts)
            }
            Conclusion::Document(source) => self.in_context(
                self.declarations(),
                match source.0 {
                    // It is read twice, and may be a pipe.
                    Input::Path(path) => match std::fs::read(&path) {
                        Ok(bytes) => Input::Bytes { label: path.display().to_string(), bytes },
                        Err(_) => Input::Path(path),
                    },
                    input => input,
                },
            ),
        }
    }

    /// Functional syntax spells out each name's kind, except in a link.
    fn functional(self, text: &str, context: fn(Self) -> Ontology) -> Result<Fragment, Error> {
        let alone = self.read(Ontology::default(), self.wrap("axioms", text))?;
        let has_link = alone.0.axioms().any(|axiom| matches!(axiom, Axiom::Link(..)));
        if has_link { self.in_context(context(self), self.wrap("axioms", text)) } else { Ok(alone) }
    }

    /// Reads with some declarations. The reader then drops the ones that repeat those, so they are read alone.
    fn in_context(self, context: Ontology, input: Input) -> Result<Fragment, Error> {
        let (mut fragment, diagnostics) = self.read(context, input.clone())?;
        let mut alone = Ontology::default();
        let statements = read::read_conclusion(&mut alone, input, self.options, self.live.budget)?.statements;
        let mut copy = Transplant::new(&alone.terms, &mut fragment.terms);
        let declarations =
            statements.iter().filter(|s| s.origin == Origin::Stated && matches!(s.axiom, Axiom::Declaration(..)));
        fragment
            .statements
            .extend(declarations.map(|statement| Statement { axiom: copy.axiom(&statement.axiom), ..*statement }));
        Ok((fragment, diagnostics))
    }

    fn declarations(self) -> Ontology {
        let theory = self.live.theory;
        let statements = theory.written().iter().filter(|statement| matches!(statement.axiom, Axiom::Declaration(..)));
        Ontology {
            terms: theory.ontology.terms.clone(),
            statements: statements.cloned().collect(),
            ..Ontology::default()
        }
    }

    /// What turns a link round in a file: a name that is only *used* as a class does not.
    fn sorts(self) -> Ontology {
        let mut context = self.declarations();
        let individuals: FxHashSet<_> = context.entities(EntityKind::Individual).collect();
        context.statements.retain(|statement| match statement.axiom {
            Axiom::Declaration(EntityKind::Class, name) => {
                statement.origin == Origin::Stated || individuals.contains(&name)
            }
            _ => true,
        });
        context
    }

    /// A document around some axioms, with the theory's prefixes, on the same lines.
    fn wrap(self, label: &str, axioms: &str) -> Input {
        let is_used =
            |(prefix, _): &(&str, _)| !prefix.contains(['(', ')', '=', ' ']) && axioms.contains(&format!("{prefix}:"));
        let prefixes = self.live.theory.ontology.prefixes().into_iter().filter(is_used);
        let prefixes: String =
            prefixes.map(|(prefix, namespace)| format!("Prefix({prefix}:=<{namespace}>) ")).collect();
        // The declaration says nothing, but keeps a stray name from being taken for the ontology's.
        let text = format!("{prefixes}Ontology(Declaration(Class(<{OWL}Thing>)) {axioms}\n)");
        Input::Bytes { label: label.into(), bytes: text.into() }
    }

    /// Even a lenient reasoner leaves out nothing here: the rest might follow where the whole does not.
    fn read(self, mut ontology: Ontology, input: Input) -> Result<Fragment, Error> {
        let read = read::read_conclusion(&mut ontology, input, self.options, self.live.budget)?;
        if read.diagnostics.iter().any(|diagnostic| diagnostic.severity > Severity::Warning) {
            return Err(Error::rejecting(&ontology, read.diagnostics));
        }
        ontology.statements = read.statements;
        Ok((ontology, read.diagnostics))
    }

    /// With `admits_new`, an unknown IRI is a class, an individual or a property, whichever fits.
    fn manchester(
        self,
        text: &str,
        admits_new: bool,
        parse: impl Fn(&Lexicon<'_>, &mut Terms) -> Result<Vec<Axiom>, SyntaxError>,
    ) -> Result<(Terms, Vec<Axiom>), Error> {
        let attempt = |ontology: &Ontology| {
            let mut terms = ontology.terms.clone();
            parse(&Lexicon::new(ontology), &mut terms).map(|axioms| (terms, axioms))
        };
        let (known, unknown) = self.live.reading(text);
        let with_new = |property| {
            let mut ontology = known.clone();
            for iri in &unknown {
                let name = ontology.terms.names.intern(iri);
                let kinds = [EntityKind::Class, EntityKind::Individual, property];
                ontology.statements.extend(stated(kinds.map(|kind| Axiom::Declaration(kind, name)), 0));
            }
            attempt(&ontology)
        };
        let parsed = if admits_new && !unknown.is_empty() {
            with_new(EntityKind::ObjectProperty).or_else(|error| with_new(EntityKind::DataProperty).map_err(|_| error))
        } else {
            // Only the whole lexicon can say what was probably meant.
            attempt(&known).or_else(|_| attempt(&self.live.theory.ontology))
        };
        parsed.map_err(|error| misread(text, &error))
    }
}

fn titled(label: &str) -> Ontology {
    Ontology { documents: vec![Document { label: label.into(), ..Document::default() }], ..Ontology::default() }
}

fn stated(axioms: impl IntoIterator<Item = Axiom>, line: u32) -> impl Iterator<Item = Statement> {
    axioms.into_iter().map(move |axiom| Statement { axiom, place: Place { document: 0, line }, origin: Origin::Stated })
}

/// The message, the text, and a mark under the place.
fn misread(text: &str, error: &SyntaxError) -> Error {
    let column = printable(&text[..error.offset]).chars().count();
    Error::Question(format!("{}\n  {}\n  {}^", printable(&error.message), printable(text), " ".repeat(column)))
}
