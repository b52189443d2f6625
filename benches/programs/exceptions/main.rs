//! Exceptions: a warehouse refuses some orders, from a few calls down.

enum Kind {
    BadQuantity,
    OutOfStock,
    Other,
}

struct Error {
    kind: Kind,
    message: String,
}

struct Warehouse {
    stock: Vec<f64>,
}

impl Warehouse {
    fn take(&mut self, item: usize, quantity: f64) -> Result<(), Error> {
        let Some(left) = self.stock.get_mut(item) else {
            return Err(Error { kind: Kind::Other, message: format!("no item {item}") });
        };
        if *left < quantity {
            return Err(Error { kind: Kind::OutOfStock, message: format!("only {left} left") });
        }
        *left -= quantity;
        Ok(())
    }

    fn restock(&mut self, item: usize) {
        self.stock[item] += 100.0;
    }
}

fn validate(quantity: f64) -> Result<f64, Error> {
    if quantity <= 0.0 {
        return Err(Error { kind: Kind::BadQuantity, message: format!("cannot send {quantity}") });
    }
    Ok(quantity)
}

fn ship(warehouse: &mut Warehouse, item: usize, quantity: f64) -> Result<f64, Error> {
    let outcome = warehouse.take(item, validate(quantity)?);
    if let Err(Error { kind: Kind::OutOfStock, .. }) = outcome {
        warehouse.restock(item);
    }
    outcome.map(|()| quantity)
}

fn main() {
    let orders = std::env::args().nth(1).map_or(600_000, |arg| arg.parse().expect("a size"));
    let mut warehouse = Warehouse { stock: vec![100.0; 50] };
    let (mut shipped, mut refused, mut failed, mut complaints) = (0.0, 0, 0, 0);
    for n in 1..=orders {
        match ship(&mut warehouse, n * 7 % 53, (n * 13 % 31) as f64 - 2.0) {
            Ok(quantity) => shipped += quantity,
            Err(Error { kind: Kind::Other, .. }) => failed += 1,
            Err(error) => {
                refused += 1;
                complaints += error.message.len();
            }
        }
    }
    println!(
        "{shipped} shipped, {refused} refused, {failed} failed, {complaints} characters of complaint"
    );
}
