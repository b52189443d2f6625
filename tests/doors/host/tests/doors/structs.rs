//! Structs and enums, through serde.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use zuzu_runtime::{zuzu, Result, Serde, ToValue};

#[derive(Debug, Deserialize, PartialEq, Serialize)]
enum Delivery {
    Collect,
    Post(String),
    Locker(u8, u8),
    Courier { fee: f32 },
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
struct Order {
    id: u64,
    counts: BTreeMap<u32, i8>,
    deliveries: Vec<Delivery>,
    token: Vec<u8>,
    follows: Option<Box<Order>>,
}

#[test]
fn a_struct_is_a_dict_and_comes_back_as_it_went() -> Result<()> {
    use Delivery::*;
    let order = Serde(Order {
        id: 7,
        counts: [(10, -1)].into(),
        deliveries: vec![Collect, Post("Leeds".into()), Locker(1, 2), Courier { fee: 0.5 }],
        token: vec![1],
        follows: Some(Box::default()),
    });
    let deliveries: String = zuzu!(r"`${ order{deliveries} }`")?;
    assert_eq!(deliveries, "[Collect, {Post: Leeds}, {Locker: [1, 2]}, {Courier: {fee: 0.5}}]");
    let back: Serde<Order> = zuzu!(order)?;
    assert_eq!(back, order);
    Ok(())
}

#[test]
fn a_struct_can_be_had_from_an_object() -> Result<()> {
    let Serde::<Order>(order) = zuzu!(
        r"class Sale { let id := 3; let token := 'ab'; let other := fn x -> x; } new Sale()"
    )?;
    assert_eq!(order, Order { id: 3, token: b"ab".into(), ..Order::default() });
    Ok(())
}

#[test]
fn losses_and_cycles_are_errors() {
    assert!(Serde(Order { id: u64::MAX, ..Order::default() }).to_value().is_err());
    let fraction: Result<Serde<Order>> = zuzu!(({ id: 2.5 }));
    assert_eq!(fraction.unwrap_err().message(), "2.5 does not fit in u64");
    let cycle: Result<Serde<Order>> = zuzu!(let order := {}; order{follows} := order; order);
    assert_eq!(cycle.unwrap_err().message(), "the value is nested more than 128 deep");
}
