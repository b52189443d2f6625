//! Random values.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use zuzu_runtime::prelude::*;

/// A recipe for a value, from which equal but separate ones can be made.
#[derive(Clone, Debug)]
pub enum Shape {
    Null,
    Bool(bool),
    Num(f64),
    Text(String),
    Bytes(Vec<u8>),
    Array(Vec<Shape>),
    Bag(Vec<Shape>),
    Set(Vec<Shape>),
    Dict(Vec<(String, Shape)>),
    PairList(Vec<(String, Shape)>),
}

impl Shape {
    pub fn build(&self) -> Value {
        let items = |items: &[Shape]| items.iter().map(Shape::build).collect::<Vec<_>>();
        let entry = |(key, value): &(String, Shape)| (Str::new(key), value.build());
        match self {
            Shape::Null => Value::NULL,
            Shape::Bool(truth) => (*truth).into(),
            Shape::Num(number) => (*number).into(),
            Shape::Text(text) => text.as_str().into(),
            Shape::Bytes(bytes) => Value::bytes(bytes.clone()),
            Shape::Array(shapes) => Array::of(items(shapes)),
            Shape::Bag(shapes) => Bag::of(items(shapes)),
            Shape::Set(shapes) => Set::of(items(shapes)),
            Shape::Dict(entries) => entries.iter().map(entry).collect::<Dict>().into(),
            Shape::PairList(entries) => entries.iter().map(entry).collect::<PairList>().into(),
        }
    }
}

/// Text of every UTF-8 width, on both sides of the length that fits in a value.
pub fn text() -> impl Strategy<Value = String> {
    let alphabet = select(&['a', 'b', 'A', '\0', '\x7F', 'é', '€', '🦝', char::MAX][..]);
    prop_oneof![vec(alphabet.clone(), 0..4), vec(alphabet, 0..24), vec(Just('a'), 0..24)]
        .prop_map(String::from_iter)
}

/// Any Number but NaN, with many small ones so that equal ones meet.
pub fn number() -> impl Strategy<Value = f64> {
    prop_oneof![
        (-4..=4).prop_map(f64::from),
        any::<i32>().prop_map(|eighths| f64::from(eighths) / 8.0),
        any::<i64>().prop_map(|integer| integer as f64),
        any::<f64>(),
        select(vec![-0.0, f64::INFINITY, f64::NEG_INFINITY, 2f64.powi(53), 2f64.powi(63)]),
    ]
}

pub fn shape() -> impl Strategy<Value = Shape> {
    let scalar = prop_oneof![
        Just(Shape::Null),
        any::<bool>().prop_map(Shape::Bool),
        number().prop_map(Shape::Num),
        text().prop_map(Shape::Text),
        vec(0..2_u8, 0..3).prop_map(Shape::Bytes),
    ];
    scalar.prop_recursive(3, 16, 4, |inner| {
        let (items, entries) = (vec(inner.clone(), 0..4), vec((text(), inner), 0..4));
        let entries = entries.boxed();
        prop_oneof![
            items.clone().prop_map(Shape::Array),
            items.clone().prop_map(Shape::Bag),
            items.prop_map(Shape::Set),
            entries.clone().prop_map(Shape::Dict),
            entries.prop_map(Shape::PairList),
        ]
    })
}
