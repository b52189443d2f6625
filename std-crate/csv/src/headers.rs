//! The names that a header gives to columns.

use std::collections::{HashMap, HashSet};

use zuzu_runtime::prelude::*;

use super::settings::Settings;

pub fn names(fields: &[Value], settings: &Settings) -> Result<Vec<Str>> {
    let options = &settings.options;
    let (trim, lowercase) = (options.flag("trim_headers")?, options.flag("lowercase_headers")?);
    let renames = options.by_column("rename_headers");
    let name_of = |field: &Value| {
        let name = field.as_str().unwrap_or_default();
        let name = Str::new(if trim { name.trim() } else { name });
        let name = if lowercase { name.to_lower() } else { name };
        renames.named(&name).map_or(name, |new| new.render_plain())
    };
    let names: Vec<Str> = fields.iter().map(name_of).collect();
    if settings.unknown_columns == "error"
        && !settings.columns.is_empty()
        && let Some(unknown) = names.iter().find(|name| !settings.columns.contains(name))
    {
        return Err(Thrown::new(format!("Unknown CSV column '{unknown}'")));
    }
    distinct(names, settings)
}

/// Numbers each repeat of a name, with a number that gives it no other column's name.
pub fn distinct(names: Vec<Str>, settings: &Settings) -> Result<Vec<Str>> {
    if names.len() < 2 {
        return Ok(names);
    }
    let policies = ["suffix", "keep_first", "overwrite", "error"];
    let policy = settings.options.choice("duplicate_headers", &policies)?;
    let mut taken: HashSet<String> = names.iter().map(Str::to_string).collect();
    if taken.len() == names.len() || policy == "overwrite" {
        return Ok(names);
    }
    let mut uses: HashMap<String, usize> = HashMap::new();
    let rename = |name: Str| {
        let count = uses.entry(name.to_string()).and_modify(|count| *count += 1).or_insert(1);
        let infix = match policy {
            _ if *count == 1 => return Ok(name),
            "error" => return Err(Thrown::new(format!("Duplicate CSV header '{name}'"))),
            "keep_first" => "__ignored_",
            _ => "_",
        };
        while !taken.insert(format!("{name}{infix}{count}")) {
            *count += 1;
        }
        Ok(format!("{name}{infix}{count}").into())
    };
    names.into_iter().map(rename).collect()
}
