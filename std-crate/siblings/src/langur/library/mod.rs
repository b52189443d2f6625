//! The built-in functions.

mod lists;
mod mapping;
mod numbers;
mod patterns;
mod strings;
mod terminal;

use bigdecimal::RoundingMode;
use unicode_normalization::UnicodeNormalization;
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::calls::{numeric, only, string};
use super::values::{self, characters, show, truthy};
use super::{format, indexing};
use crate::shared::decimal;

library! { lib:
    all = |args| lists::verdict(args, |passes| passes.iter().all(|&it| it)),
    any = |args| lists::verdict(args, |passes| passes.contains(&true)),
    count = lists::count_passing,
    filter = lists::filter,
    group = lists::group,
    groupby = lists::group_with_keys,
    groupbyH = lists::group_into_hash,
    hash = lists::to_hash,
    keys = lists::keys,
    len = |args| indexing::length(only(args)?).map(Value::int),
    less = lists::less,
    more = lists::more,
    nn = lists::first_not_null,
    reverse = lists::reverse,
    rotate = lists::rotate,
    sort = lists::sort,

    fold = mapping::fold,
    map = mapping::map,
    mapX = mapping::map_across,
    zip = mapping::zip,

    abs = |args| decimal::abs(numeric(only(args)?)?),
    atan = |args| numbers::through_float(args, f64::atan),
    bool = |args| only(args).map(|value| truthy(value).into()),
    ceiling = |args| decimal::round(numeric(only(args)?)?, 0, RoundingMode::Ceiling),
    cos = |args| numbers::through_float(args, f64::cos),
    floor = |args| decimal::round(numeric(only(args)?)?, 0, RoundingMode::Floor),
    gcd = |args| numbers::of_integers(args, numbers::gcd),
    lcm = |args| numbers::of_integers(args, numbers::lcm),
    max = |args| numbers::extremes(only(args)?).map(|(_, most)| most),
    mean = numbers::mean,
    mid = numbers::mid,
    min = |args| numbers::extremes(only(args)?).map(|(least, _)| least),
    minmax = |args| numbers::extremes(only(args)?).and_then(|(least, most)| crate::langur::range(&least, &most)),
    number = numbers::to_number,
    random = numbers::random,
    round = |args| numbers::round(args, None),
    series = numbers::series,
    simplify = |args| decimal::trimmed(numeric(only(args)?)?, 0),
    sin = |args| numbers::through_float(args, f64::sin),
    tan = |args| numbers::through_float(args, f64::tan),
    trunc = |args| numbers::round(args, Some(RoundingMode::Down)),

    index = patterns::index,
    indices = |args| patterns::each(args, patterns::whole_span),
    r#match = patterns::first_match,
    matches = |args| patterns::each(args, patterns::whole_text),
    matching = patterns::matching,
    reCompile = |args| values::regex(&super::string(only(args)?)?.into()),
    reEsc = |args| Ok(format::escape_for_regex(&show(only(args)?)?).into()),
    replace = patterns::replace,
    split = patterns::split,
    subindex = |args| patterns::first(args, patterns::group_spans, Array::of([])),
    subindices = |args| patterns::each(args, patterns::group_spans),
    submatch = |args| patterns::first(args, patterns::group_texts, Array::of([])),
    submatchH = |args| patterns::first(args, patterns::group_hash, values::hash(&[])?),
    submatches = |args| patterns::each(args, patterns::group_texts),
    submatchesH = |args| patterns::each(args, patterns::group_hash),

    b2s = strings::from_bytes,
    cp2s = |args| characters(only(args)?).map(Value::from),
    join = strings::join,
    lcase = |args| strings::recased(args, str::to_lowercase),
    ltrim = |args| edited(args, |text| text.trim_start().into()),
    nfc = |args| edited(args, |text| text.nfc().collect()),
    nfd = |args| edited(args, |text| text.nfd().collect()),
    nfkc = |args| edited(args, |text| text.nfkc().collect()),
    nfkd = |args| edited(args, |text| text.nfkd().collect()),
    rtrim = |args| edited(args, |text| text.trim_end().into()),
    s2b = strings::to_bytes,
    s2cp = |args| strings::part(args, Ok),
    s2gc = strings::to_graphemes,
    s2n = strings::to_digits,
    s2s = |args| strings::part(args, |part| characters(&part).map(Value::from)),
    string = strings::to_string,
    tcase = |args| strings::recased(args, strings::title_case),
    tran = strings::transliterate,
    trim = |args| edited(args, |text| text.trim().into()),
    ucase = |args| strings::recased(args, str::to_uppercase),

    exit = terminal::exit,
    read = terminal::read,
    sleep = terminal::sleep,
    ticks = terminal::ticks,
    write = |args| terminal::write(args, "", output::write),
    writeErr = |args| terminal::write(args, "", output::write_error),
    writeln = |args| terminal::write(args, "\n", output::write),
    writelnErr = |args| terminal::write(args, "\n", output::write_error),
}

fn edited(args: Args, edit: fn(&str) -> String) -> Result<Value> {
    Ok(edit(string(only(args)?)?).into())
}
