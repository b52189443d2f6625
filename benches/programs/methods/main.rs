//! Polymorphic method calls with super: a bank runs four kinds of account, day by day.
//! Rust has no `super`: each kind holds its parent, and calls on that.

const FEE: f64 = 0.25;
const RATE: f64 = 0.00001;

trait Account {
    fn balance(&mut self) -> &mut f64;

    fn fee(&self) -> f64 {
        FEE
    }

    fn rate(&self) -> f64 {
        RATE
    }

    fn can_pay(&self, amount: f64) -> bool;

    fn deposit(&mut self, amount: f64) {
        *self.balance() += amount;
    }

    fn withdraw(&mut self, amount: f64) -> bool {
        pay(self, amount)
    }

    fn close_day(&mut self) {
        add_interest(self);
    }
}

fn pay(account: &mut (impl Account + ?Sized), amount: f64) -> bool {
    if !account.can_pay(amount) {
        return false;
    }
    *account.balance() -= amount + account.fee();
    true
}

fn add_interest(account: &mut (impl Account + ?Sized)) {
    *account.balance() += *account.balance() * account.rate();
}

struct Basic {
    balance: f64,
}

impl Account for Basic {
    fn balance(&mut self) -> &mut f64 {
        &mut self.balance
    }

    fn can_pay(&self, amount: f64) -> bool {
        amount <= self.balance
    }
}

struct Savings {
    parent: Basic,
}

impl Account for Savings {
    fn balance(&mut self) -> &mut f64 {
        self.parent.balance()
    }

    fn rate(&self) -> f64 {
        self.parent.rate() * 3.0
    }

    fn can_pay(&self, amount: f64) -> bool {
        self.parent.can_pay(amount + 100.0)
    }
}

struct Bonus {
    parent: Savings,
    quiet_days: f64,
}

impl Account for Bonus {
    fn balance(&mut self) -> &mut f64 {
        self.parent.balance()
    }

    fn rate(&self) -> f64 {
        if self.quiet_days > 2.0 { self.parent.rate() * 2.0 } else { self.parent.rate() }
    }

    fn can_pay(&self, amount: f64) -> bool {
        self.parent.can_pay(amount)
    }

    fn withdraw(&mut self, amount: f64) -> bool {
        let paid = pay(self, amount);
        if paid {
            self.quiet_days = 0.0;
        }
        paid
    }

    fn close_day(&mut self) {
        add_interest(self);
        self.quiet_days += 1.0;
    }
}

struct Current {
    parent: Basic,
    overdraft: f64,
}

impl Account for Current {
    fn balance(&mut self) -> &mut f64 {
        self.parent.balance()
    }

    fn fee(&self) -> f64 {
        if self.parent.balance < 0.0 { self.parent.fee() + 1.0 } else { self.parent.fee() }
    }

    fn can_pay(&self, amount: f64) -> bool {
        self.parent.can_pay(amount - self.overdraft)
    }
}

struct Business {
    parent: Current,
}

impl Account for Business {
    fn balance(&mut self) -> &mut f64 {
        self.parent.balance()
    }

    fn fee(&self) -> f64 {
        self.parent.fee() * 2.0
    }

    fn can_pay(&self, amount: f64) -> bool {
        self.parent.can_pay(amount)
    }

    fn deposit(&mut self, amount: f64) {
        self.parent.deposit(amount - self.fee());
    }
}

fn open_account(number: u32) -> Box<dyn Account> {
    let savings = |balance| Savings { parent: Basic { balance } };
    let current = |balance, overdraft| Current { parent: Basic { balance }, overdraft };
    match number * number % 11 {
        0 | 1 => Box::new(current(50.0, 0.0)),
        3 => Box::new(savings(500.0)),
        4 => Box::new(Bonus { parent: savings(300.0), quiet_days: 0.0 }),
        5 => Box::new(current(0.0, 200.0)),
        _ => Box::new(Business { parent: current(0.0, 1000.0) }),
    }
}

fn main() {
    let days: u32 = std::env::args().nth(1).map_or(250_000, |arg| arg.parse().expect("a size"));
    let mut accounts: Vec<_> = (1..=100).map(open_account).collect();
    let mut refused = 0;
    let mut amount = 1_u32;
    for _ in 0..days {
        for account in &mut accounts {
            amount = (amount * 37 + 11) % 199;
            account.deposit(90.0);
            if !account.withdraw(amount.into()) {
                refused += 1;
            }
            account.close_day();
        }
    }
    let total: f64 = accounts.iter_mut().map(|account| *account.balance()).sum();
    println!("{refused} payments refused, {total:.4} in the bank");
}
