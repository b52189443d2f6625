//! Reading and writing configuration, in a format that is named or that a file's name shows.

use zuzu_std_core::prelude::*;
use zuzu_std_formats::ini::INI;
use zuzu_std_formats::toml::TOML;
use zuzu_std_formats::yaml::YAML;
use zuzu_std_io::{Path, path_of};
use zuzu_std_json::JSON;

use super::{Config, FORMAT, SOURCE, new};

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
fn own_format(config: &Config) -> Result<Str> {
    Ok(format_named(&config.format())?.unwrap_or(text!("json")))
}

fn codec(format: &Str, options: &Options) -> Result<Value> {
    if let Some(given) = options.get("codec") {
        return Ok(given);
    }
    let class = match format.as_str() {
        "json" => JSON::CLASS,
        "yaml" => YAML::CLASS,
        "toml" => TOML::CLASS,
        "ini" => INI::CLASS,
        _ => {
            return Err(Thrown::new(format!(
                "std/config does not know how to handle format '{format}'; pass a 'codec' option"
            )));
        }
    };
    class.invoke(&[])
}

fn as_path(path: &Value) -> Result<Value> {
    match path_of(path) {
        Some(_) => Ok(path.clone()),
        None => Path::CLASS.invoke(&[&path.to_str()?.into()]),
    }
}

fn layer(source: Value, format: Value) -> Value {
    Dict::of([(text!("source"), source), (text!("format"), format)])
}

#[library::methods(FILES)]
impl Config {
    /// The format that a file's extension names, or `fallback` if it has none.
    pub fn detect_format(path: &Data, fallback: Option<&Value>) -> Result<Value> {
        Ok(format_of_file(path)?.map(Value::from).or_else(|| fallback.cloned()).into())
    }

    /// A Config of a text in JSON, YAML, TOML or INI, or in any format that a `codec` reads.
    pub fn parse(
        text: &Value,
        format: &Data,
        #[options(&["codec", "source"])] options: Options,
    ) -> Result<Config> {
        let format = format_named(format)?;
        let data =
            codec(&format.clone().unwrap_or_default(), &options)?.call(name!("decode"), &[text])?;
        let (source, format) = (Value::from(options.get("source")), Value::from(format));
        new(data, source.clone(), format.clone(), Array::of([layer(source, format)]))
    }

    /// A Config of a file, or of an Array of files, each of which is laid over those before it.
    pub fn load(paths: &Value, #[options(LOADING)] options: Options) -> Result<Config> {
        let config = Config::new(&[])?;
        for path in paths.as_array().map_or_else(|| vec![paths.clone()], Array::to_vec) {
            config.add_layer(&path, &options)?;
        }
        Ok(config)
    }

    /// Lays the settings in a file over these. With `optional`, the file need not exist.
    pub fn load_file(&self, path: &Value, #[options(LOADING)] options: Options) -> Result<&Self> {
        self.add_layer(path, &options).map(|()| self)
    }

    /// The settings as text. Without a format, it takes that of the last layer, or else JSON.
    pub fn encode(
        &self,
        format: Option<&Data>,
        #[options(&["codec"])] options: Options,
    ) -> Result<Value> {
        let format = format.map_or(Ok(None), format_named)?.unwrap_or(own_format(self)?);
        codec(&format, &options)?.call(name!("encode"), &[&self.raw()])
    }

    /// Writes the settings to a file, and gives its Path.
    pub fn save(
        &self,
        path: &Value,
        #[options(&["codec", "format"])] options: Options,
    ) -> Result<Value> {
        let path = as_path(path)?;
        let format = format_named(&options.get("format").into())?.or(format_of_file(&path)?);
        let codec = codec(&format.unwrap_or(own_format(self)?), &options)?;
        codec.call(name!("dump"), &[&path, &self.raw()])?;
        Ok(path)
    }

    fn add_layer(&self, path: &Value, options: &Options) -> Result<()> {
        let path = as_path(path)?;
        if options.flag("optional", false)? && !path.call(name!("exists"), &[])?.is_true()? {
            return Ok(());
        }
        let source = path.to_str()?;
        let format =
            format_named(&options.get("format").into())?.or(format_of_file(&path)?).ok_or_else(
                || Thrown::new(format!("std/config could not determine format for '{source}'")),
            )?;
        let data = codec(&format, options)?.call(name!("load"), &[&path])?;
        // A YAML file that is empty, or has only comments, is null.
        if !data.is_null() {
            let merging = Dict::of([(text!("array_merge"), options.get("array_merge").into())]);
            self.call(name!("merge"), &[&data, &merging])?;
        }

        self.field(SOURCE).set(source.clone().into());
        self.field(FORMAT).set(format.clone().into());
        self.layers().call(name!("push"), &[&layer(source.into(), format.into())]).map(drop)
    }
}
