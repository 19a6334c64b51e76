//! OWL 2's global restrictions on object properties: chains must be regular, and what is counted must be simple.

use std::collections::{BTreeMap, VecDeque};
use std::hash::Hash;

use metaowl_model::ontology::{
    Axiom, Bound, Characteristic, Class, ClassExpr, Diagnostic, Name, Origin, Role, RuleAtom, Severity,
};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Citation, Stage};

/// `lower` is included in `upper`, or is part of a chain that is, by the statement at `index`.
#[derive(Clone, Copy)]
struct Inclusion {
    lower: Role,
    upper: Role,
    index: usize,
}

#[derive(Default)]
struct RoleBox {
    inclusions: Vec<Inclusion>,
    /// Chains of two or more, transitivity among them: the parts, the property that they imply, and the statement.
    chains: Vec<(Vec<Role>, Role, usize)>,
}

impl RoleBox {
    fn add(&mut self, axiom: &Axiom, index: usize) {
        let mut include = |parts: &[Role], upper: Role| match *parts {
            _ if upper.name == Name::TOP_OBJECT_PROPERTY => {}
            [lower] => self.inclusions.push(Inclusion { lower, upper, index }),
            _ => self.chains.push((parts.to_vec(), upper, index)),
        };
        let mut equate = |left: Role, right: Role| [(left, right), (right, left)].map(|(a, b)| include(&[a], b));
        match *axiom {
            Axiom::EquivalentObjectProperties(ref roles) => {
                roles.windows(2).for_each(|pair| _ = equate(pair[0], pair[1]))
            }
            Axiom::InverseProperties(left, right) => _ = equate(left, right.inverted()),
            Axiom::SubObjectPropertyOf(lower, upper) => include(&[lower], upper),
            Axiom::PropertyChain(ref parts, upper) => include(parts, upper),
            Axiom::Characteristic(Characteristic::Symmetric, role) => include(&[role.inverted()], role),
            Axiom::Characteristic(Characteristic::Transitive, role) => include(&[role, role], role),
            _ => {}
        }
    }
}

/// Why a property is not simple: a statement, and the property below from which that passes it up, if any.
type Causes = FxHashMap<Name, (usize, Option<Name>)>;

/// How a property that is not simple is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// In `min 0`, `min 1`, `max 0` or `exactly 0`. These are `owl:Thing`, `some` and `only not`, and have the same
    /// normal form, so nothing is counted. `max 1` and `exactly 1` do count.
    Quantified,
    Forbidden(&'static str),
}

/// Numbers the strongly connected components.
pub(super) fn components<N: Copy + Ord + Hash>(edges: impl Iterator<Item = (N, N)>) -> FxHashMap<N, usize> {
    let graph: DiGraphMap<N, (), rustc_hash::FxBuildHasher> = DiGraphMap::from_edges(edges);
    let numbered = kosaraju_scc(&graph).into_iter().enumerate();
    numbered.flat_map(|(number, nodes)| nodes.into_iter().map(move |node| (node, number))).collect()
}

impl Stage<'_> {
    pub(super) fn check_roles(&mut self) {
        let mut roles = RoleBox::default();
        // There may be millions of these, and none can break a restriction.
        let is_plain = |axiom: &Axiom| {
            matches!(
                axiom,
                Axiom::Declaration(..) | Axiom::ObjectPropertyAssertion(..) | Axiom::DataPropertyAssertion(..)
            )
        };
        let statements = self.ontology.statements.par_iter().with_min_len(4096);
        let others: Vec<_> = statements.positions(|statement| !is_plain(&statement.axiom)).collect();
        others.iter().for_each(|&index| roles.add(self.axiom(index), index));
        self.check_regularity(&roles);
        let causes = self.find_composites(&roles);
        self.check_simplicity(&causes, &others);
    }

    /// No property may be implied by a chain through itself, however indirectly, but at one end of the chain, or in
    /// `r o r`. There an equivalent property counts as the property.
    fn check_regularity(&mut self, roles: &RoleBox) {
        if roles.chains.is_empty() {
            return;
        }
        let both_ways = |edge: &Inclusion| [(edge.lower, edge.upper), (edge.lower.inverted(), edge.upper.inverted())];
        let equivalents = components(roles.inclusions.iter().flat_map(both_ways));
        let same =
            |a: Role, b: Role| a == b || equivalents.get(&a).is_some_and(|group| equivalents.get(&b) == Some(group));
        let mut strict = Vec::new();
        for &(ref parts, upper, index) in &roles.chains {
            let lower = match parts[..] {
                [first, second] if same(first, upper) && same(second, upper) => &[],
                [first, ref rest @ ..] if same(first, upper) => rest,
                [ref rest @ .., last] if same(last, upper) => rest,
                ref all => all,
            };
            strict.extend(lower.iter().map(|&lower| Inclusion { lower, upper, index }));
        }

        let cycles = components(roles.inclusions.iter().chain(&strict).map(|edge| (edge.lower.name, edge.upper.name)));
        let cycle_of = |edge: &Inclusion| Some(cycles[&edge.lower.name]).filter(|&at| at == cycles[&edge.upper.name]);
        let mut irregular = BTreeMap::<usize, [Vec<usize>; 2]>::new();
        for edge in &strict {
            cycle_of(edge).into_iter().for_each(|cycle| irregular.entry(cycle).or_default()[0].push(edge.index));
        }
        for edge in &roles.inclusions {
            cycle_of(edge)
                .and_then(|cycle| irregular.get_mut(&cycle))
                .into_iter()
                .for_each(|at| at[1].push(edge.index));
        }
        for statements in irregular.into_values() {
            let [chains, inclusions] = statements.map(|mut indices| {
                indices.dedup();
                indices.into_iter().map(|index| self.cite(index)).collect()
            });
            let cause = "these property chains are irregular: a property is implied by a chain that depends on it in \
                         turn, which makes reasoning undecidable";
            let remedy =
                "Remove a chain of the cycle, or state it as a SWRL rule, which holds of named individuals only.";
            self.refuse(cause, remedy, chains, inclusions);
        }
    }

    /// Searches upwards from the chains, so that each property gets a shortest reason.
    fn find_composites(&mut self, roles: &RoleBox) -> Causes {
        let mut above = FxHashMap::<Name, Vec<(Name, usize)>>::default();
        roles
            .inclusions
            .iter()
            .for_each(|edge| above.entry(edge.lower.name).or_default().push((edge.upper.name, edge.index)));
        let chains = roles.chains.iter().map(|(_, upper, index)| (upper.name, *index));
        let sources = chains.chain(above.remove(&Name::TOP_OBJECT_PROPERTY).unwrap_or_default());
        let mut pending: VecDeque<_> = sources.map(|(name, index)| (name, index, None)).collect();
        let mut causes = Causes::default();
        while let Some((name, index, below)) = pending.pop_front() {
            if matches!(name, Name::INSTANCE_OF | Name::SUB_CLASS_OF) {
                let term = format!("metamodel:{}", self.label(name));
                let cause = format!("{term} must stay simple: no chain or transitive property may imply it");
                let remedy = &format!("Let the chain imply a superproperty of {term} instead.");
                let reasons = self.trace(&causes, below, &mut FxHashSet::default());
                self.refuse(cause, remedy, vec![self.cite(index)], reasons);
            } else if let std::collections::hash_map::Entry::Vacant(entry) = causes.entry(name) {
                entry.insert((index, below));
                pending
                    .extend(above.get(&name).into_iter().flatten().map(|&(upper, index)| (upper, index, Some(name))));
            }
        }
        causes
    }

    /// The statements that make a property non-simple, down to the first property that is already `shown`.
    fn trace(&self, causes: &Causes, mut property: Option<Name>, shown: &mut FxHashSet<Name>) -> Vec<Citation> {
        let mut reasons = Vec::new();
        while let Some(&(index, below)) = property.filter(|&name| shown.insert(name)).and_then(|name| causes.get(&name))
        {
            reasons.push(self.cite(index));
            property = below;
        }
        reasons
    }

    fn check_simplicity(&mut self, causes: &Causes, statements: &[usize]) {
        let composite = |role: Role, how: Use| {
            (role.name == Name::TOP_OBJECT_PROPERTY || causes.contains_key(&role.name)).then_some((how, role.name))
        };
        let forbidden = |role: Role, how| composite(role, Use::Forbidden(how));
        // The worst misuse in each class expression. Parts come before what they are part of.
        let terms = &self.ontology.terms;
        let mut misuses: Vec<Option<(Use, Name)>> = Vec::with_capacity(terms.class_count());
        for class in (0..terms.class_count() as u32).map(Class) {
            let within = |part: &Class| misuses[part.0 as usize];
            misuses.push(match terms.class(class) {
                ClassExpr::And(parts) | ClassExpr::Or(parts) => parts.iter().filter_map(within).max(),
                ClassExpr::Not(part) | ClassExpr::Some(_, part) | ClassExpr::All(_, part) => within(part),
                ClassExpr::Count(_, 0, role, part) | ClassExpr::Count(Bound::Min, 1, role, part) => {
                    composite(*role, Use::Quantified).max(within(part))
                }
                ClassExpr::Count(_, _, role, part) => forbidden(*role, "counted").or_else(|| within(part)),
                ClassExpr::HasSelf(role) => forbidden(*role, "in a self restriction"),
                _ => None,
            });
        }

        let within = |class: &Class| misuses[class.0 as usize];
        let (mut faults, mut places) = (BTreeMap::<Name, Vec<Citation>>::new(), Vec::new());
        for &index in statements {
            let misuse = match self.axiom(index) {
                Axiom::SubClassOf(lower, upper) => within(lower).max(within(upper)),
                Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) => {
                    classes.iter().filter_map(within).max()
                }
                Axiom::DisjointUnion(class, parts) => parts.iter().chain([class]).filter_map(within).max(),
                Axiom::HasKey(class, _)
                | Axiom::ObjectPropertyDomain(_, class)
                | Axiom::ObjectPropertyRange(_, class)
                | Axiom::DataPropertyDomain(_, class)
                | Axiom::ClassAssertion(class, _) => within(class),
                Axiom::Rule(rule) => rule
                    .body
                    .iter()
                    .chain(&rule.head)
                    .filter_map(|atom| match atom {
                        RuleAtom::Class(class, _) => within(class),
                        _ => None,
                    })
                    .max(),
                Axiom::DisjointObjectProperties(roles) => {
                    roles.iter().find_map(|&role| forbidden(role, "disjoint with another"))
                }
                Axiom::Characteristic(Characteristic::Functional, role) => forbidden(*role, "functional"),
                Axiom::Characteristic(Characteristic::InverseFunctional, role) => {
                    forbidden(*role, "inverse-functional")
                }
                Axiom::Characteristic(Characteristic::Irreflexive, role) => forbidden(*role, "irreflexive"),
                Axiom::Characteristic(Characteristic::Asymmetric, role) => forbidden(*role, "asymmetric"),
                _ => None,
            };
            match misuse {
                Some((Use::Forbidden(how), property)) => {
                    faults.entry(property).or_default().push((index, format!("{} is {how}", self.label(property))));
                }
                Some((Use::Quantified, property)) => places.push((self.place(index), self.label(property).to_owned())),
                None => {}
            }
        }
        if !places.is_empty() {
            let cause =
                "a count of 0 or 1 on a property that is not simple was read as `some`, `only not` or owl:Thing";
            let note = Diagnostic { severity: Severity::Note, cause: cause.into(), remedy: String::new(), places };
            self.prepared.diagnostics.push(note);
        }

        // Long hierarchies would make the reasons quadratic, so past a point each is given once.
        let mut shown = FxHashSet::default();
        for (property, faults) in faults {
            if shown.len() < 100 {
                shown.clear();
            }
            let cause = format!(
                "{} is used where OWL 2 needs a simple property, one that no chain, transitive property or top property \
                 implies; otherwise reasoning is undecidable",
                self.label(property)
            );
            let remedy = "Put the restriction on a simple subproperty, or remove one of these axioms.";
            let reasons = self.trace(causes, Some(property), &mut shown);
            self.refuse(cause, remedy, faults, reasons);
        }
    }

    /// Says what an axiom of the role box says.
    fn cite(&self, index: usize) -> Citation {
        let name = |role: &Role| format!("{}{}", if role.inverse { "inverse " } else { "" }, self.label(role.name));
        let list = |roles: &[Role], separator| roles.iter().map(name).collect::<Vec<_>>().join(separator);
        let statement = &self.ontology.statements[index];
        let stated = if let Origin::Restates(source) = statement.origin {
            self.axiom(source as usize)
        } else {
            &statement.axiom
        };
        let text = match stated {
            Axiom::SubObjectPropertyOf(lower, upper) => format!("{} is a subproperty of {}", name(lower), name(upper)),
            Axiom::PropertyChain(parts, upper) => format!("the chain {} implies {}", list(parts, " o "), name(upper)),
            Axiom::EquivalentObjectProperties(roles) => format!("{} are equivalent", list(roles, " and ")),
            Axiom::InverseProperties(left, right) => format!("{} is the inverse of {}", name(left), name(right)),
            Axiom::Characteristic(how, role) => format!("{} is {}", name(role), format!("{how:?}").to_lowercase()),
            Axiom::SameIndividual(names) => {
                let roles: Vec<Role> = names.iter().copied().map(Role::named).collect();
                format!(
                    "{} are the same, so they are equivalent (except under --semantics punning)",
                    list(&roles, " and ")
                )
            }
            _ => String::new(),
        };
        (index, text)
    }
}
