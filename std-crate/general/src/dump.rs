//! `std/dump`

use std::collections::HashSet;

use zuzu_std_core::prelude::*;

module! {
    /// Values as source code.
    classes: Dumper;
}

/// Indentation grows with the square of the depth, so a deeper value would fill the memory.
const MAX_DEPTH: usize = 10_000;

/// `sort_keys` asks for nothing, since a Dict always lists its keys in order.
const OPTIONS: &[&str] = &["colour", "pretty", "quiet", "sort_keys"];

/// Writes values as source code.
#[library::class]
impl Dumper {
    /// The code that would make `value`. A part that has none, such as a function, becomes null,
    /// with a warning unless `quiet` is on.
    pub fn dump(value: &Data, #[options(OPTIONS)] options: Options) -> Result<Str> {
        let is_on = |key| options.flag(key, false);
        let mut writer = Writer {
            is_pretty: is_on("pretty")?,
            is_coloured: is_on("colour")?,
            is_quiet: is_on("quiet")?,
            ..Writer::default()
        };
        writer.value(value)?;
        Ok(writer.text.into())
    }
}

/// A value as a REPL shows it: on one line if that is short, and with a note for what has no literal.
pub fn literal(value: &Value) -> Result<String> {
    const WIDTH: usize = 80;

    let dumped = |is_pretty| {
        let mut writer = Writer { is_pretty, is_for_people: true, ..Writer::default() };
        writer.value(value).map(|()| writer.text)
    };
    let line = dumped(false)?;
    if line.chars().count() <= WIDTH { Ok(line) } else { dumped(true) }
}

/// The ANSI colour of each sort of token.
#[derive(Clone, Copy)]
enum Tone {
    String = 32,
    Number = 33,
    Keyword = 34,
    Boolean = 35,
    Punctuation = 36,
    Null = 90,
}

#[derive(Default)]
struct Writer {
    is_pretty: bool,
    is_coloured: bool,
    is_quiet: bool,
    /// Whether the text need not read back as the value.
    is_for_people: bool,
    text: String,
    /// The values that the one being written is inside.
    open: HashSet<u64>,
}

impl Writer {
    fn value(&mut self, value: &Value) -> Result<()> {
        let value = value.unwrapped();
        match value.kind() {
            Kind::Null => self.token(Tone::Null, "null"),
            Kind::Bool(truth) => self.token(Tone::Boolean, Str::from(truth).as_str()),
            Kind::Num(number) => self.token(Tone::Number, Str::from(number).as_str()),
            Kind::Str(text) => self.quoted(text),
            Kind::Bytes(bytes) if self.is_for_people => {
                self.text += &format!("'{}'", bytes.escape_ascii());
            }
            Kind::Regexp(regexp) if self.is_for_people => {
                self.text += &format!("/{}/{}", regexp.pattern(), regexp.flags());
            }
            Kind::Class(class) if self.is_for_people => self.text += class.name().as_str(),
            Kind::Function(_) if self.is_for_people => self.text += "<Function>",
            Kind::Object(object)
                if self.is_for_people
                    && object.slots().is_empty()
                    && value.can(name!("to_String")) =>
            {
                self.text += &format!("<{} {}>", value.type_name(), value.to_str()?);
            }
            Kind::Bytes(_) | Kind::Regexp(_) | Kind::Function(_) | Kind::Class(_) => {
                let found = value.type_name();
                self.give_up(&format!("value of type '{found}' is not dumpable; using null"));
            }
            _ if self.open.len() == MAX_DEPTH => {
                return Err(Thrown::new(format!("Dumper: nested more than {MAX_DEPTH} deep")));
            }
            _ if self.open.insert(value.bits()) => {
                stack::with_room(|| self.compound(value))?;
                self.open.remove(&value.bits());
            }
            _ if self.is_for_people => self.text += "...",
            kind => {
                let sort =
                    if let Kind::Object(_) = kind { text!("object") } else { value.type_name() };
                self.give_up(&format!("recursive {} detected; dumping null", sort.to_lower()));
            }
        }
        Ok(())
    }

    fn compound(&mut self, value: &Value) -> Result<()> {
        match value.kind() {
            Kind::Array(array) => self.lines("[", &array.to_vec(), "]", Self::value),
            Kind::Dict(dict) => self.lines("{", &dict.entries(), "}", Self::entry),
            Kind::PairList(list) => self.lines("{{", &list.entries(), "}}", Self::entry),
            Kind::Set(set) => self.inline("<<", &set.to_vec(), ">>", Self::value),
            Kind::Bag(bag) => self.inline("<<<", &bag.to_vec(), ">>>", Self::value),
            Kind::Pair(pair) => self.pair(pair),
            Kind::Object(object) => self.object(object.class(), &object.slots()),
            _ => Ok(()),
        }
    }

    fn pair(&mut self, pair: &Pair) -> Result<()> {
        self.constructor("Pair");
        self.punctuate(&["("]);
        self.text += "pair";
        self.punctuate(&[":", "["]);
        self.quoted(&pair.key);
        self.punctuate(&[","]);
        self.value(&pair.value)?;
        self.punctuate(&["]", ")"]);
        Ok(())
    }

    fn object(&mut self, class: &Class, slots: &Dict) -> Result<()> {
        self.constructor(class.name().as_str());
        let mut public = slots.entries();
        public.retain(|(name, _)| !name.as_str().starts_with('_'));
        self.lines("(", &public, ")", |writer, (name, value)| {
            writer.text += name.as_str();
            writer.after_key(value)
        })
    }

    fn constructor(&mut self, class: &str) {
        self.token(Tone::Keyword, "new");
        self.text.extend([" ", class]);
    }

    fn entry(&mut self, (key, value): &(Str, Value)) -> Result<()> {
        self.quoted(key);
        self.after_key(value)
    }

    fn after_key(&mut self, value: &Value) -> Result<()> {
        self.punctuate(&[if self.is_spaced() { ": " } else { ":" }]);
        self.value(value)
    }

    /// Parts that each get a line, if the dump is pretty.
    fn lines<T>(&mut self, open: &str, parts: &[T], close: &str, write: Part<T>) -> Result<()> {
        if !self.is_pretty || parts.is_empty() {
            return self.inline(open, parts, close, write);
        }
        for (position, part) in parts.iter().enumerate() {
            self.new_line(if position == 0 { open } else { "," }, self.open.len());
            write(self, part)?;
        }
        self.new_line("", self.open.len() - 1);
        self.punctuate(&[close]);
        Ok(())
    }

    fn inline<T>(&mut self, open: &str, parts: &[T], close: &str, write: Part<T>) -> Result<()> {
        self.punctuate(&[open]);
        for (position, part) in parts.iter().enumerate() {
            if position > 0 {
                self.punctuate(&[if self.is_spaced() { ", " } else { "," }]);
            }
            write(self, part)?;
        }
        self.punctuate(&[close]);
        Ok(())
    }

    fn is_spaced(&self) -> bool {
        self.is_pretty || self.is_for_people
    }

    fn new_line(&mut self, ending: &str, depth: usize) {
        self.punctuate(&[&format!("{ending}\n")]);
        self.text.extend(std::iter::repeat_n("  ", depth));
    }

    fn quoted(&mut self, text: &Str) {
        let mut quoted = String::from('"');
        for character in text.as_str().chars() {
            match character {
                '\\' | '"' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
                _ => quoted.push(character),
            }
        }
        self.token(Tone::String, &(quoted + "\""));
    }

    fn give_up(&mut self, reason: &str) {
        if !self.is_quiet {
            warn(&(text!("Dumper: ") + reason));
        }
        self.token(Tone::Null, "null");
    }

    fn punctuate(&mut self, marks: &[&str]) {
        marks.iter().for_each(|mark| self.token(Tone::Punctuation, mark));
    }

    fn token(&mut self, tone: Tone, token: &str) {
        if self.is_coloured {
            self.text += &format!("\x1b[{}m{token}\x1b[0m", tone as u8);
        } else {
            self.text += token;
        }
    }
}

/// Writes one part of a collection or an object.
type Part<T> = fn(&mut Writer, &T) -> Result<()>;
