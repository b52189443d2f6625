#!/bin/sh
# Checks that the last commit works for someone who does not have this checkout: the command
# installed from git, the command installed from the crate archives, and a crate that has build.rs
# and zuzu! by git URL. Each runs with its sources gone, and the command with an empty cache.
#
# It builds everything several times, so CI does not run it. To reuse the builds of third-party
# crates between runs, set CARGO_TARGET_DIR.
set -eu

checkout=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
target=${CARGO_TARGET_DIR:-$work/target}
unset CARGO_TARGET_DIR ZUZULIB ZUZU_STDLIB
cd "$work"

git clone --quiet "$checkout" source
git -C source checkout --quiet -B installed
url=file://$work/source
version=$(cargo pkgid --manifest-path source/Cargo.toml | sed 's/.*[#@]//')

# Cargo takes what it once built from a git URL to be current, whatever the commit.
cargo clean --quiet --workspace --target-dir "$target" --manifest-path source/Cargo.toml

echo "== installing from git"
cargo install --quiet --locked --debug --target-dir "$target" --root from-git --git "$url" zz2rs

echo "== installing from the archives"
cargo package --quiet --workspace --target-dir "$target" --manifest-path source/Cargo.toml
tar -xzf "$target/package/zz2rs-$version.crate"
# The other archives stand in for the registry.
for archive in "$target"/package/zuzu-*-"$version".crate; do
    crate=$(basename "$archive" "-$version.crate")
    tar -xzf "$archive"
    echo "patch.crates-io.$crate.path = '$work/$crate-$version'" >>patches.toml
done
cargo install --quiet --debug --target-dir "$target" --root from-archive --config patches.toml \
    --path "zz2rs-$version"

echo "== building a crate that has both doors by git URL"
mkdir -p user/src
cat >user/Cargo.toml <<END
[package]
name = "user"
edition = "2024"

[dependencies]
zuzu-runtime = { git = "$url", features = ["macro"] }
zuzu-std = { git = "$url", features = ["string"] }

[build-dependencies]
zz2rs = { git = "$url", default-features = false }

[profile.dev]
debug = false
END
cat >user/answer.zzm <<'END'
from std/string import trim;
function answer ( Number n ) -> String { return trim(` the answer is ${ n } `); }
END
cat >user/build.rs <<'END'
fn main() -> Result<(), zz2rs::Error> {
    zz2rs::Build::new().file("answer.zzm").compile()
}
END
cat >user/src/main.rs <<'END'
zuzu_runtime::include_zuzu!(answer);

fn main() -> zuzu_runtime::Result<()> {
    let six = 6;
    println!("{}", answer::answer(zuzu_runtime::zuzu!(six * 7)?)?);
    Ok(())
}
END
cargo install --quiet --debug --target-dir "$target" --root from-crate --path user

rm -rf source "zz2rs-$version" zuzu-*
echo 'from answer import answer; say answer( 6 × 7 );' >script.zzs

expect_answer() {
    output=$("$@")
    [ "$output" = "the answer is 42" ] || { echo "FAILED: $* printed: $output" >&2; exit 1; }
    echo "ok: $1"
}

echo "== running"
expect_answer from-crate/bin/user
for root in from-git from-archive; do
    export ZZ2RS_CACHE="$work/$root/cache"
    for engine in eval native; do
        expect_answer "$root/bin/zz2rs" run --engine $engine -I user script.zzs
    done
done
