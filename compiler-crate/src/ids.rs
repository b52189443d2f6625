//! Positions in the tables of a program.

macro_rules! ids {
    ($($id:ident)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);
    )*};
}

ids! { ModuleId FunctionId VarId ClassId }

impl ModuleId {
    pub const SCRIPT: ModuleId = ModuleId(0);
}
