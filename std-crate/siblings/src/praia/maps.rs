//! The methods of a map.

use zuzu_runtime::prelude::*;

use super::values::type_name;
use crate::shared::map::Map;

pub fn expect(value: &Value) -> Result<&Map> {
    value.native().map_or_else(|| fail!("expected a map, not {}", type_name(value)), Ok)
}

fn only<'a>(args: Args<'a>) -> Result<&'a Value> {
    args.exactly().map(|[only]| only)
}

pub fn method(name: &str) -> Option<fn(&Value, Args) -> Result<Value>> {
    Some(match name {
        "has" => |this, args| Ok(expect(this)?.get(only(args)?).is_some().into()),
        "get" => |this, args| {
            let ([key], [default]) = args.with_optional()?;
            Ok(expect(this)?.get(key).or_else(|| default.cloned()).into())
        },
        "delete" => |this, args| Ok(expect(this)?.remove(only(args)?).is_some().into()),
        "merge" => |this, args| Ok(expect(this)?.merged(expect(only(args)?)?).into()),
        "mergeInPlace" => {
            |this, args| expect(this)?.extend(expect(only(args)?)?.entries()).map(Value::from)
        }
        "entries" => |this, _| {
            let entries = expect(this)?.entries().into_iter();
            Ok(Array::from_iter(entries.map(|(key, value)| Array::of([key, value]))).into())
        },
        "clear" => |this, _| expect(this).map(Map::clear).map(Value::from),
        _ => return None,
    })
}
