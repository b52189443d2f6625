#![deny(deprecated)]

use zuzu_runtime::{zuzu, Result};

struct Order;

fn main() {
    let (price, order) = (1.0, Order);
    let _: Result<f64> = zuzu!(2 * prise);
    let _: Result<f64> = zuzu!(price * order{count});
    let _: Result<f64> = zuzu!(let n := 1; n = 2; n);
}
