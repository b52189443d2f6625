//! Values as `say` and templates show them.

use hashbrown::HashSet;

use crate::collections::sort_entries;
use crate::ops::Operands;
use crate::raw::{Draft, Kind, Str, Value};
use crate::thrown::Result;
use crate::{name, num, stack, text};

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// The text of any value. An object's `to_String` is used, except inside a collection.
    #[inline]
    pub fn render(&self) -> Result<Str> {
        match self.as_text() {
            Some(text) => Ok(text.clone()),
            None => self.aside(Self::render_other),
        }
    }

    /// What `say` writes: a BinaryString as it is, and the text of anything else.
    #[inline]
    pub fn for_output(&self) -> Result<Value> {
        if self.as_bytes().is_some() { Ok(self.clone()) } else { self.render().map(Value::from) }
    }

    #[inline(never)]
    fn render_other(&self) -> Result<Str> {
        self.convert(name!("to_String"), Value::render).unwrap_or_else(|| Ok(self.render_plain()))
    }

    /// Like [`render`](Self::render), but runs none of the script's code.
    pub fn render_plain(&self) -> Str {
        if let Some(text) = self.as_text() {
            return text.clone();
        }
        let mut renderer = Renderer::default();
        renderer.value(self);
        renderer.text
    }
}

/// The text of a template: `pattern`, with one of the `parts` in place of each `{}`.
#[inline(always)]
pub fn template(pattern: &str, parts: impl Operands) -> Result<Str> {
    parts.lend_all(|parts| fill(pattern, parts, Str::interpolate))
}

/// The same, where no part has a `to_String` to run.
#[inline(always)]
pub fn plain_template(pattern: &str, parts: impl Operands) -> Str {
    parts.lend_all(|parts| fill_plainly(pattern, parts))
}

#[inline(never)]
fn fill_plainly(pattern: &str, parts: &[&Value]) -> Str {
    fill(pattern, parts, |text, part| Ok(text + part)).unwrap_or_default()
}

#[inline(never)]
fn fill(pattern: &str, parts: &[&Value], append: fn(Str, &Value) -> Result<Str>) -> Result<Str> {
    if let Some(text) = drafted(pattern, parts) {
        return Ok(text);
    }
    let (mut text, mut rest) = (Str::EMPTY, pattern);
    for part in parts {
        text = append(text + up_to_hole(&mut rest), part)?;
    }
    Ok(text + rest)
}

/// The text of a template, if it is short and its parts are Strings and whole Numbers.
#[inline(always)]
fn drafted(mut pattern: &str, parts: &[&Value]) -> Option<Str> {
    let mut draft = Draft::new();
    for part in parts {
        draft.push(up_to_hole(&mut pattern))?;
        match part.as_str() {
            Some(text) => draft.push(text)?,
            None => draft.push(itoa::Buffer::new().format(num::as_whole(part.as_num()?)?))?,
        }
    }
    draft.push(pattern)?;
    Some(draft.finish())
}

/// Takes what comes before the next `{}` off a pattern, and that too.
#[inline(always)]
fn up_to_hole<'a>(pattern: &mut &'a str) -> &'a str {
    let at = pattern.as_bytes().windows(2).position(|pair| pair == b"{}");
    let (before, after) = pattern.split_at(at.unwrap_or(pattern.len()));
    *pattern = after.get(2..).unwrap_or_default();
    before
}

impl Str {
    /// Appends one `${value}` of a template.
    pub fn interpolate(self, value: &Value) -> Result<Str> {
        Ok(match (value.as_text(), value.as_num()) {
            (Some(text), _) => self + text,
            (_, Some(number)) => self + number,
            _ => self + &value.render_other()?,
        })
    }
}

#[derive(Default)]
struct Renderer {
    text: Str,
    /// The collections being shown. One that contains itself is shown as `...` the second time.
    open: HashSet<u64, foldhash::fast::FixedState>,
}

impl Renderer {
    fn value(&mut self, value: &Value) {
        let value = value.unwrapped();
        match value.kind() {
            Kind::Null => {}
            Kind::Int(int) => self.text += int.to_string().as_str(),
            Kind::Bool(truth) => self.text += truth,
            Kind::Num(number) => self.text += number,
            Kind::Str(text) => self.text += text,
            Kind::Bytes(bytes) => self.text += &*String::from_utf8_lossy(bytes),
            Kind::Regexp(regexp) => self.text += regexp.pattern(),
            Kind::Array(array) => self.collection(value, "[", array.to_vec(), "]", Self::item),
            Kind::Set(set) => self.collection(value, "<< ", set.to_vec(), " >>", Self::item),
            Kind::Bag(bag) => self.collection(value, "<<< ", bag.to_vec(), " >>>", Self::item),
            Kind::Dict(dict) => {
                // The colon counts in the order.
                let mut entries = labelled(dict.entries());
                sort_entries(&mut entries);
                self.collection(value, "{", entries, "}", Self::entry);
            }
            Kind::PairList(list) => {
                self.collection(value, "{{", labelled(list.entries()), "}}", Self::entry);
            }
            Kind::Pair(pair) => {
                let open = format!("new Pair(pair:[\"{}\",", pair.key);
                self.collection(value, &open, vec![pair.value.clone()], "])", Self::item);
            }
            Kind::Function(function) => self.text += &function.describe(),
            Kind::Class(class) => {
                self.text += &(text!("<") + &value.type_name() + " " + class.name() + ">");
            }
            Kind::Object(object) => {
                self.text += &(text!("<") + object.class().name() + " instance>")
            }
        }
    }

    fn collection<T>(
        &mut self,
        whole: &Value,
        open: &str,
        parts: Vec<T>,
        close: &str,
        show: fn(&mut Self, T),
    ) {
        self.text += open;
        if self.open.insert(whole.bits()) {
            for (position, part) in parts.into_iter().enumerate() {
                if position > 0 {
                    self.text += ", ";
                }
                stack::with_room(|| show(self, part));
            }
            self.open.remove(&whole.bits());
        } else {
            self.text += "...";
        }
        self.text += close;
    }

    fn item(&mut self, item: Value) {
        self.value(&item);
    }

    fn entry(&mut self, (label, value): (Str, Value)) {
        self.text += &label;
        self.value(&value);
    }
}

fn labelled(entries: Vec<(Str, Value)>) -> Vec<(Str, Value)> {
    entries.into_iter().map(|(key, value)| (key + ": ", value)).collect()
}
