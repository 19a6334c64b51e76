//! Tries a saturated context as a model of itself, with guesses for its disjunctions.

use metaowl_model::budget::Stop;

use super::Step;
use crate::normalize::{Atom, Flags};
use crate::saturation::context::{Arc, Atoms, Context, ContextId, Core, VARIANTS};
use crate::saturation::edge::predecessor_rule;
use crate::saturation::edges::Obstacles;

/// More disjunctions than this are a search, which is the tableau's work.
const MOST_GUESSES: usize = 64;

/// Whether a context is a model of itself, given the replacements of its successors.
pub enum Trial {
    /// It is, if its successors are, and the counters and anchors among the obstacles turn out to be none.
    Holds(Box<[Arc]>, Obstacles),
    /// It may be, with these atoms too.
    Lacks(Atoms),
    /// These successors must be saturated first.
    Wants(Vec<Core>),
    /// Its own guesses or its successors' lead to a clash.
    Clashes,
    Fails,
}

impl Step<'_> {
    /// Each `attempt` prefers other ways of the disjunctions.
    pub fn try_as_model(&mut self, id: ContextId, attempt: usize) -> Result<Trial, Stop> {
        let (known, context) = (self.known, &self.known.contexts[id]);
        if context.unsatisfiable || self.has_identity(&context.label, context.room) {
            return Ok(Trial::Fails);
        }
        let variant = known.contexts.core(id).variant;
        let attempt = attempt + usize::from(variant);
        if variant == 0 && !context.open && context.arcs.iter().all(|arc| known.replacement(arc.to) == arc.to) {
            return Ok(Trial::Holds(context.arcs.clone(), Obstacles::default()));
        }
        self.resume(context);
        if !context.choices.is_empty() {
            return Ok(match context.choices.len() <= MOST_GUESSES {
                true => self.choose(id, attempt)?.map_or(Trial::Fails, Trial::Lacks),
                false => Trial::Fails,
            });
        }
        self.surroundings.detours.clear();
        if variant > 0 {
            self.find_detours(context, variant);
        }
        self.surroundings.reset(context);
        self.surroundings.completing = Some(variant);
        let mut has_gained = self.surroundings.follow(&mut self.label);
        while self.is_fired() && self.surroundings.merge_excess(attempt, &mut self.label) {
            has_gained |= self.surroundings.follow(&mut self.label);
        }
        let (obstacles, (arcs, wanted)) = (std::mem::take(&mut self.surroundings.obstacles), self.surroundings.arcs());
        let awaited = std::mem::take(&mut self.surroundings.awaited);
        Ok(match &self.label.atoms[context.label.len()..] {
            _ if !awaited.is_empty() => Trial::Wants(awaited),
            _ if self.label.has(Atom::BOTTOM) => Trial::Clashes,
            missing @ [_, ..] => Trial::Lacks(missing.into()),
            _ if !wanted.is_empty() => Trial::Wants(wanted),
            _ if has_gained || obstacles.other || !obstacles.excess.is_empty() => Trial::Fails,
            _ => Trial::Holds(arcs, obstacles),
        })
    }

    /// Takes each successor in the first variant, from this one on, that does not clash with those before it.
    fn find_detours(&mut self, context: &Context, usual: u8) {
        for arc in context.arcs.iter().filter(|arc| !self.known.closed.contains(arc.to.index())) {
            let length = self.label.atoms.len();
            for variant in (0..VARIANTS).map(|turn| (usual + VARIANTS - turn) % VARIANTS) {
                let successor = &self.known.contexts[self.surroundings.in_variant(arc.to, variant)];
                predecessor_rule(self.program, arc.role, successor, &mut self.label);
                self.conjunction_rule();
                if !self.label.has(Atom::BOTTOM) {
                    self.surroundings.detours.extend((variant != usual).then_some((arc.to, variant)));
                    break;
                }
                self.label.truncate(length);
                self.fired = length;
            }
        }
        self.resume(context);
    }

    /// One way of each open disjunction, such that the clauses alone give no clash.
    fn choose(&mut self, id: ContextId, attempt: usize) -> Result<Option<Atoms>, Stop> {
        let (program, contexts, mut chosen) = (self.program, &self.known.contexts, Atoms::new());
        let is_hopeless = |way: Atom| {
            program.flags(way) & (Flags::NOMINAL | Flags::DATUM) == Flags::NOMINAL
                || contexts.find(&Core::case(id, way)).is_some_and(|case| contexts[case].unsatisfiable)
        };
        'choices: while let Some(&clause) = self.choices.first().filter(|_| chosen.len() < MOST_GUESSES) {
            let (head, length, choices) = (program.clause(clause).head, self.label.atoms.len(), self.choices.clone());
            for &way in
                head.iter().cycle().skip(attempt % head.len()).take(head.len()).filter(|&&way| !is_hopeless(way))
            {
                self.label.add(way);
                self.close()?;
                if !self.label.has(Atom::BOTTOM) {
                    chosen.push(way);
                    continue 'choices;
                }
                self.label.truncate(length);
                (self.fired, self.choices, self.narrowed) = (length, choices.clone(), None);
            }
            return Ok(None);
        }
        Ok(Some(chosen))
    }
}
