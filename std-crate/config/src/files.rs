//! Reading and writing configuration, in a format that is named or that a file's name shows.

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_formats::{ini as data_ini, toml as data_toml, yaml as data_yaml};
use zuzu_std_io as io;
use zuzu_std_json as data_json;

use super::{DATA, FORMAT, LAYERS, SOURCE, exports, new};

const LOADING: &[&str] = &["array_merge", "codec", "format", "optional"];

/// The usual name of a format, unless `name` is null or empty.
pub fn format_named(name: &Value) -> Result<Option<Str>> {
    let name = name.to_str()?.to_lower();
    Ok(match name.as_str() {
        "" => None,
        "yml" => Some(text!("yaml")),
        _ => Some(name),
    })
}

fn format_of_file(path: &Value) -> Result<Option<Str>> {
    let path = path.to_str()?;
    let extension = path.as_str().rsplit(['/', '\\']).next().and_then(|name| name.rsplit_once('.'));
    format_named(&extension.map(|(_, extension)| extension).into())
}

/// The format of the last file that was loaded, or else JSON.
fn own_format(this: &Value) -> Result<Str> {
    Ok(format_named(&this.field(FORMAT).get())?.unwrap_or(text!("json")))
}

fn codec(format: &Str, options: &Options) -> Result<Value> {
    if let Some(given) = options.get("codec") {
        return Ok(given);
    }
    let class = match format.as_str() {
        "json" => &data_json::exports::JSON,
        "yaml" => &data_yaml::exports::YAML,
        "toml" => &data_toml::exports::TOML,
        "ini" => &data_ini::exports::INI,
        _ => {
            return Err(Thrown::new(format!(
                "std/config does not know how to handle format '{format}'; pass a 'codec' option"
            )));
        }
    };
    class.invoke(&[])
}

fn as_path(path: &Value) -> Result<Value> {
    match io::path_of(path) {
        Some(_) => Ok(path.clone()),
        None => io::exports::Path::CLASS.invoke(&[&path.to_str()?.into()]),
    }
}

fn layer(source: Value, format: Value) -> Value {
    Dict::of([(text!("source"), source), (text!("format"), format)])
}

pub fn detect_format(_: &Value, args: Args) -> Result<Value> {
    let ([path], [_fallback]) = args.with_optional()?;
    Ok(format_of_file(path)?.map_or(args.get(1), Value::from))
}

pub fn parse(_: &Value, args: Args) -> Result<Value> {
    let ([text, format], [options]) = args.with_optional()?;
    let options = Options::checked("Config.parse", options, &["codec", "source"])?;
    let format = format_named(format)?;
    let data =
        codec(&format.clone().unwrap_or_default(), &options)?.call(name!("decode"), &[text])?;
    let (source, format) = (Value::from(options.get("source")), Value::from(format));
    new(data, source.clone(), format.clone(), Array::of([layer(source, format)]))
}

pub fn load(_: &Value, args: Args) -> Result<Value> {
    let ([paths], [options]) = args.with_optional()?;
    Options::checked("Config.load", options, LOADING)?;
    let config = exports::Config.invoke(&[])?;
    for path in paths.as_array().map_or_else(|| vec![paths.clone()], Array::to_vec) {
        load_file(&config, Args::new(&[&path, &args.get(1)]))?;
    }
    Ok(config)
}

pub fn load_file(this: &Value, args: Args) -> Result<Value> {
    let ([path], [options]) = args.with_optional()?;
    let (path, options) = (as_path(path)?, Options::checked("Config.load_file", options, LOADING)?);
    if options.flag("optional", false)? && !path.call(name!("exists"), &[])?.is_true()? {
        return Ok(this.clone());
    }
    let source = path.to_str()?;
    let format =
        format_named(&options.get("format").into())?.or(format_of_file(&path)?).ok_or_else(
            || Thrown::new(format!("std/config could not determine format for '{source}'")),
        )?;
    let data = codec(&format, &options)?.call(name!("load"), &[&path])?;
    // A YAML file that is empty, or has only comments, is null.
    if !data.is_null() {
        let merging = Dict::of([(text!("array_merge"), options.get("array_merge").into())]);
        this.call(name!("merge"), &[&data, &merging])?;
    }

    this.field(SOURCE).set(source.clone().into());
    this.field(FORMAT).set(format.clone().into());
    this.field(LAYERS).get().call(name!("push"), &[&layer(source.into(), format.into())])?;
    Ok(this.clone())
}

pub fn encode(this: &Value, args: Args) -> Result<Value> {
    let ([], [_format, options]) = args.with_optional()?;
    let format = format_named(&args.get(0))?.unwrap_or(own_format(this)?);
    let options = Options::checked("Config.encode", options, &["codec"])?;
    codec(&format, &options)?.call(name!("encode"), &[&this.field(DATA).get()])
}

pub fn save(this: &Value, args: Args) -> Result<Value> {
    let ([path], [options]) = args.with_optional()?;
    let (path, options) =
        (as_path(path)?, Options::checked("Config.save", options, &["codec", "format"])?);
    let format = format_named(&options.get("format").into())?.or(format_of_file(&path)?);
    let codec = codec(&format.unwrap_or(own_format(this)?), &options)?;
    codec.call(name!("dump"), &[&path, &this.field(DATA).get()])?;
    Ok(path)
}
