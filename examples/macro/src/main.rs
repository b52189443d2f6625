//! Prices an order by rules that stand in the Rust source, and use its variables.

use serde::{Deserialize, Serialize};
use zuzu_runtime::{Serde, zuzu};

#[derive(Debug, Deserialize, Serialize)]
struct Item {
    name: String,
    price: f64,
}

fn main() -> zuzu_runtime::Result<()> {
    let (price, tags) = (12.5, vec!["new", "sale"]);
    let net: f64 = zuzu! { price * 0.8 ** 2 }?;
    let label: String = zuzu!(r#" "sale" ∈ tags ? `${ ⌊ price ⌋ } only` : "" "#)?;
    println!("{net:.2}, {label}");

    let rate = 0.25;
    let with_tax = |amount: f64| amount * (1.0 + rate);
    let items = Serde(
        [("kettle", 20.0), ("mug", 4.0)].map(|(name, price)| Item { name: name.into(), price }),
    );
    let Serde::<Vec<Item>>(dear) = zuzu!(
        items
            .grep( fn item -> item{price} > price )
            .map( fn item -> { name: uc item{name}, price: with_tax( item{price} ) } )
    )?;
    println!("{dear:?}");
    Ok(())
}
