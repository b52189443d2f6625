// Polymorphic method calls with super: a bank runs four kinds of account, day by day.
// With a fifth, V8 would stop inlining and look up every field and method in a shared cache.

class Account {
  constructor(balance = 0) {
    this.balance = balance;
  }

  fee() {
    return 0.25;
  }

  rate() {
    return 0.00001;
  }

  canPay(amount) {
    return amount <= this.balance;
  }

  deposit(amount) {
    this.balance += amount;
  }

  withdraw(amount) {
    if (!this.canPay(amount)) return false;
    this.balance -= amount + this.fee();
    return true;
  }

  closeDay() {
    this.balance += this.balance * this.rate();
  }
}

class Savings extends Account {
  rate() {
    return super.rate() * 3;
  }

  canPay(amount) {
    return super.canPay(amount + 100);
  }
}

class Bonus extends Savings {
  quietDays = 0;

  rate() {
    return this.quietDays > 2 ? super.rate() * 2 : super.rate();
  }

  withdraw(amount) {
    const paid = super.withdraw(amount);
    if (paid) this.quietDays = 0;
    return paid;
  }

  closeDay() {
    super.closeDay();
    this.quietDays++;
  }
}

class Current extends Account {
  constructor(overdraft = 200, balance = 0) {
    super(balance);
    this.overdraft = overdraft;
  }

  fee() {
    return this.balance < 0 ? super.fee() + 1 : super.fee();
  }

  canPay(amount) {
    return super.canPay(amount - this.overdraft);
  }
}

class Business extends Current {
  fee() {
    return super.fee() * 2;
  }

  deposit(amount) {
    super.deposit(amount - this.fee());
  }
}

function openAccount(number) {
  switch ((number * number) % 11) {
    case 0:
    case 1:
      return new Current(0, 50);
    case 3:
      return new Savings(500);
    case 4:
      return new Bonus(300);
    case 5:
      return new Current();
    default:
      return new Business(1000);
  }
}

function main(days) {
  const accounts = Array.from({ length: 100 }, (_, at) => openAccount(at + 1));
  let refused = 0;
  let amount = 1;
  for (let day = 0; day < days; day++) {
    for (const account of accounts) {
      amount = (amount * 37 + 11) % 199;
      account.deposit(90);
      if (!account.withdraw(amount)) refused++;
      account.closeDay();
    }
  }
  const total = accounts.reduce((sum, account) => sum + account.balance, 0);
  console.log(`${refused} payments refused, ${total.toFixed(4)} in the bank`);
}

main(Number(process.argv[2] ?? 250000));
