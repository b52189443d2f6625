//! A Rust type as an object.

use std::error::Error as _;
use std::rc::Rc;
use std::{fmt, thread};

use host::orders;
use zuzu_runtime::{zuzu, Members, Native, NativeClass, Result, Value};

#[derive(Debug, Default)]
struct Cart {
    prices: Vec<f64>,
    _alive: Rc<()>,
}

impl Cart {
    fn add(&mut self, _name: String, price: f64) -> Result<usize, fmt::Error> {
        self.prices.push((price > 0.0).then_some(price).ok_or(fmt::Error)?);
        Ok(self.prices.len())
    }
}

impl NativeClass for Cart {
    const NAME: &'static str = "Cart";

    fn members(class: Members<Self>) -> Members<Self> {
        class
            .getter("total", |cart| cart.prices.iter().sum::<f64>())
            .method("add", Cart::add)
            .method("to_String", |cart: &Cart| format!("{} items", cart.prices.len()))
            .method("visit", |_: &mut Cart, visitor: Value| visitor.call_function(&[]))
    }
}

#[test]
fn a_script_calls_its_methods_and_rust_sees_the_change() -> Result<()> {
    let cart = Native::new(Cart::default());
    assert_eq!(orders::fill(&cart, 2.0)?.to_string(), "[5, 5, 2 items, Cart]");
    assert_eq!(cart.borrow().prices, [2.5, 2.5]);

    let same: Native<Cart> = zuzu!(cart)?;
    same.borrow_mut().prices.clear();
    assert_eq!(zuzu!(cart { total }).ok(), Some(0));
    assert_eq!(
        Value::from(1).to::<Native<Cart>>().unwrap_err().message(),
        "expected Cart, got Number"
    );
    Ok(())
}

#[test]
fn misuse_is_an_exception() {
    let cart = Native::new(Cart::default());
    let failures: [Result<()>; 6] = [
        zuzu!(cart.add("tea", 0)),
        zuzu!(cart.add("tea", "free")),
        zuzu!(cart.add()),
        zuzu!(cart.ad(1)),
        zuzu!(cart{total} := 1),
        zuzu!(cart.visit( fn () -> cart.total )),
    ];
    let errors = failures.map(Result::unwrap_err);
    assert!(errors[0].source().unwrap().is::<fmt::Error>());
    let expected = [
        "expected Number, got String",
        "expected 2, got 0 (in the call of 'add')",
        "for Cart (did you mean 'add'?)",
        "cannot assign to const field 'total'",
        "this Cart is in use by the host",
    ];
    for (error, expected) in errors[1..].iter().zip(expected) {
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn its_data_is_dropped_with_the_last_reference_on_each_thread() {
    let drops = || {
        let alive = Rc::new(());
        orders::fill(Native::new(Cart { prices: Vec::new(), _alive: Rc::clone(&alive) }), 1.0)?;
        Result::<_>::Ok(Rc::strong_count(&alive))
    };
    assert_eq!([drops().unwrap(), thread::spawn(drops).join().unwrap().unwrap()], [1, 1]);
}
