//! Taking a text apart by a `strptime` pattern.
//!
//! `jiff` has this too, but does not say how many digits it read, lets a later field overwrite an
//! earlier one, and takes no zone names and only one form of offset for each directive.

use super::fields::{Field, Fields};
use super::zone::Zone;
use super::{names, seconds};

/// The directives that stand for several, in the POSIX locale.
const COMPOUNDS: [(char, &str); 10] = [
    ('c', "%a %b %e %T %Y"),
    ('D', "%m/%d/%y"),
    ('F', "%Y-%m-%d"),
    ('n', " "),
    ('R', "%H:%M"),
    ('r', "%I:%M:%S %p"),
    ('T', "%H:%M:%S"),
    ('t', " "),
    ('X', "%T"),
    ('x', "%D"),
];

/// The directives of numbers, each with the most digits that it takes.
const NUMBERS: [(char, Field, usize); 21] = [
    ('C', Field::Century, 2),
    ('d', Field::Day, 2),
    ('e', Field::Day, 2),
    ('G', Field::WeekYear, 4),
    ('g', Field::ShortWeekYear, 2),
    ('H', Field::Hour, 2),
    ('I', Field::ClockHour, 2),
    ('j', Field::DayOfYear, 3),
    ('k', Field::Hour, 2),
    ('l', Field::ClockHour, 2),
    ('M', Field::Minute, 2),
    ('m', Field::Month, 2),
    ('S', Field::Second, 2),
    ('s', Field::Epoch, 18),
    ('U', Field::SundayWeek, 2),
    ('u', Field::Weekday, 1),
    ('V', Field::Week, 2),
    ('W', Field::MondayWeek, 2),
    ('w', Field::WeekdayFromSunday, 1),
    ('Y', Field::Year, 4),
    ('y', Field::ShortYear, 2),
];

/// An error says where the text and the pattern part. The values are not judged.
pub fn fields<'a>(pattern: &str, text: &'a str) -> Result<Fields<'a>, String> {
    let mut scanner = Scanner { text, rest: text, fields: Fields::default() };
    scanner.follow(pattern)?;
    match scanner.rest.trim() {
        "" => Ok(scanner.fields),
        rest => Err(format!("'{rest}' is left over")),
    }
}

/// Splits off a leading `%`, its flags and width, and the character that ends it.
pub fn split_directive(pattern: &str) -> (&str, &str) {
    let is_modifier = |next| matches!(next, '-' | '_' | '^' | '#' | ':' | '.' | '0'..='9');
    let mut rest = pattern[1..].trim_start_matches(is_modifier).chars();
    rest.next();
    pattern.split_at(pattern.len() - rest.as_str().len())
}

struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    fields: Fields<'a>,
}

impl<'a> Scanner<'a> {
    fn follow(&mut self, mut pattern: &str) -> Result<(), String> {
        while let Some(next) = pattern.chars().next() {
            let (item, rest) = match next {
                '%' => split_directive(pattern),
                _ => pattern.split_at(next.len_utf8()),
            };
            let before = self.rest;
            pattern = rest;
            let outcome = if next == '%' { self.directive(item)? } else { self.literal(next) };
            outcome.ok_or_else(|| {
                let form = if item.ends_with(['Y', 'G']) { ", a year of four digits," } else { "" };
                match before {
                    "" => format!("expected '{item}'{form} at the end"),
                    _ => format!("expected '{item}'{form} at '{before}'"),
                }
            })?;
        }
        Ok(())
    }

    /// White space stands for any amount of it.
    fn literal(&mut self, wanted: char) -> Option<()> {
        self.rest = match wanted.is_whitespace() {
            true => self.rest.trim_start(),
            false => self.rest.strip_prefix(wanted)?,
        };
        Some(())
    }

    fn take(&mut self, most: usize, is_wanted: impl Fn(&u8) -> bool) -> &'a str {
        let taken;
        let length = self.rest.bytes().take(most).take_while(is_wanted).count();
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// Gives `None` if the text does not have it.
    fn directive(&mut self, directive: &str) -> Result<Option<()>, String> {
        let code = directive[1..].chars().last().unwrap_or_default();
        if let Some((_, pattern)) = COMPOUNDS.iter().find(|(known, _)| *known == code) {
            return self.follow(pattern).map(Some);
        }
        let number = NUMBERS.iter().find(|(known, ..)| *known == code);
        let found = match (code, number) {
            (_, Some(&(_, field, width))) => self.number(field, width, directive),
            ('a' | 'A', _) => self.name(names::weekday).map(|day| (Field::NamedWeekday, day)),
            ('b' | 'B' | 'h', _) => self.name(names::month).map(|month| (Field::Month, month)),
            ('p' | 'P', _) => self.name(half_of_day).map(|half| (Field::HalfOfDay, half)),
            ('f', _) if directive.contains('.') && self.literal('.').is_none() => {
                return Ok(Some(()));
            }
            ('f' | 'N', _) => self.fraction(),
            ('z', _) => self.offset(),
            ('Z' | 'Q', _) => return Ok(self.zone()),
            ('%', _) => return Ok(self.literal('%')),
            _ => return Err(format!("'{directive}' is not a directive")),
        };
        Ok(found.map(|(field, value)| self.fields.numbers.push((field, value))))
    }

    /// Leading zeros may be left out, except from a year, and where nothing else would show which
    /// digits are whose.
    fn number(&mut self, field: Field, width: usize, directive: &str) -> Option<(Field, i64)> {
        self.rest = self.rest.trim_start();
        let read = &self.text[..self.text.len() - self.rest.len()];
        let is_joined = read.ends_with(|last: char| last.is_ascii_digit());
        let is_year = matches!(field, Field::Year | Field::WeekYear);
        let is_negative = (is_year || field == Field::Epoch) && self.literal('-').is_some();
        let is_padded = !directive.contains(['-', '_']) && field != Field::Epoch;
        let digits = self.take(width, u8::is_ascii_digit);
        if is_padded && (is_joined || is_year && !is_negative) && digits.len() < width {
            return None;
        }
        let number: i64 = digits.parse().ok()?;
        Some((field, if is_negative { -number } else { number }))
    }

    /// The longest name that the text goes on with.
    fn name(&mut self, meaning: fn(&str) -> Option<i8>) -> Option<i64> {
        const LONGEST: usize = "september".len();
        let (number, rest) = (1..=LONGEST).rev().find_map(|length| {
            let (word, rest) = self.rest.split_at_checked(length)?;
            Some((meaning(word)?, rest))
        })?;
        self.rest = rest;
        Some(number.into())
    }

    fn fraction(&mut self) -> Option<(Field, i64)> {
        let digits = self.take(usize::MAX, u8::is_ascii_digit);
        (!digits.is_empty()).then(|| (Field::Nanosecond, seconds::nanoseconds(digits)))
    }

    fn offset(&mut self) -> Option<(Field, i64)> {
        let before = self.rest;
        if self.take(1, |sign| matches!(sign, b'+' | b'-')).is_empty() {
            self.take(usize::MAX, u8::is_ascii_alphabetic);
        } else {
            while let [b':', b'0'..=b'9', ..] | [b'0'..=b'9', ..] = self.rest.as_bytes() {
                self.rest = &self.rest[1..];
            }
        }
        let zone = Zone::from_offset(&before[..before.len() - self.rest.len()])?;
        Some((Field::Offset, zone.offset_at(0).into()))
    }

    fn zone(&mut self) -> Option<()> {
        if self.rest.starts_with(['+', '-']) {
            return self.offset().map(|offset| self.fields.numbers.push(offset));
        }
        let name = self.take(usize::MAX, |it| it.is_ascii_alphanumeric() || b"/_+-".contains(it));
        (!name.is_empty()).then(|| self.fields.zone_name = Some(name))
    }
}

fn half_of_day(word: &str) -> Option<i8> {
    (0..).zip(["am", "pm"]).find(|(_, name)| name.eq_ignore_ascii_case(word)).map(|(half, _)| half)
}
