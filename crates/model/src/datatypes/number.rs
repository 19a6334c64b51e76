//! `owl:real` and the types below it, without overflow or rounding.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::steps::{Intervals, Span};
use super::{Exceeded, MANY, ValueSpace, is_digits, total};

/// Arithmetic on longer numerals takes quadratic time.
pub(super) const MAX_DIGITS: usize = 10_000;

/// A rational number. One that fits `Small` is never `Big`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64),
    Big(Arc<BigRational>),
}

/// The real line as four disjoint parts, of which all but the first are dense. Each datatype is a prefix of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stratum {
    Integer,
    Decimal,
    Rational,
    Real,
}

impl Stratum {
    /// The members of this stratum and of those before it that lie in the intervals.
    pub fn with(self, intervals: &Intervals) -> [Intervals; 4] {
        std::array::from_fn(|index| if index <= self as usize { intervals.clone() } else { Intervals::flat(false) })
    }
}

impl Number {
    pub(super) fn parse_integer(text: &str) -> Option<Self> {
        text.parse().ok().map(Self::Small).or_else(|| Self::parse_decimal(text).filter(|_| !text.contains('.')))
    }

    pub(super) fn parse_decimal(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        let magnitude: BigInt = is_digits(&digits).then(|| digits.parse().ok())??;
        let numerator = if text.starts_with('-') { -magnitude } else { magnitude };
        Some(BigRational::new(numerator, BigInt::from(10).pow(fraction.len() as u32)).into())
    }

    pub(super) fn parse_rational(text: &str) -> Option<Self> {
        let (numerator, denominator) = text.split_once('/').filter(|(_, denominator)| is_digits(denominator))?;
        Self::parse_integer(numerator)?.divide(&Self::parse_integer(denominator)?)
    }

    pub(super) fn wide(integer: i128) -> Self {
        integer.try_into().map_or_else(|_| BigRational::from_integer(integer.into()).into(), Self::Small)
    }

    pub(super) fn ratio(&self) -> BigRational {
        match self {
            Self::Small(integer) => BigRational::from_integer((*integer).into()),
            Self::Big(ratio) => (**ratio).clone(),
        }
    }

    pub(super) fn small(&self) -> Option<i64> {
        match self {
            Self::Small(integer) => Some(*integer),
            Self::Big(_) => None,
        }
    }

    /// An integer as a size: none if it is negative, and many if it is huge.
    pub(super) fn to_size(&self) -> u64 {
        match self {
            Self::Small(integer) => u64::try_from(*integer).unwrap_or(0),
            Self::Big(ratio) if ratio.is_negative() => 0,
            Self::Big(ratio) => ratio.numer().to_u64().unwrap_or(MANY),
        }
    }

    pub(super) fn floor(&self) -> Self {
        self.small().map_or_else(|| self.ratio().floor().into(), Self::Small)
    }

    pub(super) fn ceiling(&self) -> Self {
        self.small().map_or_else(|| self.ratio().ceil().into(), Self::Small)
    }

    pub(super) fn negated(&self) -> Self {
        &Self::Small(0) - self
    }

    pub(super) fn magnitude(&self) -> Self {
        self.negated().max(self.clone())
    }

    pub(super) fn divide(&self, divisor: &Self) -> Option<Self> {
        (*divisor != Self::Small(0)).then(|| (self.ratio() / divisor.ratio()).into())
    }

    /// How many digits follow the decimal point, if they end.
    fn decimal_places(&self) -> Option<u32> {
        let Self::Big(ratio) = self else { return Some(0) };
        let twos = ratio.denom().trailing_zeros().unwrap_or(0);
        let (mut rest, mut fives) = (ratio.denom() >> twos, 0);
        while !rest.is_one() {
            let (quotient, remainder) = rest.div_rem(&5.into());
            if !remainder.is_zero() {
                return None;
            }
            (rest, fives) = (quotient, fives + 1);
        }
        Some(fives.max(twos as u32))
    }

    pub(super) fn stratum(&self) -> Stratum {
        match self.decimal_places() {
            Some(0) => Stratum::Integer,
            Some(_) => Stratum::Decimal,
            None => Stratum::Rational,
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self, self.decimal_places()) {
            (Self::Small(integer), _) => write!(out, "{integer}"),
            (Self::Big(ratio), None | Some(0)) => write!(out, "{ratio}"),
            (Self::Big(ratio), Some(places)) => {
                let digits = (ratio.numer().abs() * BigInt::from(10).pow(places) / ratio.denom()).to_string();
                let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
                let (whole, fraction) = digits.split_at(digits.len() - places as usize);
                write!(out, "{}{whole}.{fraction}", if ratio.is_negative() { "-" } else { "" })
            }
        }
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Small(integer)
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        let small = ratio.numer().to_i64().filter(|_| ratio.is_integer());
        small.map_or_else(|| Self::Big(Arc::new(ratio)), Self::Small)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(left), Self::Small(right)) => left.cmp(right),
            (Self::Small(left), Self::Big(right)) => (right.denom() * left).cmp(right.numer()),
            (Self::Big(_), Self::Small(_)) => other.cmp(self).reverse(),
            (Self::Big(left), Self::Big(right)) => (left.numer() * right.denom()).cmp(&(right.numer() * left.denom())),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident $checked:ident,)*) => {$(
        impl $operator for &Number {
            type Output = Number;

            fn $method(self, other: Self) -> Number {
                let small = self.small().zip(other.small()).and_then(|(left, right)| left.$checked(right));
                small.map_or_else(|| self.ratio().$method(other.ratio()).into(), Number::Small)
            }
        }
    )*};
}

arithmetic! {
    Add add checked_add,
    Sub sub checked_sub,
    Mul mul checked_mul,
}

/// The intervals of one stratum may hold numbers of another. Those do not count.
impl ValueSpace for Number {
    type Set = [Intervals; 4];

    fn is_in(&self, set: &Self::Set) -> bool {
        *set[self.stratum() as usize].at(self)
    }

    fn size(set: &Self::Set) -> Result<u64, Exceeded> {
        if set[1..].iter().flat_map(Intervals::spans).any(|span| span.is_wide()) {
            return Ok(MANY);
        }
        Ok(total(set[0].spans().map(|span| span.integer_count()).chain(isolated_fractions(set).map(|_| 1))))
    }

    fn members(set: &Self::Set) -> impl Iterator<Item = Self> {
        let wide = set[Stratum::Decimal as usize].spans().filter(Span::is_wide);
        let dense = wide.flat_map(|span| some_decimals(&span));
        set[0].spans().flat_map(|span| span.integers()).chain(isolated_fractions(set)).chain(dense)
    }
}

/// Hundreds of decimals, but no integers, from strictly inside a wide span.
fn some_decimals(span: &Span) -> impl Iterator<Item = Number> + use<> {
    let [low, high] = [&span.low, &span.high].map(|cut| cut.as_ref().map(|cut| cut.at.clone()));
    let low = low.unwrap_or_else(|| high.as_ref().map_or(0.into(), |high| high - &1.into()));
    let (width, mut scale) = (high.map_or(1.into(), |high| &high - &low), Number::from(1_000));
    while &width * &scale < 1_000.into() {
        scale = &scale * &10.into();
    }
    let start = (&low * &scale).floor();
    let decimals = (1..1_000).filter_map(move |step: i64| (&start + &step.into()).divide(&scale));
    decimals.filter(|number| number.stratum() == Stratum::Decimal)
}

fn isolated_fractions(set: &[Intervals; 4]) -> impl Iterator<Item = Number> {
    [Stratum::Decimal, Stratum::Rational].into_iter().flat_map(|stratum| {
        set[stratum as usize].spans().filter_map(|span| span.point()).filter(move |point| point.stratum() == stratum)
    })
}
