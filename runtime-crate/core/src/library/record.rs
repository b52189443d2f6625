//! The results of the library that are Dicts with fixed keys.

/// Declares a struct that a script gets as a new Dict, with a key for each field.
#[doc(hidden)]
#[macro_export]
macro_rules! library_record {
    ($(#[doc = $doc:literal])+ pub struct $name:ident {
        $($(#[doc = $key_doc:literal])+ $key:ident: $ty:ty,)+
    }) => {
        $(#[doc = $doc])+
        pub struct $name {
            $($(#[doc = $key_doc])+ pub $key: $ty,)+
        }

        impl $name {
            #[doc(hidden)]
            pub const DESCRIPTION: $crate::library::ClassDescription = $crate::library::ClassDescription {
                names: &[stringify!($name)],
                ty: stringify!($name),
                parent: None,
                definition: None,
                parts: &[&[$($crate::library::Signature {
                    sort: $crate::library::Sort::Entry,
                    names: &[stringify!($key)],
                    function: stringify!($key),
                    arguments: &[],
                    result: stringify!($ty),
                    marks: &[],
                    doc: concat!($($key_doc, "\n"),+),
                }),+]],
                marks: &["record"],
                doc: concat!($($doc, "\n"),+),
            };
        }

        impl From<$name> for $crate::Value {
            fn from(record: $name) -> Self {
                $crate::DictRef::record([$((stringify!($key).into(), record.$key.into())),+]).into()
            }
        }

        impl $crate::library::Gives for $name {
            fn into_result(self) -> $crate::thrown::Result<$crate::Value> {
                Ok(self.into())
            }
        }
    };
}
