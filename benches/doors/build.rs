fn main() -> Result<(), zz2rs::Error> {
    zz2rs::Build::new().file("callees.zzm").compile()
}
