//! Serialising to a value.

use serde_core::ser::{self, Serialize, Serializer};

use crate::collections::{Array, Dict};
use crate::host::{Error, Result, ToValue};
use crate::raw::{Kind, Str, Value};

pub struct Writer;

type Name = &'static str;

/// An Array or a Dict in the making.
#[derive(Default)]
pub struct Parts<C> {
    collection: C,
    /// The enum's variant that it is the contents of, if any.
    variant: Option<Name>,
    /// The key of the entry whose value is to come.
    key: Str,
}

impl<C: Default + Into<Value>> Parts<C> {
    fn begin(variant: Option<Name>) -> Result<Self> {
        Ok(Self { variant, ..Self::default() })
    }

    fn finish(self) -> Result<Value> {
        let contents = self.collection.into();
        Ok(match self.variant {
            Some(variant) => tagged(variant, contents),
            None => contents,
        })
    }
}

fn tagged(variant: Name, contents: Value) -> Value {
    Dict::of([(variant.into(), contents)])
}

macro_rules! scalars {
    ($($method:ident($scalar:ty))*) => {$(
        fn $method(self, scalar: $scalar) -> Result<Value> {
            scalar.to_value()
        }
    )*};
}

impl Serializer for Writer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Parts<Array>;
    type SerializeTuple = Parts<Array>;
    type SerializeTupleStruct = Parts<Array>;
    type SerializeTupleVariant = Parts<Array>;
    type SerializeMap = Parts<Dict>;
    type SerializeStruct = Parts<Dict>;
    type SerializeStructVariant = Parts<Dict>;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_i128(i128) serialize_u128(u128) serialize_f32(f32) serialize_f64(f64)
    }

    fn serialize_none(self) -> Result<Value> {
        Ok(Value::NULL)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, inner: &T) -> Result<Value> {
        inner.serialize(self)
    }

    fn serialize_unit(self) -> Result<Value> {
        Ok(Value::NULL)
    }

    fn serialize_unit_struct(self, _: Name) -> Result<Value> {
        Ok(Value::NULL)
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<Value> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, inner: &T) -> Result<Value> {
        inner.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        inner: &T,
    ) -> Result<Value> {
        Ok(tagged(variant, inner.serialize(self)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts<Array>> {
        Parts::begin(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts<Array>> {
        Parts::begin(None)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Parts<Array>> {
        Parts::begin(None)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<Array>> {
        Parts::begin(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts<Dict>> {
        Parts::begin(None)
    }

    fn serialize_struct(self, _: Name, _: usize) -> Result<Parts<Dict>> {
        Parts::begin(None)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<Dict>> {
        Parts::begin(Some(variant))
    }
}

macro_rules! sequences {
    ($($sequence:ident::$method:ident)*) => {$(
        impl ser::$sequence for Parts<Array> {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                item.serialize(Writer).map(|item| self.collection.push(item))
            }

            fn end(self) -> Result<Value> {
                self.finish()
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

macro_rules! structs {
    ($($fields:ident)*) => {$(
        impl ser::$fields for Parts<Dict> {
            type Ok = Value;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: Name, field: &T) -> Result<()> {
                field.serialize(Writer).map(|field| self.collection.insert(name, field))
            }

            fn end(self) -> Result<Value> {
                self.finish()
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Parts<Dict> {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let key = key.serialize(Writer)?;
        self.key = match key.kind() {
            Kind::Str(_) | Kind::Num(_) => key.render_plain(),
            _ => return Err(Error::mismatch("String or Number as a key", &key)),
        };
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(Writer).map(|value| self.collection.insert(self.key.clone(), value))
    }

    fn end(self) -> Result<Value> {
        self.finish()
    }
}
