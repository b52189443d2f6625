//! POD, which a project has as rustdoc.

use crate::support::{Expect, Folder, assert_has};

const SCRIPT: &str = "=head1 Usage\n\nRun it.\n\n=cut\nfrom manual import answer;\nsay answer;\n";

/// The pieces of which [`jumble`] makes POD.
const PIECES: &str = "B< I< C< L< E< S< Z<> > > > | << >> C<<_ _>> _ _ _ _ ¶ ¶ ¶_ ¶=over¶ ¶=back¶ \
    ¶=item_ ¶=item_*¶ ¶=item_1.¶ ¶=head2_ ` ``` ~~~ * ** - --- + 1. = : # ! [ ] ( ) [x] [^x] <b> \
    </b> <!-- & \\ é x word https://example.org L<https://example.org> |https://example.org>";

fn documented(module: &str) -> Folder {
    let folder = Folder::with(&[("a.zzs", SCRIPT), ("manual.zzm", module)]);
    folder.zz2rs(&["a.zzs", "-I.", "--project", "out"]).succeeds();
    folder
}

/// As a library, because cargo looks for doctests in nothing else.
fn assert_rustdoc_is_content(folder: &Folder) {
    folder.write("out/src/lib.rs", "pub mod modules;\n");
    folder.cargo("out", &["doc", "--no-deps", "--lib"]);
    assert_has(&folder.cargo("out", &["test", "--doc"]), "running 0 tests");
    folder.cargo("out", &["fmt", "--check"]);
}

fn jumble() -> String {
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..50_000).map(|_| pieces[random.usize(..pieces.len())]).collect();
    text.replace('_', " ").replace('¶', "\n\n")
}

#[test]
fn each_file_begins_with_its_own() {
    let folder = documented(include_str!("pod/manual.zzm"));
    assert_has(&folder.read("out/src/main.rs"), "zz2rs.\n\n//! # Usage\n//!\n//! Run it.\n\n#![");
    let module = folder.read("out/src/modules/manual.rs");
    insta::assert_snapshot!(module[..module.find("#![allow").unwrap()]);
    assert_rustdoc_is_content(&folder);
}

#[test]
fn no_text_troubles_rustdoc() {
    let deep = "B<".repeat(10_000);
    let module = format!("const answer := 1;\n=pod\n\n{}\n\n{deep}\n", jumble());
    assert_rustdoc_is_content(&documented(&module));
}

#[test]
fn only_a_project_has_it() {
    let folder = Folder::with(&[("a.zzs", SCRIPT), ("manual.zzm", include_str!("pod/manual.zzm"))]);
    assert!(!folder.zz2rs(&["a.zzs", "-I."]).succeeds().contains("//!"));
}
