//! Each data format gives back what it was given to write, for seeded random data.

#![cfg(feature = "engine")]

use fastrand::Rng;
use zuzu_runtime::prelude::*;
use zuzu_std::{data_cbor, data_csv, data_ini, data_json, data_toml, data_xml, data_yaml};

const CASES: u64 = 1500;

/// What means something in one format or another.
const PIECES: &[&str] = &[
    "a",
    "key",
    "C:",
    "é",
    "😀",
    " ",
    "  ",
    "\t",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
    "\0",
    "\u{1}",
    "\u{1B}",
    "\u{7F}",
    "\u{85}",
    "\u{A0}",
    "\u{2028}",
    "\u{2029}",
    "\u{FEFF}",
    "\u{FFFE}",
    "\u{FFFF}",
    "\"",
    "'",
    "\\",
    "\\n",
    "#",
    ";",
    ",",
    ":",
    ": ",
    "=",
    "-",
    "- ",
    "---",
    "...",
    "?",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "&",
    "&amp;",
    "]]>",
    "*",
    "!",
    "|",
    "%",
    "@",
    "`",
    "~",
    ".",
    "0",
    "1",
    "012",
    "1e3",
    "0x1F",
    "1_0",
    ".inf",
    "null",
    "true",
    "no",
    "<<",
    "12:30",
    "2001-02-03",
];

fn text(random: &mut Rng) -> String {
    let count = if random.u8(..40) == 0 { 150 } else { random.usize(..5) };
    (0..count).map(|_| *random.choice(PIECES).unwrap()).collect()
}

/// None is written as a long integer, which would come back as its digits.
fn number(random: &mut Rng) -> f64 {
    match random.u8(..4) {
        0 => random.i8(..).into(),
        1 => (random.i64(..) >> random.u8(10..64)) as f64,
        2 => f64::from(random.i32(..)) / 1000.0,
        _ => Some(f64::from_bits(random.u64(..)))
            .filter(|it| it.is_finite() && !(9e15..2e19).contains(&it.abs()))
            .unwrap_or(0.5),
    }
}

fn scalar(random: &mut Rng) -> Value {
    match random.u8(..5) {
        0 => random.bool().into(),
        1 => number(random).into(),
        _ => text(random).into(),
    }
}

fn array(random: &mut Rng, mut item: impl FnMut(&mut Rng) -> Value) -> Value {
    (0..random.usize(..4)).map(|_| item(random)).collect::<Array>().into()
}

fn dict(random: &mut Rng, mut item: impl FnMut(&mut Rng) -> Value) -> Value {
    (0..random.usize(..4)).map(|_| (text(random), item(random))).collect::<Dict>().into()
}

/// Nested data, whose leaves are scalars or the `extra` ones that a format has.
fn data(random: &mut Rng, depth: u8, extra: &[Value]) -> Value {
    match random.u8(..if depth == 0 { 3 } else { 7 }) {
        0 if !extra.is_empty() => random.choice(extra).unwrap().clone(),
        0..3 => scalar(random),
        3 | 4 => array(random, |random| data(random, depth - 1, extra)),
        _ => dict(random, |random| data(random, depth - 1, extra)),
    }
}

fn call(object: &Value, method: &str, args: &[&Value]) -> Value {
    object.call_named(method, Args::new(args)).unwrap()
}

fn cases() -> impl Iterator<Item = Rng> {
    (0..CASES).map(Rng::with_seed)
}

fn codec(class: &'static Definition, random: &mut Rng) -> Value {
    class.invoke(&[&Dict::from_iter([("pretty", random.bool())]).into()]).unwrap()
}

#[track_caller]
fn assert_returns(codec: &Value, value: &Value) {
    let written = call(codec, "encode", &[value]);
    let read = codec.call_named("decode", Args::new(&[&written]));
    assert_eq!(read.as_ref().ok(), Some(value), "{written:?} gave {read:?}");
}

#[test]
fn json() {
    for mut random in cases() {
        assert_returns(
            &codec(data_json::JSON::CLASS, &mut random),
            &data(&mut random, 3, &[Value::NULL]),
        );
    }
}

#[test]
fn yaml() {
    let extra = [Value::NULL, f64::INFINITY.into(), f64::NEG_INFINITY.into()];
    for mut random in cases() {
        assert_returns(&codec(data_yaml::YAML::CLASS, &mut random), &data(&mut random, 3, &extra));
    }
}

#[test]
fn toml() {
    let extra = [f64::INFINITY.into(), f64::NEG_INFINITY.into()];
    for mut random in cases() {
        let table = dict(&mut random, |random| data(random, 3, &extra));
        assert_returns(&codec(data_toml::TOML::CLASS, &mut random), &table);
    }
}

#[test]
fn cbor() {
    let set = Set::of([1.0.into(), "a".into()]);
    let extra = [Value::NULL, f64::INFINITY.into(), Value::bytes([0, 0xFF]), set];
    for mut random in cases() {
        assert_returns(&data_cbor::CBOR::CLASS.invoke(&[]).unwrap(), &data(&mut random, 3, &extra));
    }
}

fn ini_value(random: &mut Rng, depth: u8) -> Value {
    if depth > 0 && random.u8(..4) == 0 {
        array(random, |random| ini_value(random, depth - 1))
    } else {
        scalar(random)
    }
}

#[test]
fn ini_gives_back_all_but_the_names_that_it_refuses() {
    let mut refused = 0;
    for mut random in cases() {
        let codec = codec(data_ini::INI::CLASS, &mut random);
        let mut entry = || Dict::from_iter([(text(&mut random), ini_value(&mut random, 2))]);
        let (section, named) = (entry(), Dict::from_iter([("k", entry().entries().remove(0).1)]));
        let sections =
            Dict::from_iter([(text(&mut random), named), (String::new(), section)]).into();
        match codec.call_named("encode", Args::new(&[&sections])) {
            Ok(_) => assert_returns(&codec, &sections),
            Err(error) => refused += usize::from(error.to_string().contains(" name ")),
        }
    }
    assert!((1..CASES as usize * 9 / 10).contains(&refused), "{refused}");
}

#[test]
fn csv() {
    for mut random in cases() {
        let options = Dict::from_iter([
            ("sep_char", Value::from(random.choice([",", ";", "\t"]).unwrap())),
            ("eol", random.choice(["\n", "\r\n"]).unwrap().into()),
            ("escape_char", random.choice(["\"", "\\"]).unwrap().into()),
            ("comment_char", random.choice(["", "#"]).unwrap().into()),
            ("allow_whitespace", random.bool().into()),
            ("skip_empty_rows", random.bool().into()),
            ("always_quote", (random.u8(..5) == 0).into()),
        ]);
        let width = random.usize(1..4);
        let rows =
            array(&mut random, |random| Array::from_iter((0..width).map(|_| text(random))).into());
        assert_returns(&data_csv::CSV::CLASS.invoke(&[&options.into()]).unwrap(), &rows);
    }
}

#[test]
fn csv_with_headers_and_no_other_option() {
    let csv = data_csv::CSV::CLASS.invoke(&[&Dict::from_iter([("headers", true)]).into()]).unwrap();
    for mut random in cases() {
        let names = Vec::from_iter((0..random.usize(1..4)).map(|_| text(&mut random) + "n"));
        let row = |random: &mut Rng| {
            Dict::from_iter(names.iter().map(|name| (&**name, text(random)))).into()
        };
        assert_returns(&csv, &array(&mut random, row));
    }
}

/// Gives `element` attributes and children, and says what it has as [`contents`] does.
fn fill(element: &Value, random: &mut Rng, depth: u8) -> Value {
    let (document, attribute) = (call(element, "ownerDocument", &[]), text(random).into());
    call(element, "setAttribute", &[&"k".into(), &attribute]);
    let mut parts = vec![attribute];
    for _ in 0..random.u8(..=depth) {
        let child =
            call(&document, "createElement", &[&random.choice(["b", "é.1"]).unwrap().into()]);
        let tail = Value::from(text(random) + "t");
        call(element, "appendChild", &[&child]);
        call(element, "appendChild", &[&call(&document, "createTextNode", &[&tail])]);
        parts.extend([fill(&child, random, depth - 1), tail]);
    }
    Array::of(parts)
}

fn contents(node: &Value) -> Value {
    if call(node, "nodeKind", &[]) == "text".into() {
        return call(node, "data", &[]);
    }
    let children = call(node, "childNodes", &[]).members().unwrap();
    let attribute = call(node, "getAttribute", &[&"k".into()]);
    Array::from_iter([attribute].into_iter().chain(children.iter().map(contents))).into()
}

#[test]
fn xml() {
    let parse = |text: &Value| call(&data_xml::XML::CLASS.value(), "parse", &[text]);
    for mut random in cases() {
        let document =
            parse(&"<?xml version='1.0'?><!--a--><!DOCTYPE r><?p q?><r/><!--b-->".into());
        let expected = fill(&call(&document, "documentElement", &[]), &mut random, 3);
        let written = call(&document, "toXML", &[&random.bool().into()]);
        let read = parse(&written);
        assert_eq!(contents(&call(&read, "documentElement", &[])), expected, "{written:?}");
        assert_eq!(call(&read, "toXML", &[]), written);
    }
}
