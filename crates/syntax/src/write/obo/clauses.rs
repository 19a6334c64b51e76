//! Which stanza each entity has, and the parts that all clauses share.

use metaowl_model::ontology::{AnnotationValue, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::stanzas::Stanzas;
use crate::obo::{Ids, Section, escape, tags, target};
use crate::write::Export;
use crate::write::graph::XSD_STRING;
use crate::write::losses::Losses;
use crate::write::prefixes::Prefixes;
use crate::write::structural::Element::{self, Declaration, Entity, Literal, Node};
use crate::write::structural::{functional, split_remarks};

pub const TERM: &str = "[Term]";
pub const TYPEDEF: &str = "[Typedef]";

/// The tags of which a stanza may have only one clause, or one run of clauses.
const SINGLE: [&str; 8] = ["name", "def", "comment", "namespace", "intersection_of", "union_of", "domain", "range"];

pub struct Clauses<'a> {
    pub ids: Ids,
    pub stanzas: Stanzas<'a>,
    pub losses: Losses,
    /// Whether the clauses join those of an input.
    pub is_revision: bool,
    /// The kind of each IRI's stanza. That of a pun is the first of class, object property and annotation property.
    pub kinds: FxHashMap<&'a str, &'static str>,
    /// The plain values of the annotations that decide how others are written, by subject and tag.
    pub values: FxHashMap<(&'a str, &'a str), Vec<&'a Element<'a>>>,
    /// The relations whose `relationship` does not mean `some`.
    pub special: FxHashSet<String>,
    /// The properties that tags and qualifiers have stood for.
    pub used: FxHashSet<&'a str>,
    labels: FxHashMap<&'a str, &'a str>,
    /// The heading, id and tag of each clause that may not be repeated.
    taken: FxHashSet<(&'a str, String, &'a str)>,
}

impl<'a> Clauses<'a> {
    pub fn new(
        export: &'a Export<'_>,
        sections: &[Section<'a>],
        dropped: &FxHashSet<u32>,
        elements: &'a [Element<'a>],
        losses: Losses,
    ) -> Self {
        let (stanzas, kinds, values, special, used, labels, taken) = Default::default();
        let (ids, is_revision) = (Ids::of(sections), export.header.obo.is_some());
        let mut clauses = Self { ids, stanzas, losses, is_revision, kinds, values, special, used, labels, taken };
        clauses.learn_entities(export);
        clauses.learn_annotations(elements);
        for section in sections {
            let id = section.id().unwrap_or_default();
            let lines = section.lines().filter(|line| SINGLE.contains(&line.tag) && !dropped.contains(&line.number));
            clauses.taken.extend(lines.map(|line| (section.heading, id.to_string(), line.tag)));
            if section.heading == TYPEDEF && (section.is_metadata() || section.says("is_class_level")) {
                clauses.special.insert(clauses.ids.iri(&id).into());
            }
        }
        clauses
    }

    fn learn_entities(&mut self, export: &'a Export<'_>) {
        use metaowl_model::ontology::EntityKind::{AnnotationProperty, Class, ObjectProperty};
        let (source, names) = (export.source, &export.terms.names);
        let declared = |kind| {
            let own = export.axioms.iter().chain(source.axioms());
            own.filter_map(move |axiom| match *axiom {
                metaowl_model::ontology::Axiom::Declaration(own, name) if own == kind => Some(name),
                _ => None,
            })
        };
        for (kind, tag) in
            [(AnnotationProperty, "AnnotationProperty"), (ObjectProperty, "ObjectProperty"), (Class, "Class")]
        {
            self.kinds
                .extend(declared(kind).filter(|&name| !names.is_reserved(name)).map(|name| (names.get(name), tag)));
        }
        // The last label to be inserted is the first in English.
        for annotation in source.annotations.iter().rev().filter(|annotation| annotation.property == Name::LABEL) {
            if let AnnotationValue::Literal(literal) = annotation.value
                && let literal = source.terms.literal(literal)
                && is_english(literal.language)
            {
                self.labels.insert(names.get(annotation.subject), literal.lexical);
            }
        }
    }

    fn learn_annotations(&mut self, elements: &'a [Element<'a>]) {
        for element in elements {
            let (subject, property, value) = match element {
                Node("AnnotationAssertion" | "Annotation" | "SubAnnotationPropertyOf", children) => {
                    match split_remarks(children).1 {
                        [Entity(_, property), Entity("IRI", subject), value] => (*subject, *property, value),
                        [sub @ Entity(_, subject), Entity("AnnotationProperty", property)] => {
                            (*subject, *property, sub)
                        }
                        [Entity(_, property), value] => ("", *property, value),
                        _ => continue,
                    }
                }
                _ => continue,
            };
            if let Some(tag) = tags::tag(property).filter(|tag| !tags::SCOPES.contains(tag) && *tag != "def") {
                self.values.entry((subject, tag)).or_default().push(value);
            }
        }
        let mut relations: Vec<_> = self.kinds.iter().filter(|kind| *kind.1 != "Class").map(|kind| *kind.0).collect();
        relations.sort_unstable();
        for iri in relations.into_iter().filter(|_| !self.is_revision) {
            if self.texts(iri, "is_class_level").any(|value| value == "true") {
                self.special.insert(iri.to_owned());
            }
            let shorthand = self.texts(iri, "shorthand").next().filter(|id| !id.contains([':', ' ', '\t', '\n']));
            // The short id must not be that of some other entity.
            if let Some((short, id)) = shorthand.zip(self.ids.id(iri))
                && self.ids.expanded(short).is_none()
                && !self.kinds.contains_key(&*self.ids.iri(short))
                && target(short, [&*id].into_iter()) == id
            {
                self.ids.abbreviate(short, &id);
            }
        }
    }

    /// The texts of an entity's annotations that have this tag.
    pub fn texts(&self, iri: &'a str, tag: &'a str) -> impl Iterator<Item = &'a str> {
        self.values.get(&(iri, tag)).into_iter().flatten().filter_map(|value| match **value {
            Literal { lexical, .. } => Some(lexical),
            _ => None,
        })
    }

    /// Turns into clauses what it can, and returns the rest.
    pub fn add_all(&mut self, elements: &'a [Element<'a>]) -> Vec<&'a Element<'a>> {
        let mut rest = Vec::new();
        // Whether the label of a tag's property is needed shows only when all else is written.
        let (labels, others): (Vec<_>, Vec<_>) = elements.iter().partition(|element| standard_label(element).is_some());
        let mut mentioned = FxHashSet::default();
        for element in others {
            let is_written = match element {
                Node(tag, children) => {
                    let (remarks, operands) = split_remarks(children);
                    element.visit_leaves(&mut |leaf| {
                        if let Entity("AnnotationProperty", iri) = leaf {
                            mentioned.insert(*iri);
                        }
                    });
                    match *tag {
                        "Annotation" | "AnnotationAssertion" | "SubAnnotationPropertyOf" => {
                            self.annotation(remarks, operands)
                        }
                        _ => self.axiom(tag, remarks, operands),
                    }
                }
                Declaration(kind @ ("Class" | "ObjectProperty"), iri, remarks) => {
                    self.stanza(kind, iri).and(remarks.is_empty().then_some(()))
                }
                _ => None,
            };
            rest.extend(is_written.is_none().then_some(element));
        }
        // The use of an annotation property declares it.
        rest.retain(|element| {
            !matches!(element, Declaration("AnnotationProperty", iri, remarks) if remarks.is_empty()
                && (mentioned.contains(iri) || self.is_defined(iri)))
        });
        rest.extend(
            labels.into_iter().filter(|label| standard_label(label).is_none_or(|iri| !self.used.contains(iri))),
        );
        rest
    }

    /// Whether an annotation property is a subset, a type of synonym, or a tag's.
    fn is_defined(&self, iri: &'a str) -> bool {
        self.used.contains(iri) || self.definition_of(iri).is_some()
    }

    /// The header tag that defines an annotation property, if one does.
    pub fn definition_of(&self, iri: &'a str) -> Option<&'static str> {
        ["subsetdef", "synonymtypedef"].into_iter().find(|tag| self.values.contains_key(&(iri, *tag)))
    }

    /// The heading and id of an entity's stanza, which is opened, if it can have one.
    pub fn stanza(&mut self, kind: &str, iri: &'a str) -> Option<(&'a str, String)> {
        let (own, id) = (*self.kinds.get(iri)?, self.ids.id(iri)?);
        // A `[Typedef]` is of one kind.
        if own != kind && [kind, own].contains(&"AnnotationProperty") {
            return None;
        }
        let key = (if kind == "Class" { TERM } else { TYPEDEF }, id);
        if !self.stanzas.contains_key(&key) {
            let is_stated = self.is_revision && self.special.contains(iri);
            let metadata = (kind == "AnnotationProperty" && !is_stated).then(|| ("is_metadata_tag", "true".to_owned()));
            let xref = self.ids.expanded(&key.1).filter(|_| key.0 == TYPEDEF && !self.is_revision);
            let xref = xref.filter(|xref| self.texts(iri, "xref").all(|own| own != *xref));
            let xref = xref.map(|xref| ("xref", xref_text(xref, "")));
            self.stanzas.insert(key.clone(), metadata.into_iter().chain(xref).collect());
        }
        Some(key)
    }

    /// Whether the stanza has room for a clause with this tag, which then takes it.
    pub fn take(&mut self, (heading, id): &(&'a str, String), tag: &'a str) -> bool {
        !SINGLE.contains(&tag) || self.taken.insert((heading, id.clone(), tag))
    }

    pub fn add(&mut self, stanza: (&'a str, String), tag: &'a str, value: String) {
        self.stanzas.entry(stanza).or_default().push((tag, value));
    }

    pub fn add_to_header(&mut self, tag: &'a str, value: String) {
        self.add(("", String::new()), tag, value);
    }

    /// The id of a named thing, as a clause has it.
    pub fn id(&self, element: &Element<'_>) -> Option<String> {
        let Entity(_, iri) = element else { return None };
        self.ids.id(iri).map(|id| escape(&id, "{![\""))
    }

    /// The comment that gives the labels of some entities. A relation's is given only if its id is a number.
    pub fn comment(&self, entities: &[&Element<'_>]) -> String {
        let label = |(index, entity): (usize, &&Element<'_>)| {
            let Entity(_, iri) = **entity else { return None };
            let is_opaque = || self.ids.id(iri).is_some_and(|id| id.ends_with(|c: char| c.is_ascii_digit()));
            self.labels.get(iri).filter(|_| index + 1 == entities.len() || is_opaque()).copied()
        };
        let labels: Vec<_> = entities.iter().enumerate().filter_map(label).flat_map(str::split_whitespace).collect();
        if labels.is_empty() { String::new() } else { format!(" ! {}", labels.join(" ")) }
    }

    pub fn lose(&mut self, what: &'static str, element: &Element<'_>) {
        self.losses
            .add(what, || functional(element, &Prefixes::new(metaowl_model::ontology::STANDARD_PREFIXES.into())));
    }

    /// The block of the `logical` qualifiers and the annotations, with the space before it.
    pub fn qualifiers(&mut self, logical: &[(&str, String)], remarks: &[&Element<'a>]) -> String {
        let mut pairs: Vec<_> = logical.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        for remark in remarks {
            let Node(_, children) = remark else { continue };
            let (inner, [Entity(_, property), value]) = split_remarks(children) else { continue };
            let tag = tags::tag(property).filter(|tag| !tags::LOGICAL_QUALIFIERS.contains(tag));
            self.used.extend(tag.map(|_| property));
            let name = tag.map(str::to_owned).or_else(|| self.ids.id(property).filter(|id| id.contains(':')));
            let text = match *value {
                Literal { lexical, .. } => lexical.to_owned(),
                Entity(_, iri) => self.ids.id(iri).unwrap_or_else(|| iri.to_owned()),
                _ => String::new(),
            };
            if !inner.is_empty() || plain(value).is_none() {
                self.lose("more than a string in the annotation of an axiom, so only its text was kept", remark);
            }
            pairs.push((escape(name.as_deref().unwrap_or(property), "={}"), text));
        }
        pairs.sort_unstable();
        let pairs: Vec<_> = pairs.iter().map(|(name, value)| format!("{name}={}", quoted(value))).collect();
        if pairs.is_empty() { String::new() } else { format!(" {{{}}}", pairs.join(", ")) }
    }
}

/// The property of a tag, if this gives it the label that reading would.
fn standard_label<'a>(element: &Element<'a>) -> Option<&'a str> {
    let Node("AnnotationAssertion", operands) = element else { return None };
    let [Entity(_, property), Entity(_, subject), value] = &operands[..] else { return None };
    let label = tags::label(subject)?;
    (tags::tag(property) == Some("name") && plain(value) == Some(label)).then_some(subject)
}

/// The text of a string with no language.
pub fn plain<'a>(value: &Element<'a>) -> Option<&'a str> {
    if let Literal { lexical, datatype: XSD_STRING, .. } = *value { Some(lexical) } else { None }
}

/// Whether a language tag is empty or English.
pub fn is_english(language: &str) -> bool {
    language.is_empty() || language.split('-').next().is_some_and(|main| main.eq_ignore_ascii_case("en"))
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", escape(text, "\""))
}

/// The OWL API escapes every colon but the first.
pub fn xref_text(xref: &str, more: &str) -> String {
    let special = [",:\"{!", more].concat();
    match xref.split_once(':') {
        Some((prefix, local)) => format!("{}:{}", escape(prefix, &special), escape(local, &special)),
        None => escape(xref, &special),
    }
}
