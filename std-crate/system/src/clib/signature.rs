//! The types that a script declares, and the checking of arguments against them.

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::foreign::{Argument, Returns};
use super::integer;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Null,
    Bool,
    Signed,
    Unsigned,
    Float,
    Binary,
}

pub struct Descriptor {
    ty: Type,
    is_nullable: bool,
    ends_with_nul: bool,
    length: Option<f64>,
    /// The argument that has the length.
    length_argument: Option<f64>,
    /// The function that frees what was returned.
    pub free: Option<String>,
}

const DETAILS: &[&str] =
    &["bits", "free", "length", "length_arg", "nullable", "signed", "terminated_by", "type"];

pub struct Signature {
    pub parameters: Vec<Descriptor>,
    pub result: Descriptor,
}

impl Descriptor {
    fn new(place: &str, declared: &Value) -> Result<Self> {
        let refusal = |complaint: String| Thrown::new(format!("{place} {complaint}"));
        let details = Options::new(Some(declared));
        details.expect(&format!("The {place} descriptor"), DETAILS)?;
        let name = declared.as_str().map(Str::from).or(details.text("type")?).ok_or_else(|| {
            refusal(format!(
                "descriptor must be String or Dict with a type, got {}",
                declared.type_name()
            ))
        })?;
        let ty = match name.as_str() {
            "null" => Type::Null,
            "bool" => Type::Bool,
            "binary" => Type::Binary,
            "int" | "float" if details.number("bits")?.is_some_and(|bits| bits != 64.0) => {
                return Err(refusal(format!("{name} descriptor only supports bits=64")));
            }
            "int" if details.flag("signed", true)? => Type::Signed,
            "int" => Type::Unsigned,
            "float" => Type::Float,
            _ => return Err(refusal(format!("descriptor has unsupported type '{name}'"))),
        };
        Ok(Self {
            ty,
            is_nullable: details.flag("nullable", false)?,
            ends_with_nul: details.text("terminated_by")?.is_some_and(|end| end.as_str() == "nul"),
            length: details.number("length")?,
            length_argument: details.number("length_arg")?,
            free: details.text("free")?.map(|name| name.to_string()),
        })
    }

    fn argument(&self, value: &Value) -> Result<Argument, String> {
        let expected = match (self.ty, value.kind()) {
            (Type::Bool, Kind::Bool(truth)) => return Ok(Argument::Bool(truth.into())),
            (Type::Unsigned, Kind::Num(..0.0)) => {
                return Err("must be non-negative for unsigned int".into());
            }
            (Type::Signed, Kind::Num(_) | Kind::Str(_)) => {
                return integer::from_value(value).map(Argument::Signed);
            }
            (Type::Unsigned, Kind::Num(_) | Kind::Str(_)) => {
                return integer::from_value(value).map(Argument::Unsigned);
            }
            (Type::Float, Kind::Num(number)) => return Ok(Argument::Float(number)),
            (Type::Binary, Kind::Bytes(bytes)) => {
                return Ok(Argument::Buffer(Some(bytes.to_vec())));
            }
            (Type::Binary, Kind::Null) if self.is_nullable => return Ok(Argument::Buffer(None)),
            (Type::Null, Kind::Null) => return Ok(Argument::Buffer(None)),
            (Type::Null, _) => "Null",
            (Type::Bool, _) => "Boolean",
            (Type::Binary, _) => "BinaryString",
            (Type::Signed | Type::Unsigned | Type::Float, _) => "Number",
        };
        Err(format!("must be {expected}, got {}", value.type_name()))
    }
}

impl Signature {
    pub fn new(parameters: &Value, result: &Value) -> Result<Self> {
        let declared =
            parameters.members().ok_or_else(|| Thrown::new("params descriptor must be Array"))?;
        let parameter =
            |(index, declared)| Descriptor::new(&format!("parameter {index}"), declared);
        let parameters = declared.iter().enumerate().map(parameter).collect::<Result<_>>()?;
        Ok(Self { parameters, result: Descriptor::new("return", result)? })
    }

    /// What to pass for these values, and how to read the result.
    pub fn apply(&self, values: &[&Value]) -> Result<(Vec<Argument>, Returns<'_>), String> {
        let mut arguments = Vec::new();
        for (index, (parameter, value)) in self.parameters.iter().zip(values).enumerate() {
            arguments
                .push(parameter.argument(value).map_err(|it| format!("argument {index} {it}"))?);
        }
        let returns = match self.result.ty {
            Type::Null => Returns::Nothing,
            Type::Bool => Returns::Bool,
            Type::Signed => Returns::Signed,
            Type::Unsigned => Returns::Unsigned,
            Type::Float => Returns::Float,
            Type::Binary => {
                Returns::Buffer { length: self.length(values)?, free: self.result.free.as_deref() }
            }
        };
        Ok((arguments, returns))
    }

    fn length(&self, values: &[&Value]) -> Result<Option<usize>, String> {
        let length = match (self.result.length, self.result.length_argument) {
            (Some(length), _) => length,
            (None, Some(index)) => match values.get(index as usize).map(|value| value.kind()) {
                Some(Kind::Num(length)) => length,
                _ => {
                    return Err(format!(
                        "binary return length_arg {index} is not a Number argument"
                    ));
                }
            },
            (None, None) if self.result.ends_with_nul => return Ok(None),
            (None, None) => {
                return Err("binary return requires length, length_arg, or terminated_by".into());
            }
        };
        match length {
            0.0..=4_294_967_295.0 => Ok(Some(length as usize)),
            _ => Err("binary return length must be non-negative, and below 4 GiB".into()),
        }
    }
}
