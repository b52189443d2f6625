//! Closures through map, filter, sort and reduce: reports on batches of orders.

use std::cmp::Ordering;

struct Order {
    id: u64,
    price: f64,
    quantity: f64,
}

fn generator(mut state: u64) -> impl FnMut(u64) -> f64 {
    move |below| {
        state = state * 16807 % 2147483647;
        (state % below) as f64
    }
}

fn compose(first: impl Fn(&Order) -> f64, second: impl Fn(f64) -> f64) -> impl Fn(&Order) -> f64 {
    move |order| second(first(order))
}

fn descending_by(key: impl Fn(&Order) -> f64) -> impl Fn(&Order, &Order) -> Ordering {
    move |a, b| key(b).total_cmp(&key(a))
}

fn main() {
    let batches: u32 = std::env::args().nth(1).map_or(4000, |arg| arg.parse().expect("a size"));
    let mut random = generator(7);
    let (mut takings, mut leaders) = (0.0, 0);
    for _ in 0..batches {
        let orders: Vec<_> = (1..=500)
            .map(|id| Order { id, price: 1.0 + random(500), quantity: 1.0 + random(9) })
            .collect();
        let threshold = 200.0 + random(400);
        let discount = random(50);
        let value = |order: &Order| order.price * order.quantity;
        let charge = compose(value, |amount| amount - discount);

        let mut large: Vec<_> =
            orders.into_iter().filter(|order| value(order) > threshold).collect();
        takings += large.iter().map(charge).sum::<f64>();
        large.sort_by(descending_by(value));
        leaders += large.iter().take(10).fold(0, |hash, order| (hash * 31 + order.id) % 65521);
    }
    println!("takings {takings}, leaders {leaders}");
}
