//! Special properties last until the end of the block that sets them, so a program that can set
//! one must tell the runtime about its blocks.

use crate::ir::{Callee, Expr, External, Function, Kind, Program};

/// Marks the blocks of a program that needs it. Blocks that call nothing cannot be told apart.
pub fn count_scopes(program: &mut Program) {
    let has_paths = program.bundled.iter().any(|module| module.starts_with("std/path/"));
    let sets_property = |expr: &Expr| match &expr.kind {
        Kind::External(External::Bundled { module: "std/internals", name }) => {
            matches!(*name, "setprop" | "setupperprop")
        }
        Kind::Call(callee, _) => {
            has_paths && matches!(&**callee, Callee::Method(_, name) if name == "use")
        }
        _ => false,
    };
    let is_possible = has_paths || program.bundled.contains("std/internals");
    let has_setter =
        |function: &Function| function.body.parts().any(|part| part.contains(&sets_property));
    if is_possible && program.functions.iter().any(has_setter) {
        mark_blocks(program);
    }
}

pub fn mark_blocks(program: &mut Program) {
    for function in &mut program.functions {
        function.body.for_each_block_mut(&mut |block| {
            if block.is_lexical && block.parts().any(Expr::makes_calls) {
                block.statements.insert(0, Kind::EnterScope.into());
            }
        });
    }
}
