use zuzu_runtime::{zuzu, Result};

fn main() {
    let price = 1.0;
    let _: Result<f64> = zuzu!(price % 2);
    let _: Result<f64> = zuzu!(price := 2);
    let _: Result<f64> = zuzu!(price +);
    let _: Result<f64> = zuzu!(length b"bytes");
    let _: Result<f64> = zuzu!(crate + 1);
    let _: Result<f64> = zuzu!(from shop/rats import vat; vat());
    let _: Result<f64> = zuzu!(r#"
        let half := price ÷ 2;
        ⌊ half ) + 1
    "#);
}
