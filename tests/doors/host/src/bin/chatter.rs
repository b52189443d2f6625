//! Takes turns with its scripts to write to standard output.

use zuzu_runtime::zuzu;

fn main() -> zuzu_runtime::Result<()> {
    print!("1 ");
    zuzu!(print "2 ")?;
    println!("3");
    host::tour::load_module()?;
    println!("5");
    host::tour::main(["6"])?;
    let farewell = || println!("8");
    zuzu!(say 7; farewell(); say 9;)
}
