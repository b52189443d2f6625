//! A build script for the tests to run as cargo would. Its arguments are what it adds.

fn main() -> Result<(), zz2rs::Error> {
    let mut build = zz2rs::Build::new();
    for argument in std::env::args().skip(1) {
        match argument.strip_prefix("-I") {
            Some(folder) => build.include_dir(folder),
            None if argument.ends_with('/') => build.dir(argument),
            None => build.file(argument),
        };
    }
    build.compile()
}
