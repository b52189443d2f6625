//! Prices an order by the rules in `scripts/pricing.zzm`, which `build.rs` compiles.

zuzu_runtime::include_zuzu!(pricing);

fn main() -> zuzu_runtime::Result<()> {
    let due: f64 = pricing::total(3.0, 2.5)?;
    println!("three teas: {}", pricing::money(due)?);

    let cheapest: Option<f64> = pricing::cheapest(vec![4.0, 2.5, 3.0])?.to()?;
    println!("cheapest: {cheapest:?}");

    let basket = pricing::Basket::new(&[("owner", "Ada".into())])?;
    basket.add(12.0, 2.5)?;
    println!("{}", basket.receipt()?);

    if let Err(error) = basket.add(-1.0, 2.5) {
        println!("{error}");
    }
    Ok(())
}
