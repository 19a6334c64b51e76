//! The role hierarchy, closed under transitivity and inverses.

use metaowl_model::budget::{Budget, Stop};

use super::{NormalForm, Role, Table};

/// The bits that the matrix may take, unless its rows would be shorter than a word.
const MATRIX_BITS: usize = 1 << 24;

pub struct Roles {
    /// Sorted, and with the role itself.
    supers: Table<Role>,
    subs: Table<Role>,
    /// A row for each role, with a bit for each super-role modulo `width`. Only if two roles share a bit is there a search.
    matrix: Vec<u64>,
    width: usize,
    is_data: Vec<bool>,
}

impl Roles {
    pub fn new(form: &NormalForm, budget: &Budget) -> Result<Self, Stop> {
        let both_ways = |&(sub, sup): &(Role, Role)| [(sub.0, sup), (sub.inverse().0, sup.inverse())];
        let direct = Table::new(&form.subroles.iter().flat_map(both_ways).collect::<Vec<_>>());
        let count = form.role_count as usize;
        let width = count.min(MATRIX_BITS / count.max(1)).max(64).next_power_of_two();
        let (mut pairs, mut seen_from) = (Vec::new(), vec![u32::MAX; count]);
        let mut matrix = vec![0; count * width / 64];
        for role in 0..form.role_count {
            budget.check()?;
            let (start, mut stack) = (pairs.len(), vec![Role(role)]);
            while let Some(sup) = stack.pop() {
                if std::mem::replace(&mut seen_from[sup.index()], role) != role {
                    pairs.push((role, sup));
                    matrix[(role as usize * width + sup.index() % width) / 64] |= 1 << (sup.0 % 64);
                    stack.extend(direct.get(sup.0));
                }
            }
            pairs[start..].sort_unstable();
        }
        let flipped: Vec<_> = pairs.iter().map(|&(sub, sup)| (sup.0, Role(sub))).collect();
        let is_data = (0..form.role_count).map(|role| form.data_roles.contains(&Role(role))).collect();
        Ok(Self { supers: Table::new(&pairs), subs: Table::new(&flipped), matrix, width, is_data })
    }

    #[inline]
    pub fn is_sub(&self, sub: Role, sup: Role) -> bool {
        self.is_above(sub)(sup)
    }

    #[inline]
    fn is_above(&self, sub: Role) -> impl Fn(Role) -> bool {
        let (words, is_exact) = (self.width / 64, self.count() <= self.width);
        let row = &self.matrix[sub.index() * words..][..words];
        move |sup| {
            row[(sup.index() / 64) & (words - 1)] >> (sup.0 % 64) & 1 == 1
                && (is_exact || self.supers(sub).binary_search(&sup).is_ok())
        }
    }

    /// Visits those of the items, which are sorted by role, whose role the edge has.
    #[inline]
    pub fn for_each_above<T, E>(
        &self,
        edge: Role,
        items: &[T],
        role: impl Fn(&T) -> Role,
        mut visit: impl FnMut(&T) -> Result<(), E>,
    ) -> Result<(), E> {
        let supers = self.supers(edge);
        if items.len() <= 8 * supers.len() {
            let is_above = self.is_above(edge);
            return items.iter().filter(|item| is_above(role(item))).try_for_each(visit);
        }
        supers.iter().try_for_each(|&sup| {
            let from = &items[items.partition_point(|item| role(item) < sup)..];
            from.iter().take_while(|item| role(item) == sup).try_for_each(&mut visit)
        })
    }

    pub fn count(&self) -> usize {
        self.is_data.len()
    }

    pub fn supers(&self, role: Role) -> &[Role] {
        self.supers.get(role.0)
    }

    pub fn subs(&self, role: Role) -> &[Role] {
        self.subs.get(role.0)
    }

    /// The lowest of the roles that are equivalent to this one.
    pub fn representative(&self, role: Role) -> Role {
        self.supers(role).iter().copied().find(|&sup| self.is_sub(sup, role)).unwrap_or(role)
    }

    /// Whether the role leads to data values.
    pub fn is_data(&self, role: Role) -> bool {
        self.is_data[role.index()]
    }
}
