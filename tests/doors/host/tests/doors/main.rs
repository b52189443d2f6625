mod build;
mod control;
mod conversions;
mod errors;
mod exports;
mod inline;
mod library;
mod natives;
mod policies;
mod structs;
mod threads;

#[test]
fn output_keeps_its_order_with_the_hosts() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_chatter")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "1 2 3\n4\n5\n6\n7\n8\n9\n");
}

#[test]
fn generated_code_builds_in_a_host_that_forbids_and_shadows_all_it_can() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_strict")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "hello, Ann 4 [hi Ann, 2]\n");
}
