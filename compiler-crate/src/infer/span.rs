//! Intervals of whole Numbers, and what arithmetic makes of them.
//!
//! An operation gives `None` unless every result is whole, within ±2⁵³ and not −0. Then `i64`
//! arithmetic and `f64` arithmetic agree exactly.

use crate::ir::Op;

/// Every integer up to this is an `f64`.
const LIMIT: i64 = 1 << 53;

/// Where a bound that keeps moving stops on its way to the limit.
const STOPS: [i64; 7] = [0, 1, 0xFF, 0xFFFF, 0xFFFF_FFFF, 1 << 46, LIMIT];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: i64,
    pub high: i64,
}

impl Span {
    /// The length of anything that fits in 48 bits of address.
    pub const LENGTH: Span = Span { low: 0, high: 1 << 45 };
    /// A position, or −1 for none.
    pub const POSITION: Span = Span { low: -1, ..Span::LENGTH };
    pub const CHARACTER: Span = Span { low: 0, high: char::MAX as i64 };
    pub const SIGN: Span = Span { low: -1, high: 1 };
    pub const BIT: Span = Span { low: 0, high: 1 };
    pub const ZERO: Span = Span { low: 0, high: 0 };
    pub const ALL: Span = Span { low: -LIMIT, high: LIMIT };

    fn new(low: i128, high: i128) -> Option<Span> {
        let exact = |bound: i128| i64::try_from(bound).ok().filter(|it| it.abs_diff(0) <= 1 << 53);
        Some(Span { low: exact(low)?, high: exact(high)? })
    }

    pub fn of(number: f64) -> Option<Span> {
        let whole = number as i64;
        let is_exact = (whole as f64).to_bits() == number.to_bits();
        Span::new(whole.into(), whole.into()).filter(|_| is_exact)
    }

    pub fn join(self, other: Span) -> Span {
        Span { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part from `low` to `high`, if there is any.
    pub fn between(self, low: i64, high: i64) -> Option<Span> {
        Some(Span { low: self.low.max(low), high: self.high.min(high) })
            .filter(|it| it.low <= it.high)
    }

    /// Moves each bound that has gone beyond `earlier` to its next stop.
    pub fn widened(self, earlier: Span) -> Span {
        let stop = |bound: i64| STOPS.into_iter().find(|&stop| stop >= bound).unwrap_or(LIMIT);
        Span {
            low: if self.low < earlier.low { -stop(-self.low) } else { self.low },
            high: if self.high > earlier.high { stop(self.high) } else { self.high },
        }
    }

    /// Whether a count may have stopped here, where an `f64` no longer tells `n + 1` from `n`.
    pub fn reaches_limit(self) -> bool {
        self.low == -LIMIT || self.high == LIMIT
    }

    fn contains(self, whole: i64) -> bool {
        (self.low..=self.high).contains(&whole)
    }

    fn bounds(self) -> [i128; 2] {
        [self.low.into(), self.high.into()]
    }

    fn magnitude(self) -> i64 {
        self.high.max(-self.low)
    }

    /// What a `for` over `[ first ... last ]` visits. No range has more than 2⁵² items.
    pub fn counted(first: Span, last: Option<Span>) -> Option<Span> {
        let [low, high] = first.bounds();
        last.map(|last| first.join(last)).or_else(|| Span::new(low - (1 << 52), high + (1 << 52)))
    }

    pub fn unary(op: Op, a: Span) -> Option<Span> {
        match op {
            Op::ToNum | Op::Floor | Op::Ceil | Op::Round | Op::Trunc => Some(a),
            Op::Negate if !a.contains(0) => Some(Span { low: -a.high, high: -a.low }),
            Op::Abs => Some(Span { low: 0, high: a.magnitude() }),
            Op::BitNot => Span::new((!a.high).into(), (!a.low).into()),
            _ => None,
        }
    }

    /// Each operand is `None` if it may be any Number.
    pub fn binary(op: Op, a: Option<Span>, b: Option<Span>) -> Option<Span> {
        let mask = [a, b].into_iter().flatten().filter(|it| it.low >= 0).map(|it| it.high).min();
        match (op, mask) {
            (Op::NumCompare, _) => return Some(Span::SIGN),
            (Op::BitAnd, Some(high)) => return Some(Span { low: 0, high }),
            _ => {}
        }
        let (a, b) = (a?, b?);
        match op {
            Op::NumAdd => a.plus(b),
            Op::NumSub => a.plus(Span { low: -b.high, high: -b.low }),
            Op::NumMul => a.times(b),
            Op::NumRem if a.low >= 0 && b.low > 0 => Some(Span { low: 0, high: b.high - 1 }),
            Op::BitAnd | Op::BitOr | Op::BitXor => {
                let both = a.join(b);
                let ceiling = i128::from((both.magnitude() as u64 + 1).next_power_of_two());
                Span::new(if both.low < 0 { -ceiling } else { 0 }, ceiling - 1)
            }
            Op::ShiftLeft if b.low >= 0 && b.high <= 53 => {
                a.times(Span { low: 1 << b.low, high: 1 << b.high })
            }
            // At the limit it divides, and 2¹⁰²⁴ is infinite, which leaves −0.
            Op::ShiftRight if b.low >= 0 && (a.low > -LIMIT || b.high < 1024) => {
                let shifted = |bound: i64| bound >> b.low.min(63);
                Some(Span { low: shifted(a.low).min(0), high: shifted(a.high).max(0) })
            }
            _ => None,
        }
    }

    /// `a ÷ b`, rounded in either direction.
    pub fn quotient(a: Span, b: Span) -> Option<Span> {
        (a.low >= 0 && b.low > 0).then(|| Span { low: 0, high: (a.high + b.low - 1) / b.low })
    }

    /// A step of at most one cannot pass the limit, since 2⁵³ + 1 rounds to 2⁵³.
    fn plus(self, other: Span) -> Option<Span> {
        let sum = Span { low: self.low + other.low, high: self.high + other.high };
        if self.magnitude().min(other.magnitude()) <= 1 {
            let [low, high] = [sum.low, sum.high].map(|bound| bound.clamp(-LIMIT, LIMIT));
            return Some(Span { low, high });
        }
        Span::new(sum.low.into(), sum.high.into())
    }

    fn times(self, other: Span) -> Option<Span> {
        if self.contains(0) && other.low < 0 || other.contains(0) && self.low < 0 {
            return None;
        }
        let corners = self.bounds().map(|a| other.bounds().map(|b| a * b));
        let corners = corners.as_flattened();
        Span::new(*corners.iter().min()?, *corners.iter().max()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The runtime's meaning of each operator.
    fn apply(op: Op, a: f64, b: f64) -> f64 {
        match op {
            Op::NumAdd => a + b,
            Op::NumSub => a - b,
            Op::NumMul => a * b,
            Op::NumRem => a % b,
            Op::BitAnd => (a as i64 & b as i64) as f64,
            Op::BitOr => (a as i64 | b as i64) as f64,
            Op::BitXor => (a as i64 ^ b as i64) as f64,
            Op::ShiftLeft => a * b.exp2(),
            _ if a.abs() >= LIMIT as f64 => (a / b.exp2()).floor(),
            _ => (a as i64 >> (b as i64).min(63)) as f64,
        }
    }

    #[test]
    fn a_span_holds_every_result() {
        use Op::*;
        let points =
            [-LIMIT, 1 - LIMIT, -(1 << 27), -3, -1, 0, 1, 2, 53, 1 << 26, LIMIT - 1, LIMIT];
        let spans = points.map(|low| points.map(|high| Span { low, high }));
        let spans = Vec::from_iter(spans.as_flattened().iter().filter(|it| it.low <= it.high));
        let inside = |span: Span| points.into_iter().filter(move |&point| span.contains(point));
        for op in [NumAdd, NumSub, NumMul, NumRem, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight] {
            for (&a, &b) in spans.iter().flat_map(|&a| spans.iter().map(move |&b| (a, b))) {
                let Some(span) = Span::binary(op, Some(a), Some(b)) else { continue };
                for (x, y) in inside(a).flat_map(|x| inside(b).map(move |y| (x, y))) {
                    let result = Span::of(apply(op, x as f64, y as f64));
                    assert!(result.is_some_and(|it| span.contains(it.low)), "{op:?} {x} {y}");
                }
            }
        }
    }
}
