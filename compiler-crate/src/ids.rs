//! Positions in the tables of a program.

macro_rules! ids {
    ($($id:ident)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);
    )*};
}

ids! { ModuleId FunctionId VarId ClassId RecordId ExprId }

impl ExprId {
    /// What an expression has until its program is numbered. It is in no table.
    pub const UNNUMBERED: ExprId = ExprId(usize::MAX);
}

impl ModuleId {
    pub const SCRIPT: ModuleId = ModuleId(0);
}
