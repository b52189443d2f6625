fn main() -> Result<(), zz2rs::Error> {
    zz2rs::Build::new().include_dir("lib").file("scripts/pricing.zzm").compile()
}
