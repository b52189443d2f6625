//! The operations that the IR names, and the ways in which Rust can carry out each.

mod forms;
mod repr;
mod table;

pub use forms::*;
pub use repr::Repr;

/// An operator that a front end brings with it, from the program's library.
#[derive(Debug, PartialEq, Eq)]
pub struct LibraryOp {
    /// As its language's table has it.
    pub name: &'static str,
    pub forms: &'static [Form],
}

macro_rules! operations {
    ($($group:ident {$(
        $(#[$doc:meta])*
        $name:ident: $($operands:tt -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+;
    )*})*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op {
            $($($(#[$doc])* $name,)*)*
            Library(&'static LibraryOp),
        }

        impl Op {
            fn forms(self) -> &'static [Form] {
                match self {
                    $($(Op::$name => forms!($($operands -> $result $($throws)? = $how $(($($what)*))?),+),)*)*
                    Op::Library(op) => op.forms,
                }
            }

            fn is_operator(self) -> bool {
                match self {
                    $($(Op::$name)|* => operations!(@is $group),)*
                    Op::Library(_) => true,
                }
            }
        }
    };
    (@is operators) => { true };
    (@is $other:ident) => { false };
}

crate::core_operations!(operations);

impl Op {
    /// The forms to choose from, which end with the general one. Without `specialise`, an operator
    /// has only that, which is the runtime function that defines it.
    pub fn candidates(self, specialise: bool) -> &'static [Form] {
        let forms = self.forms();
        if specialise || !self.is_operator() { forms } else { &forms[forms.len() - 1..] }
    }
}
