//! Looking at an item or a field where it is stored, which counts no reference.
//!
//! A read whose value is only looked at becomes a peek, and the operation that looks then makes the
//! read. So nothing that could write may come between the two. This is for looks that go on to
//! another cell's contents, or that may throw. For simpler ones, rustc cancels the count itself.

use crate::operations::Spelling::Method;
use crate::operations::{Form, forms};
use crate::typed::{Expr, Kind, Operation};

/// Each read by its method, with the peek that stands for it and the looks that this allows.
const PEEKS: [(&str, &[Form], &[&str]); 4] = [
    (
        "item",
        forms!((Array, Index) -> Any = Peeking(peek)),
        &["index", "try_item", "to_num", "numeric"],
    ),
    (
        "try_item",
        forms!((MaybeArray, Index) -> Any = Peeking(peek)),
        &["index", "try_item", "to_num"],
    ),
    ("index", forms!((Ref, Operand) -> Any = Peeking(peek_index)), &["index", "to_num"]),
    ("at_key", forms!((Ref, Key) -> Any = Peeking(peek_key)), &["to_num"]),
];

/// `look`, with a peek as its first operand if that can be one.
pub fn peeking(mut look: Expr) -> Expr {
    let line = look.line;
    let Kind::Apply(Operation::Form(Form { spelling: Method(method), .. }), operands) =
        &mut look.kind
    else {
        return look;
    };
    if let [read, later @ ..] = &mut operands[..]
        && let Some((peek, throws)) = peek_for(read.unconverted(), method)
        && (*method != "try_item" || read.unconverted().repr == read.repr)
        && (!throws || read.unconverted().line == line)
        && later.iter().all(Expr::is_inert)
    {
        while let Kind::Apply(operation, inner) = &mut read.kind {
            if !matches!(operation, Operation::Convert) {
                *operation = Operation::Form(peek);
                break;
            }
            *read = inner.remove(0);
        }
    }
    look
}

/// The peek that can stand for `read` before a `look`, and whether that read can throw.
pub fn peek_for(read: &Expr, look: &str) -> Option<(&'static Form, bool)> {
    let (method, throws) = match &read.kind {
        Kind::Apply(Operation::Form(Form { spelling: Method(method), throws, .. }), _) => {
            (*method, *throws)
        }
        Kind::Apply(Operation::Library(call), _) if call.is_primitive() => {
            (call.function.rust_name, false)
        }
        _ => return None,
    };
    let (_, peek, looks) = PEEKS.iter().find(|(own, ..)| *own == method)?;
    looks.contains(&look).then_some((&peek[0], throws))
}
