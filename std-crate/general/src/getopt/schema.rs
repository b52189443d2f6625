//! Options that are described by a Dict each.

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::parse::Parsed;

pub struct Entry {
    name: Str,
    short: Str,
    type_name: Str,
    description: Str,
    default: Option<Value>,
    is_required: bool,
    repeats: bool,
}

impl Entry {
    pub fn read(entry: &Value) -> Result<Self> {
        let keys = ["default", "desc", "multiple", "name", "required", "short", "type"];
        let entry = Options::checked("An entry of Getopt.schema", Some(entry), &keys)?;
        let get = |key| entry.get(key).unwrap_or_default();
        let default = entry.entries().into_iter().find(|(key, _)| key.as_str() == "default");
        let entry = Self {
            name: get("name").to_str()?,
            short: get("short").to_str()?,
            type_name: type_name(&get("type"))?,
            description: get("desc").render()?,
            default: default.map(|(_, value)| value),
            is_required: get("required").is_true()?,
            repeats: get("multiple").is_true()?,
        };
        match entry.name.is_empty() {
            true => Err(Thrown::new("An entry of Getopt.schema needs a name")),
            false => Ok(entry),
        }
    }

    /// The same option as `Getopt.parse` takes it.
    pub fn spec(&self) -> Str {
        let bar = if self.short.is_empty() { "" } else { "|" };
        let repeats = if self.repeats { "@" } else { "" };
        self.name.clone() + bar + &self.short + self.argument() + repeats
    }

    fn argument(&self) -> &'static str {
        match self.type_name.to_lower().as_str() {
            "boolean" | "bool" => "",
            "number" | "num" => "=f",
            "integer" | "int" => "=i",
            _ => "=s",
        }
    }

    pub fn usage(&self) -> String {
        let mut line = format!("  --{}", self.name);
        if !self.short.is_empty() {
            line.extend([", -", self.short.as_str()]);
        }
        if !self.argument().is_empty() {
            line.extend([" <", self.type_name.as_str(), ">"]);
        }
        if self.is_required {
            line += " (required)";
        }
        if !self.description.is_empty() {
            line.extend(["  ", self.description.as_str()]);
        }
        line
    }

    /// Supplies the default of an option that was not given, or reports that it is needed.
    pub fn complete(&self, parsed: &mut Parsed) {
        if parsed.options.contains(&self.name) {
            return;
        }
        if let Some(default) = &self.default {
            parsed.options.insert(self.name.clone(), default.clone());
        } else if self.is_required {
            parsed.errors.push(format!("missing required option --{}", self.name));
        }
    }
}

fn type_name(ty: &Value) -> Result<Str> {
    let name = match ty.kind() {
        Kind::Class(class) => class.name().clone(),
        Kind::Function(_) => text!("String"),
        _ => ty.to_str()?,
    };
    Ok(if name.is_empty() { text!("Boolean") } else { name })
}
