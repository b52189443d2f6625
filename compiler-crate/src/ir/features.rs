//! The features of `zuzu-std` that a program needs.

use std::collections::BTreeSet;

use super::{Arg, Callee, Expr, Kind, Literal, Op, Program};
use crate::bundled;

/// The feature of each driver for a database server, and the names that a DSN may give it.
const DRIVERS: [(&str, [&str; 2]); 2] =
    [("db-mysql", ["dbi:mysql", "dbi:mariadb"]), ("db-postgres", ["dbi:pg", "dbi:postgres"])];

impl Program {
    pub fn features(&self) -> BTreeSet<String> {
        let modules = self.bundled.iter().chain(&self.library).map(|it| bundled::feature(it));
        let others = self.drivers().into_iter().chain(self.is_server.then_some("server"));
        modules.chain(others.map(String::from)).chain(self.carried_features.clone()).collect()
    }

    /// They are slow to build, so a program gets only those that a call of `connect` may ask for.
    /// A host chooses its own.
    fn drivers(&self) -> BTreeSet<&'static str> {
        let mut needed = BTreeSet::new();
        if !self.bundled.contains("std/db") || self.interface.is_some() {
            return needed;
        }
        let mut visit = |expr: &Expr| {
            if let Kind::Call(callee, args) = &expr.kind
                && matches!(&**callee, Callee::Method(_, name) if name == "connect")
                && let Some(dsn) = args.first()
            {
                let start = if let Arg::Positional(dsn) = dsn { start_of(dsn) } else { "" };
                let start = start.trim_start().to_ascii_lowercase();
                let may_be = |name: &&str| start.starts_with(name) || name.starts_with(&start);
                let drivers = DRIVERS.iter().filter(|(_, prefixes)| prefixes.iter().any(may_be));
                needed.extend(drivers.map(|(feature, _)| feature));
            }
        };
        let parts = self.functions.iter().flat_map(|function| function.body.parts());
        parts.for_each(|part| part.walk(&mut visit));
        needed
    }
}

/// The literal text that a string begins with, which is empty if there is none.
fn start_of(mut string: &Expr) -> &str {
    loop {
        match &string.kind {
            Kind::Op(Op::Concat | Op::Interpolate, parts) => string = &parts[0],
            Kind::Literal(Literal::Str(text)) => return text,
            _ => return "",
        }
    }
}
