//! Sets of entity kinds, and a table of one for each name.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use metaowl_model::ontology::{EntityKind, Name};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const CLASS: Self = Self::of(EntityKind::Class);
    pub const OBJECT: Self = Self::of(EntityKind::ObjectProperty);
    pub const DATA: Self = Self::of(EntityKind::DataProperty);
    pub const ANNOTATION: Self = Self::of(EntityKind::AnnotationProperty);
    pub const DATATYPE: Self = Self::of(EntityKind::Datatype);
    pub const INDIVIDUAL: Self = Self::of(EntityKind::Individual);
    /// The two kinds of property that have logic.
    pub const LOGICAL: Self = Self(Self::OBJECT.0 | Self::DATA.0);
    pub const PROPERTY: Self = Self(Self::LOGICAL.0 | Self::ANNOTATION.0);

    pub const fn of(kind: EntityKind) -> Self {
        Self(1 << kind as u8)
    }

    /// Whether the two sets meet.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_several(self) -> bool {
        self.0.count_ones() > 1
    }

    /// These kinds, or the others if there are none.
    pub fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct KindTable(Vec<Kinds>);

impl KindTable {
    pub fn get(&self, name: Name) -> Kinds {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = Kinds> {
        self.0.iter().copied()
    }

    /// Returns whether that is news.
    pub fn add(&mut self, name: Name, kinds: Kinds) -> bool {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1024, Kinds::NONE);
        }
        let known = self.0[name.index()];
        self.0[name.index()] |= kinds;
        known | kinds != known
    }
}
