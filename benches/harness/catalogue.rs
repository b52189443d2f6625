//! The programs in `benches/programs`. Each holds its own full size, as its argument's default.

pub struct Program {
    pub name: &'static str,
    pub about: &'static str,
    /// A size that even an interpreter gets through at once.
    pub tiny_size: u64,
    /// The largest share of zuzu-rust's time that it may take, as 1 in this many.
    pub peer_target: Option<f64>,
}

const fn program(name: &'static str, tiny_size: u64, about: &'static str) -> Program {
    Program { name, about, tiny_size, peer_target: None }
}

pub static PROGRAMS: [Program; 22] = [
    Program { peer_target: Some(300.0), ..program("fib", 18, "recursive calls") },
    program("recursion", 15, "deep recursion on three numbers"),
    Program { peer_target: Some(300.0), ..program("mandelbrot", 20, "numeric loops") },
    program("nbody", 200, "float arithmetic on fields"),
    program("matrices", 16, "float loops over nested arrays"),
    program("stencil", 2, "a stencil over nested arrays"),
    program("integers", 2000, "integer, mod and bit arithmetic"),
    program("words", 200, "counting words in dicts"),
    program("strings", 2, "building, slicing and indexing strings"),
    program("distances", 3, "dynamic programming over non-ASCII strings"),
    program("trees", 5, "allocating trees of objects"),
    program("documents", 2, "editing a linked tree, with dispatch on strings"),
    program("markup", 2, "a tokeniser and tree builder"),
    program("graphs", 2, "graph search over objects and sets"),
    program("scheduler", 100, "tasks of many small classes"),
    program("methods", 20, "polymorphic calls with super"),
    program("closures", 3, "map, grep, sort and reduce"),
    program("sets", 200, "set algebra"),
    program("regexps", 100, "matching and substituting"),
    program("logs", 1, "regexps, records and counting"),
    program("exceptions", 2000, "throwing and catching"),
    Program { peer_target: Some(100.0), ..program("interpreter", 2, "a library in six modules") },
];
