mod build;
mod conversions;
mod inline;
mod library;
mod structs;
mod threads;

#[test]
fn refused_scripts_point_at_the_fault() {
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}

#[test]
fn output_keeps_its_order_with_the_hosts() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_chatter")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "1 2 3\n4\n5\n6\n7\n8\n9\n");
}
