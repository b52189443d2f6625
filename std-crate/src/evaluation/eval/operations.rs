//! Each operation of the IR, as a call of the runtime function that its most general form names.

use zuzu_compiler::ir::{Expr, Op};
use zuzu_runtime::prelude::*;

use super::code::{Code, Frame, Outcome};
use super::fixed::Fixed;

/// The operands that are values, padded with nulls.
type Values = [Value; 4];

/// An operation that has its fixed operands. It is given the rest.
pub type Meaning = Box<dyn Fn(&Values) -> Result<Value>>;

pub struct Operands(pub Vec<Code>);

/// They are released last first.
#[derive(Default)]
pub struct Evaluated(pub Values);

impl Drop for Evaluated {
    fn drop(&mut self) {
        self.0.iter_mut().rev().for_each(|value| *value = Value::NULL);
    }
}

impl Operands {
    pub fn run(&self, frame: &mut Frame) -> Outcome<Evaluated> {
        let mut values = Evaluated::default();
        for (value, code) in values.0.iter_mut().zip(&self.0) {
            *value = code(frame)?;
        }
        Ok(values)
    }
}

/// `|a, b| body` has values as operands, and `() => body` has none. What stands in brackets before
/// either is computed once, from the fixed operands.
macro_rules! op {
    ($([$($fixed:ident = $source:expr),*])? |$($value:ident),*| $body:expr) => {{
        $($(let $fixed = $source;)*)?
        Box::new(move |[$($value,)* ..]| Ok($body.into()))
    }};
    ($([$($fixed:ident = $source:expr),*])? () => $body:expr) => {{
        $($(let $fixed = $source;)*)?
        Box::new(move |_| Ok($body.into()))
    }};
}

#[allow(clippy::useless_conversion, reason = "some results are values already")]
pub fn meaning(op: Op, operands: &[Expr]) -> Meaning {
    let at = Fixed(operands);
    match op {
        Op::ToNum => op!(|a| ops::plus(a)?),
        Op::Negate => op!(|a| ops::negate(a)?),
        Op::Abs => op!(|a| ops::abs(a)?),
        Op::Sqrt => op!(|a| ops::sqrt(a)?),
        Op::Floor => op!(|a| ops::floor(a)?),
        Op::Ceil => op!(|a| ops::ceil(a)?),
        Op::Round => op!(|a| ops::round(a)?),
        Op::Trunc => op!(|a| ops::trunc(a)?),

        Op::NumAdd => op!(|a, b| ops::add(a, b)?),
        Op::NumSub => op!(|a, b| ops::sub(a, b)?),
        Op::NumMul => op!(|a, b| ops::mul(a, b)?),
        Op::NumDiv => op!(|a, b| ops::div(a, b)?),
        Op::NumRem => op!(|a, b| ops::rem(a, b)?),
        Op::NumPow => op!(|a, b| ops::pow(a, b)?),
        Op::Divides => op!(|a, b| ops::divides(a, b)?),
        Op::NotDivides => op!(|a, b| ops::not_divides(a, b)?),

        Op::NumEq => op!(|a, b| ops::eq(a, b)?),
        Op::NumNe => op!(|a, b| ops::ne(a, b)?),
        Op::NumLt => op!(|a, b| ops::lt(a, b)?),
        Op::NumLe => op!(|a, b| ops::le(a, b)?),
        Op::NumGt => op!(|a, b| ops::gt(a, b)?),
        Op::NumGe => op!(|a, b| ops::ge(a, b)?),
        Op::NumCompare => op!(|a, b| ops::compare(a, b)?),

        Op::BitNot => op!(|a| ops::bit_not(a)?),
        Op::BitAnd => op!(|a, b| ops::bit_and(a, b)?),
        Op::BitOr => op!(|a, b| ops::bit_or(a, b)?),
        Op::BitXor => op!(|a, b| ops::bit_xor(a, b)?),
        Op::ShiftLeft => op!(|a, b| ops::shift_left(a, b)?),
        Op::ShiftRight => op!(|a, b| ops::shift_right(a, b)?),

        Op::Concat => op!(|a, b| ops::concat(a, b)?),
        Op::Upper => op!(|a| ops::upper(a)?),
        Op::Lower => op!(|a| ops::lower(a)?),
        Op::Length => op!(|a| ops::length(a)?),
        Op::Count => op!(|a| ops::count(a)?),

        Op::StrEq => op!(|a, b| ops::str_eq(a, b)?),
        Op::StrNe => op!(|a, b| ops::str_ne(a, b)?),
        Op::StrLt => op!(|a, b| ops::str_lt(a, b)?),
        Op::StrLe => op!(|a, b| ops::str_le(a, b)?),
        Op::StrGt => op!(|a, b| ops::str_gt(a, b)?),
        Op::StrGe => op!(|a, b| ops::str_ge(a, b)?),
        Op::StrCompare => op!(|a, b| ops::str_cmp(a, b)?),
        Op::CaselessEq => op!(|a, b| ops::caseless_eq(a, b)?),
        Op::CaselessNe => op!(|a, b| ops::caseless_ne(a, b)?),
        Op::CaselessLt => op!(|a, b| ops::caseless_lt(a, b)?),
        Op::CaselessLe => op!(|a, b| ops::caseless_le(a, b)?),
        Op::CaselessGt => op!(|a, b| ops::caseless_gt(a, b)?),
        Op::CaselessGe => op!(|a, b| ops::caseless_ge(a, b)?),
        Op::CaselessCompare => op!(|a, b| ops::caseless_cmp(a, b)?),

        Op::Match => op!(|a, b| ops::matches(a, b)?),
        Op::IsMatch => op!(|a, b| ops::is_match(a, b)?),
        Op::Replace => op!(|a, b, c| ops::replace(a, b, c)?),

        Op::Same => op!(|a, b| ops::same(a, b)),

        Op::XorValue => op!(|a, b| ops::xor_value(a, b)?),
        Op::XnorValue => op!(|a, b| ops::xnor_value(a, b)?),
        Op::NandValue => op!(|a, b| ops::nand_value(a, b)?),
        Op::NorValue => op!(|a, b| ops::nor_value(a, b)?),

        Op::In => op!(|a, b| ops::is_in(a, b)?),
        Op::NotIn => op!(|a, b| ops::not_in(a, b)?),
        Op::Union => op!(|a, b| ops::union(a, b)?),
        Op::Intersection => op!(|a, b| ops::intersection(a, b)?),
        Op::Difference => op!(|a, b| ops::difference(a, b)?),
        Op::Subset => op!(|a, b| ops::subset(a, b)?),
        Op::Superset => op!(|a, b| ops::superset(a, b)?),
        Op::Equivalent => op!(|a, b| ops::equivalent(a, b)?),
        Op::Default => op!(|a, b| ops::default(a, b)?),

        Op::TypeOf => op!(|a| a.type_name()),
        Op::InstanceOf => op!(|a, b| ops::instance_of(a, b)),
        Op::Does => op!(|a, b| ops::does(a, b)),
        Op::Can => op!(|a, b| ops::can(a, b)?),

        Op::Index => op!(|a, b| a.index(b)?),
        Op::Slice => op!(|a, b, c| a.slice(b, c)?),

        Op::Truth => op!(|a| a.is_true()?),
        Op::Not => op!(|a| !a.is_true()?),
        Op::Both => op!(|a, b| a.is_true()? & b.is_true()?),
        Op::Differ => op!(|a, b| a.is_true()? != b.is_true()?),
        Op::IsNull => op!(|a| a.is_null()),
        Op::HasType => op!([ty = at.ty(0)] | a | ty.includes(a)),
        Op::HasMethod => op!([name = at.name(1)] | a | a.can(name)),

        Op::Render => op!(|a| a.render()?),
        Op::Interpolate => op!(|a, b| a.to_str()?.interpolate(b)?),
        Op::Say => op!(|a| say(&a.to_str()?)),
        Op::Print => op!(|a| print(&a.to_str()?)),
        Op::Warn => op!(|a| warn(&a.to_str()?)),

        Op::Range => op!(|a, b| Array::range(a.to_num()?, b.to_num()?)?),
        Op::JoinArrays => op!(|a, b| Array::joined(a, b)),
        Op::ToSet => op!(|a| Set::from_array(a)),
        Op::ToBag => op!(|a| Bag::from_array(a)),
        Op::NewRegexp => op!([flags = at.word(1)] | a | Regexp::of(&a.to_str()?, &flags)),

        Op::Key => op!(|a, b| a.key(&b.to_str()?)?),
        Op::SetKey => op!(|a, b, c| a.store(b, c.clone())?),
        Op::Field => op!([slot = at.count(1)] | a | a.field(slot).get()),
        Op::SetField => op!([slot = at.count(1)] | a, b | a.field(slot).set(b.clone())),
        Op::HasPart => op!([n = at.count(1)] | a, b | a.has_part(n, &b.to_str()?)?),
        Op::Part => op!([n = at.count(1)] | a, b | a.part(n, &b.to_str()?)?),
        Op::Weaken => op!(|a| a.weak()),
        Op::Reference => op!(|a, b| Function::reference(a.clone(), b.clone())),
        Op::Predeclare => op!([name = at.name(0)] () => Function::predeclared(name.name())),
        Op::Define => op!(|a, b| Function::define(a, b.clone())),
        Op::WithTraits => op!(|a, b| a.with_traits(b)?),

        Op::SetIndex | Op::SetSlice | Op::Append => unreachable!("an edit has a place"),

        Op::ExpectNum => op!([what = at.word(1)] | a | a.expect_num(&what)?),
        Op::ExpectBool => op!([what = at.word(1)] | a | a.expect_bool(&what)?),
        Op::ExpectStr => op!([what = at.word(1)] | a | a.expect_str(&what)?.clone()),
        Op::Expect => op!([ty = at.ty(1), what = at.word(2)] | a | a.expect(ty, &what)?),
        Op::ExpectOrNull => {
            op!([ty = at.ty(1), what = at.word(2)] | a | a.expect_or_null(ty, &what)?)
        }

        Op::Throw => op!(|a| ops::throw::<()>(a.clone())?),
        Op::Die => op!(|a| ops::die::<()>(a)?),
        Op::FailAssertion => op!(() => ops::assertion_failed::<()>()?),

        Op::Spawn => op!(|a| task::spawn(a.clone())),
        Op::LazyTask => op!(|a| task::lazy(a.clone())),
        Op::Await => op!(|a| task::wait(a)?),
        Op::AwaitInTurn => op!(|a| task::wait_in_turn(a)?),

        Op::CompilePath => op!([language = at.definition(1)] | a | path::compile(a, language()?)?),
        Op::StepPath => op! {
            [operator = at.word(2)] |a, b, amount, is_postfix|
                path::step(a, b, &operator, amount.to_num()?, is_postfix.is_true()?)?
        },

        Op::CheckImport => {
            op!([module = at.word(0), needs = at.word(1)] () => program::check_import(&module, &needs)?)
        }
        Op::System => op!(() => program::system()),
        Op::ProgramArguments => op!(() => program::arguments()),
        Op::HasArgument | Op::Argument | Op::RestArguments | Op::Library(_) => {
            unreachable!("only ZuzuScript is evaluated")
        }
    }
}

pub fn edit(place: impl Place, op: Op, [a, b, c, _]: &Values) -> Result<()> {
    match op {
        Op::SetIndex => place.set_index(a, b.clone()),
        Op::SetSlice => place.set_slice(a, b, c),
        Op::Append => place.append(a),
        _ => unreachable!("{op:?} does not edit a place"),
    }
}
