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
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    /// The length of anything that fits in 48 bits of address.
    pub const LENGTH: Interval = Interval { low: 0, high: 1 << 45 };
    /// A position, or −1 for none.
    pub const POSITION: Interval = Interval { low: -1, ..Interval::LENGTH };
    pub const CHARACTER: Interval = Interval { low: 0, high: char::MAX as i64 };
    pub const SIGN: Interval = Interval { low: -1, high: 1 };
    pub const BIT: Interval = Interval { low: 0, high: 1 };
    pub const ZERO: Interval = Interval { low: 0, high: 0 };
    pub const ALL: Interval = Interval { low: -LIMIT, high: LIMIT };

    fn new(low: i128, high: i128) -> Option<Interval> {
        let exact = |bound: i128| i64::try_from(bound).ok().filter(|it| it.abs_diff(0) <= 1 << 53);
        Some(Interval { low: exact(low)?, high: exact(high)? })
    }

    pub fn of(number: f64) -> Option<Interval> {
        let whole = number as i64;
        let is_exact = (whole as f64).to_bits() == number.to_bits();
        Interval::new(whole.into(), whole.into()).filter(|_| is_exact)
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part from `low` to `high`, if there is any.
    pub fn between(self, low: i64, high: i64) -> Option<Interval> {
        Some(Interval { low: self.low.max(low), high: self.high.min(high) })
            .filter(|it| it.low <= it.high)
    }

    /// Moves each bound that has gone beyond `earlier` to its next stop.
    pub fn widened(self, earlier: Interval) -> Interval {
        let stop = |bound: i64| STOPS.into_iter().find(|&stop| stop >= bound).unwrap_or(LIMIT);
        Interval {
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
    pub fn counted(first: Interval, last: Option<Interval>) -> Option<Interval> {
        let [low, high] = first.bounds();
        last.map(|last| first.join(last))
            .or_else(|| Interval::new(low - (1 << 52), high + (1 << 52)))
    }

    pub fn unary(op: Op, a: Interval) -> Option<Interval> {
        match op {
            Op::ToNum | Op::Floor | Op::Ceil | Op::Round | Op::Trunc => Some(a),
            Op::Negate if !a.contains(0) => Some(Interval { low: -a.high, high: -a.low }),
            Op::Abs => Some(Interval { low: 0, high: a.magnitude() }),
            Op::BitNot => Interval::new((!a.high).into(), (!a.low).into()),
            _ => None,
        }
    }

    /// Each operand is `None` if it may be any Number.
    pub fn binary(op: Op, a: Option<Interval>, b: Option<Interval>) -> Option<Interval> {
        let mask = [a, b].into_iter().flatten().filter(|it| it.low >= 0).map(|it| it.high).min();
        match (op, mask) {
            (Op::NumCompare, _) => return Some(Interval::SIGN),
            (Op::BitAnd, Some(high)) => return Some(Interval { low: 0, high }),
            _ => {}
        }
        let (a, b) = (a?, b?);
        match op {
            Op::NumAdd => a.plus(b),
            Op::NumSub => a.plus(Interval { low: -b.high, high: -b.low }),
            Op::NumMul => a.times(b),
            Op::NumRem if a.low >= 0 && b.low > 0 => Some(Interval { low: 0, high: b.high - 1 }),
            Op::BitAnd | Op::BitOr | Op::BitXor => {
                let both = a.join(b);
                let ceiling = i128::from((both.magnitude() as u64 + 1).next_power_of_two());
                Interval::new(if both.low < 0 { -ceiling } else { 0 }, ceiling - 1)
            }
            Op::ShiftLeft if b.low >= 0 && b.high <= 53 => {
                a.times(Interval { low: 1 << b.low, high: 1 << b.high })
            }
            // At the limit it divides, and 2¹⁰²⁴ is infinite, which leaves −0.
            Op::ShiftRight if b.low >= 0 && (a.low > -LIMIT || b.high < 1024) => {
                let shifted = |bound: i64| bound >> b.low.min(63);
                Some(Interval { low: shifted(a.low).min(0), high: shifted(a.high).max(0) })
            }
            _ => None,
        }
    }

    /// The bounds of an `a` for which `a op b` is within `result`.
    pub fn first_operand(op: Op, b: Interval, result: Interval) -> Option<[i64; 2]> {
        match op {
            Op::NumAdd => Some([result.low - b.high, result.high - b.low]),
            Op::NumSub => Some([result.low + b.low, result.high + b.high]),
            Op::NumMul if b.low > 0 && b.low == b.high => {
                Some([result.low, result.high].map(|bound| bound.div_euclid(b.low)))
            }
            _ => None,
        }
    }

    /// `a ÷ b`, rounded in either direction.
    pub fn quotient(a: Interval, b: Interval) -> Option<Interval> {
        (a.low >= 0 && b.low > 0).then(|| Interval { low: 0, high: (a.high + b.low - 1) / b.low })
    }

    /// A step of at most one cannot pass the limit, since 2⁵³ + 1 rounds to 2⁵³.
    fn plus(self, other: Interval) -> Option<Interval> {
        let sum = Interval { low: self.low + other.low, high: self.high + other.high };
        if self.magnitude().min(other.magnitude()) <= 1 {
            let [low, high] = [sum.low, sum.high].map(|bound| bound.clamp(-LIMIT, LIMIT));
            return Some(Interval { low, high });
        }
        Interval::new(sum.low.into(), sum.high.into())
    }

    fn times(self, other: Interval) -> Option<Interval> {
        if self.contains(0) && other.low < 0 || other.contains(0) && self.low < 0 {
            return None;
        }
        let corners = self.bounds().map(|a| other.bounds().map(|b| a * b));
        let corners = corners.as_flattened();
        Interval::new(*corners.iter().min()?, *corners.iter().max()?)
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
    fn an_interval_holds_every_result() {
        use Op::*;
        let points =
            [-LIMIT, 1 - LIMIT, -(1 << 27), -3, -1, 0, 1, 2, 53, 1 << 26, LIMIT - 1, LIMIT];
        let intervals = points.map(|low| points.map(|high| Interval { low, high }));
        let intervals =
            Vec::from_iter(intervals.as_flattened().iter().filter(|it| it.low <= it.high));
        let inside =
            |interval: Interval| points.into_iter().filter(move |&point| interval.contains(point));
        for op in [NumAdd, NumSub, NumMul, NumRem, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight] {
            for (&a, &b) in intervals.iter().flat_map(|&a| intervals.iter().map(move |&b| (a, b))) {
                let Some(interval) = Interval::binary(op, Some(a), Some(b)) else { continue };
                for (x, y) in inside(a).flat_map(|x| inside(b).map(move |y| (x, y))) {
                    let result = Interval::of(apply(op, x as f64, y as f64));
                    assert!(result.is_some_and(|it| interval.contains(it.low)), "{op:?} {x} {y}");
                }
            }
        }
    }
}
