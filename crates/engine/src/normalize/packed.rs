//! A normal form that is put aside for later questions, in less than half the room.

use super::normal_form::Span;
use super::{Atom, Inclusion, NormalForm, Restriction, RestrictionKind, Role, Source};

/// An inclusion as numbers: its kind, its source, and the rest.
type Fields = [u32; 6];

pub struct Packed {
    /// All but the inclusions.
    pub outline: NormalForm,
    count: usize,
    /// For each inclusion, how its fields differ from the last one's: two bits for each say how many bytes follow.
    bytes: Vec<u8>,
}

impl Packed {
    pub fn new(form: &NormalForm) -> Self {
        let (mut bytes, mut last) = (Vec::with_capacity(12 * form.inclusions.len()), Fields::default());
        for next in form.inclusions.iter().map(fields) {
            let (mut record, mut end, mut widths) = ([0; 26], 2, 0_u16);
            for (position, (new, old)) in next.iter().zip(last).enumerate() {
                let change = new ^ old;
                let code = u16::from(change > 0) + u16::from(change > 0xFF) + u16::from(change > 0xFFFF);
                record[end..end + 4].copy_from_slice(&change.to_le_bytes());
                (end, widths) = (end + width(code), widths | code << (2 * position));
            }
            record[..2].copy_from_slice(&widths.to_le_bytes());
            bytes.extend_from_slice(&record[..end]);
            last = next;
        }
        Self { outline: form.with_inclusions(Vec::new()), count: form.inclusions.len(), bytes }
    }

    pub fn unpack(&self) -> NormalForm {
        let (mut bytes, mut last) = (self.bytes.iter(), Fields::default());
        let mut number =
            |width| bytes.by_ref().take(width).zip(0..).map(|(&b, i)| u32::from(b) << (8 * i)).sum::<u32>();
        let next = |_| {
            let widths = number(2) as u16;
            last.iter_mut()
                .zip(0..)
                .for_each(|(field, position)| *field ^= number(width(widths >> (2 * position) & 3)));
            inclusion(last)
        };
        self.outline.with_inclusions((0..self.count).map(next).collect())
    }
}

fn width(code: u16) -> usize {
    (1 << code) >> 1
}

fn fields(inclusion: &Inclusion) -> Fields {
    match *inclusion {
        Inclusion::Unit(from, to, source) => [0, source.0, from.0, to.0, 0, 0],
        Inclusion::Clause(Span { start, body, head, source }) => [1, source.0, start, body.into(), head.into(), 0],
        Inclusion::Restriction(owner, Restriction { kind, role, filler, source }) => {
            let (kind, count) = match kind {
                RestrictionKind::All => (2, 0),
                RestrictionKind::AtLeast(count) => (3, count),
                RestrictionKind::AtMost(count) => (4, count),
                RestrictionKind::Value => (5, 0),
                RestrictionKind::Loop => (6, 0),
            };
            [kind, source.0, owner.0, filler.0, role.0, count]
        }
    }
}

fn inclusion([kind, source, first, second, third, count]: Fields) -> Inclusion {
    let source = Source(source);
    let kind = match kind {
        0 => return Inclusion::Unit(Atom(first), Atom(second), source),
        1 => return Inclusion::Clause(Span { start: first, body: second as u16, head: third as u16, source }),
        2 => RestrictionKind::All,
        3 => RestrictionKind::AtLeast(count),
        4 => RestrictionKind::AtMost(count),
        5 => RestrictionKind::Value,
        _ => RestrictionKind::Loop,
    };
    Inclusion::Restriction(Atom(first), Restriction { kind, role: Role(third), filler: Atom(second), source })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_inclusion_comes_back_at_every_width() {
        use RestrictionKind::*;
        let (mut form, numbers) = (NormalForm::new(false), [0, 6, 0xFF, 0x100, 0xFFFF, 0x1_0000, 1 << 24, u32::MAX]);
        for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
            form.inclusions.push(Inclusion::Unit(Atom(a), Atom(b), Source(b)));
            form.clause(&[Atom(7), Atom(a)], &[Atom(8), Atom(9), Atom(b)], Source(a));
            for kind in [All, AtLeast(a), AtMost(b), Value, Loop] {
                let restriction = Restriction { kind, role: Role(a), filler: Atom(b), source: Source(a) };
                form.inclusions.push(Inclusion::Restriction(Atom(a ^ b), restriction));
            }
        }
        assert_eq!(format!("{:?}", Packed::new(&form).unpack().inclusions), format!("{:?}", form.inclusions));
    }
}
