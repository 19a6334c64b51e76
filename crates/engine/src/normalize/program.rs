//! The normal form, indexed by what sets each inclusion off.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::datatypes::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::chains::{self, PathEnds};
use super::clauses::Clauses;
use super::composition::Splits;
use super::ranges::{Scarcity, index_ranges};
use super::roles::Roles;
use super::triggers::Triggers;
use super::{
    Atom, Clause, Datum, Inclusion, Link, NormalForm, Pattern, Restriction, RestrictionKind, Role, Rule, Source, Table,
};

bitflags::bitflags! {
    /// What an atom takes part in, so that the engines skip most tables for most atoms.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Flags: u16 {
        const CLAUSE = 1;
        const UNIVERSAL = 1 << 1;
        const AT_LEAST = 1 << 2;
        const AT_MOST = 1 << 3;
        const VALUE_OR_LOOP = 1 << 4;
        /// The filler of an at-most restriction.
        const COUNTED = 1 << 5;
        const NOMINAL = 1 << 6;
        const DATUM = 1 << 7;
        /// In the body of a rule.
        const MATCHED = 1 << 8;
        const CLASS = 1 << 9;
        const LINKED_CLASS = 1 << 10;
        /// Has a linked class's edge to its individual, and nothing can notice that edge.
        const MEMBERSHIP = 1 << 11;
        /// Implies an atom by itself.
        const UNIT = 1 << 12;
    }
}

pub struct Program {
    flags: Vec<Flags>,
    units: Table<(Atom, Source)>,
    pub clauses: Clauses,
    pub splits: Splits,
    pub restrictions: Vec<Restriction>,
    universals: Table<Restriction>,
    others: Table<u32>,
    /// By the role of an edge: the universal and at-most restrictions on it that hold everywhere.
    ranges: Table<(Atom, Source)>,
    limits: Table<u32>,
    loops: Table<Atom>,
    disjoint_roles: Table<(Role, Source)>,
    pub roles: Roles,

    pub nominals: Vec<Atom>,
    /// The position of each nominal among them, by atom.
    positions: Vec<u32>,
    pub data: FxHashMap<Atom, Datum>,
    /// The nominals of the values that an axiom recognises, or that a rule may. No other data node can have one of them.
    pub literals: FxHashMap<Value, Atom>,
    /// If there are rules, which range over the stated literals: the first axiom that states each.
    pub statements: FxHashMap<Atom, Source>,
    pub scarcity: Scarcity,
    pub rules: Vec<Rule>,
    pub rule_triggers: Triggers,
    pub path_ends: PathEnds,
    pub links: Vec<Link>,
    pub sets: bool,
    pub subclass_role: Option<Role>,
    pub values_are_compared: bool,
}

impl Program {
    pub fn new(mut form: NormalForm, budget: &Budget) -> Result<Self, Stop> {
        let splits = Splits::new(&mut form);
        let roles = Roles::new(&form, budget)?;
        let path_ends = chains::compile(&mut form, &roles, budget)?;
        let roles = if roles.count() == form.role_count as usize { roles } else { Roles::new(&form, budget)? };
        index_ranges(&mut form);
        let scarcity = Scarcity::new(&form);
        if !form.rules.is_empty() {
            form.inclusions.extend(form.named.iter().map(|&(atom, source)| Inclusion::Unit(atom, Atom::NAMED, source)));
        }
        let flags = flags(&form, &path_ends);

        let unit = |inclusion: &Inclusion| match *inclusion {
            Inclusion::Unit(from, to, source) => Some((from.0, (to, source))),
            _ => None,
        };
        let (units, clauses) = rayon::join(
            || Table::collect(form.inclusions.iter().filter_map(unit)),
            || Clauses::new(&form.inclusions, form.clause_atoms, &flags),
        );
        let (mut restrictions, mut others) = (Vec::with_capacity(form.inclusions.len()), Vec::new());
        let (mut universals, mut ranges, mut limits) = (Vec::new(), Vec::new(), Vec::new());
        for inclusion in form.inclusions {
            let Inclusion::Restriction(atom, restriction) = inclusion else { continue };
            let everywhere = atom == Atom::TOP || atom == Atom::DATA;
            let (edges, id) = (roles.subs(restriction.role).iter(), restrictions.len() as u32);
            match restriction.kind {
                RestrictionKind::All if everywhere => {
                    ranges.extend(edges.map(|edge| (edge.0, (restriction.filler, restriction.source))));
                }
                RestrictionKind::All => universals.push((atom.0, restriction)),
                RestrictionKind::AtMost(_) if everywhere => limits.extend(edges.map(|edge| (edge.0, id))),
                _ => others.push((atom.0, id)),
            }
            restrictions.extend((restriction.kind != RestrictionKind::All).then_some(restriction));
        }
        budget.check()?;
        let mut universals = Table::new(&universals);
        universals.sort_each_by_key(|all| all.role);

        let loops = form.loops.iter().flat_map(|&(role, atom)| roles.subs(role).iter().map(move |edge| (edge.0, atom)));
        let disjoint_roles = form.disjoint_roles.iter().flat_map(|&(r, s, source)| {
            let pairs = [(r, s), (s, r), (r.inverse(), s.inverse()), (s.inverse(), r.inverse())];
            let roles = &roles;
            pairs.into_iter().flat_map(move |(r, s)| roles.subs(r).iter().map(move |edge| (edge.0, (s, source))))
        });
        let mut positions = vec![0; form.nominals.last().map_or(0, |last| last.index() + 1)];
        form.nominals.iter().zip(0..).for_each(|(nominal, position)| positions[nominal.index()] = position);
        let computes =
            form.rules.iter().flat_map(|rule| &rule.body).any(|pattern| matches!(pattern, Pattern::BuiltIn(..)));
        let is_recognised = |atom: Atom| flags[atom.index()] != Flags::NOMINAL | Flags::DATUM;
        let stated = form.data.iter().filter_map(|(&atom, datum)| match datum {
            Datum::Value(value) if computes || is_recognised(atom) => Some((value.clone(), atom)),
            _ => None,
        });
        let literals = stated.collect();
        Ok(Self {
            units,
            universals,
            others: Table::new(&others),
            ranges: Table::new(&ranges),
            limits: Table::new(&limits),
            loops: Table::new(&loops.collect::<Vec<_>>()),
            disjoint_roles: Table::new(&disjoint_roles.collect::<Vec<_>>()),
            literals,
            splits,
            statements: form.stated.into_iter().rev().collect(),
            nominals: form.nominals,
            data: form.data,
            scarcity,
            rule_triggers: Triggers::new(&form.rules, !form.is_indexed),
            rules: form.rules,
            links: form.links,
            sets: form.sets,
            subclass_role: form.subclass_role,
            values_are_compared: form.values_are_compared,
            flags,
            clauses,
            restrictions,
            roles,
            positions,
            path_ends,
        })
    }

    pub fn atom_count(&self) -> usize {
        self.flags.len()
    }

    /// Atoms past the program's own are the nominals of computed values.
    #[inline]
    pub fn flags(&self, atom: Atom) -> Flags {
        self.flags.get(atom.index()).copied().unwrap_or(Flags::DATUM)
    }

    /// The position of a nominal in [`Self::nominals`].
    pub fn position(&self, nominal: Atom) -> u32 {
        self.positions[nominal.index()]
    }

    #[inline]
    pub fn units(&self, atom: Atom) -> &[(Atom, Source)] {
        self.units.get(atom.0)
    }

    #[inline]
    pub fn clause(&self, id: u32) -> Clause<'_> {
        self.clauses.get(id)
    }

    /// Sorted by role, and without those that hold everywhere: see [`Self::ranges`].
    #[inline]
    pub fn universals(&self, atom: Atom) -> &[Restriction] {
        self.universals.get(atom.0)
    }

    /// The atom's other restrictions with their numbers, without the at-most ones that hold everywhere.
    #[inline]
    pub fn restrictions(&self, atom: Atom) -> impl Iterator<Item = (u32, &Restriction)> {
        self.others.get(atom.0).iter().map(|&id| (id, &self.restrictions[id as usize]))
    }

    /// What the target of any such edge is.
    #[inline]
    pub fn ranges(&self, edge: Role) -> &[(Atom, Source)] {
        self.ranges.get(edge.0)
    }

    /// The at-most restrictions that count any such edge.
    #[inline]
    pub fn limits(&self, edge: Role) -> impl Iterator<Item = (u32, &Restriction)> {
        self.limits.get(edge.0).iter().map(|&id| (id, &self.restrictions[id as usize]))
    }

    /// What an element with such an edge to itself is.
    pub fn loops(&self, edge: Role) -> &[Atom] {
        self.loops.get(edge.0)
    }

    /// By role: whether nothing but ranges is said of a successor, and nothing counts or compares its edge. A data
    /// role never is plain: its range can leave a successor no value but one that an axiom recognises.
    pub fn plain_roles(&self) -> Vec<bool> {
        let mut plain = vec![true; self.roles.count()];
        let limits = self.restrictions.iter().filter(|limit| matches!(limit.kind, RestrictionKind::AtMost(_)));
        let limited = limits.flat_map(|limit| [limit.role, limit.role.inverse()]);
        let roles: FxHashSet<_> = self.universals.items().iter().map(|all| all.role).chain(limited).collect();
        roles.into_iter().flat_map(|role| self.roles.subs(role)).for_each(|edge| plain[edge.index()] = false);
        for (plain, role) in plain.iter_mut().zip((0..).map(Role)) {
            *plain &= self.disjoint_roles(role).is_empty() && !self.roles.is_data(role);
        }
        plain
    }

    /// Whether any class is unfolded lazily.
    pub fn observes(&self) -> bool {
        self.flags(Atom::OBSERVED).contains(Flags::CLAUSE)
    }

    pub fn is_lazy(&self, class: Atom) -> bool {
        let ways = self.clauses.disjunctions(class);
        self.observes() && ways.iter().any(|&id| self.clause(id).body.contains(&Atom::OBSERVED))
    }

    /// The roles that cannot run beside such an edge.
    pub fn disjoint_roles(&self, edge: Role) -> &[(Role, Source)] {
        self.disjoint_roles.get(edge.0)
    }
}

fn flags(form: &NormalForm, path_ends: &PathEnds) -> Vec<Flags> {
    let mut flags = vec![Flags::empty(); form.atom_count as usize];
    let mut set = |atom: &Atom, flag| flags[atom.index()] |= flag;
    form.classes.iter().for_each(|atom| set(atom, Flags::CLASS));
    form.nominals.iter().for_each(|atom| set(atom, Flags::NOMINAL));
    form.data.keys().for_each(|atom| set(atom, Flags::DATUM));
    form.links.iter().for_each(|link| set(&link.class, Flags::LINKED_CLASS));
    path_ends.keys().for_each(|atom| set(atom, Flags::MATCHED));
    for pattern in form.rules.iter().flat_map(|rule| &rule.body) {
        if let Pattern::Atom(atom, _) = pattern {
            set(atom, Flags::MATCHED);
        }
    }
    for inclusion in &form.inclusions {
        match inclusion {
            Inclusion::Unit(atom, ..) => set(atom, Flags::UNIT),
            Inclusion::Clause(span) => {
                span.read(&form.clause_atoms).body.iter().for_each(|atom| set(atom, Flags::CLAUSE))
            }
            Inclusion::Restriction(atom, restriction) => {
                let local = |flag| if [Atom::TOP, Atom::DATA].contains(atom) { Flags::empty() } else { flag };
                let unnoticed = restriction.role == Role::MEMBER_OF && !form.membership_is_constrained;
                match restriction.kind {
                    RestrictionKind::All => set(atom, local(Flags::UNIVERSAL)),
                    RestrictionKind::AtLeast(_) => set(atom, Flags::AT_LEAST),
                    RestrictionKind::AtMost(_) => {
                        set(atom, local(Flags::AT_MOST));
                        if ![Atom::TOP, Atom::DATA].contains(&restriction.filler) {
                            set(&restriction.filler, Flags::COUNTED);
                        }
                    }
                    RestrictionKind::Value if unnoticed => set(atom, Flags::MEMBERSHIP),
                    RestrictionKind::Value | RestrictionKind::Loop => set(atom, Flags::VALUE_OR_LOOP),
                }
            }
        }
    }
    flags
}
