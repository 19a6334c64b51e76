//! Turtle and N-Triples. Each node is spelt once, and runs of triples are laid out in parallel.

use std::io::{self, Write};

use rayon::prelude::*;

use super::graph::{Graph, Node};
use super::mapping::iri;
use super::prefixes::Prefixes;

pub fn write_ntriples(graph: &Graph<'_>, out: &mut dyn Write) -> io::Result<()> {
    write_in_parallel(&graph.triples, out, |triple, text| {
        for (&node, end) in triple.iter().zip([" ", " ", " .\n"]) {
            graph.spelling(node).into_iter().for_each(|part| text.push_str(part));
            text.push_str(end);
        }
    })
}

pub fn write_turtle(graph: &Graph<'_>, prefixes: &Prefixes<'_>, out: &mut dyn Write) -> io::Result<()> {
    let is_plain = |node: &Node<'_>| !matches!(node, Node::Iri(iri!(rdf:type)));
    let spell = |id| match graph.node(id) {
        node @ Node::Iri(iri) if is_plain(node) => prefixes.abbreviate(iri),
        Node::Literal(literal) => literal.spelling(|datatype| prefixes.abbreviate(datatype)),
        _ => graph.spelling(id).concat(),
    };
    let turtle = Turtle { graph, spellings: (0..graph.node_count()).into_par_iter().map(spell).collect() };
    for (prefix, namespace) in prefixes.used() {
        writeln!(out, "@prefix {prefix}: <{namespace}> .")?;
    }
    let mut is_nested = vec![false; turtle.spellings.len()];
    for &[_, _, object] in &graph.triples {
        is_nested[object as usize] = matches!(graph.node(object), Node::Part(_));
    }
    let descriptions = graph.triples.chunk_by(|left, right| left[0] == right[0]);
    let descriptions: Vec<_> = descriptions.filter(|triples| !is_nested[triples[0][0] as usize]).collect();
    write_in_parallel(&descriptions, out, |triples, text| {
        let is_part = matches!(graph.node(triples[0][0]), Node::Part(_));
        text.extend(["\n", if is_part { "[]" } else { &turtle.spellings[triples[0][0] as usize] }]);
        turtle.describe(triples, " ;\n   ", text);
        text.push_str(" .\n");
    })
}

struct Turtle<'a> {
    graph: &'a Graph<'a>,
    spellings: Vec<String>,
}

impl Turtle<'_> {
    /// Writes the predicates and objects of one subject, with its types first.
    fn describe(&self, triples: &[[u32; 3]], separator: &str, text: &mut String) {
        let is_type = |run: &&[[u32; 3]]| matches!(self.graph.node(run[0][1]), Node::Iri(iri!(rdf:type)));
        let runs = triples.chunk_by(|left, right| left[1] == right[1]);
        for (i, run) in runs.clone().filter(is_type).chain(runs.filter(|run| !is_type(run))).enumerate() {
            let predicate = if is_type(&run) { "a" } else { &self.spellings[run[0][1] as usize] };
            text.extend([if i > 0 { separator } else { "" }, " ", predicate]);
            for (j, triple) in run.iter().enumerate() {
                text.push_str(if j > 0 { " , " } else { " " });
                self.object(triple[2], text);
            }
        }
    }

    fn object(&self, node: u32, text: &mut String) {
        if !matches!(self.graph.node(node), Node::Part(_)) {
            return text.push_str(&self.spellings[node as usize]);
        }
        let mut triples = self.about(node);
        if !matches!(self.graph.node(triples[0][1]), Node::Iri(iri!(rdf:first))) {
            text.push('[');
            self.describe(triples, " ;", text);
            return text.push_str(" ]");
        }
        text.push('(');
        while let [[cell, _, first], [_, _, rest]] = *triples
            && matches!(self.graph.node(cell), Node::Part(_))
        {
            text.push(' ');
            self.object(first, text);
            triples = self.about(rest);
        }
        text.push_str(" )");
    }

    fn about(&self, subject: u32) -> &[[u32; 3]] {
        let triples = &self.graph.triples[self.graph.triples.partition_point(|triple| triple[0] < subject)..];
        &triples[..triples.partition_point(|triple| triple[0] == subject)]
    }
}

/// Lays out a few runs of items while the last few are written, so that the whole text is never in memory.
fn write_in_parallel<T: Sync>(
    items: &[T],
    out: &mut dyn Write,
    lay_out: impl Fn(&T, &mut String) + Sync,
) -> io::Result<()> {
    const RUN: usize = 1024;
    let [mut filling, mut filled] = [(); 2].map(|()| vec![String::new(); 4 * rayon::current_num_threads()]);
    let fill = |batch: &[T], texts: &mut [String]| {
        texts.iter_mut().for_each(String::clear);
        batch.par_chunks(RUN).zip(texts).for_each(|(run, text)| run.iter().for_each(|item| lay_out(item, text)));
    };
    for batch in items.chunks(RUN * filling.len()).chain([&[][..]]) {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| fill(batch, &mut filling));
            filled.iter().try_for_each(|text| out.write_all(text.as_bytes()))
        })?;
        std::mem::swap(&mut filling, &mut filled);
    }
    Ok(())
}
