use std::process::Command;

#[test]
fn prints_the_order() {
    let output = Command::new(env!("CARGO_BIN_EXE_build-script-example")).output().unwrap();
    let expected = "\
three teas: £7.50
cheapest: Some(2.5)
Ada owes £27.00
Exception: cannot sell a negative number of items at scripts/pricing.zzm:6
";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}
