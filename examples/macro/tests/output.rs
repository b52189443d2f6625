use std::process::Command;

#[test]
fn prints_the_order() {
    let output = Command::new(env!("CARGO_BIN_EXE_macro-example")).output().unwrap();
    let expected = "8.00, 12 only\n[Item { name: \"KETTLE\", price: 25.0 }]\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}
