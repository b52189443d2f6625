//! `zz2rs build`: an executable that stands on its own.

use std::process::Command;

use crate::support::{Expect, Folder};

#[test]
fn hello_world_is_one_small_executable() {
    let folder = Folder::with(&[("src/hello.zzs", "say \"hello\";")]);
    // The second time, it replaces its own work.
    for _ in 0..2 {
        folder.zz2rs(&["build", "src/hello.zzs"]).succeeds();
    }
    let hello = folder.path("hello");
    assert_eq!(Command::new(&hello).env_clear().succeeds(), "hello\n");
    assert!(hello.metadata().unwrap().len() < 1_000_000);
}
