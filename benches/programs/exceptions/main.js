// Exceptions: a warehouse refuses some orders, from a few calls down.

// A script's exception records one place, not a stack, so Node is spared collecting one.
// With a limit of 0 it would still start to walk the stack.
Error.stackTraceLimit = undefined;

class OrderError extends Error {}
class BadQuantity extends OrderError {}
class OutOfStock extends OrderError {}

class Warehouse {
  stock = new Array(50).fill(100);

  take(item, quantity) {
    if (item >= this.stock.length) throw new Error(`no item ${item}`);
    if (this.stock[item] < quantity) throw new OutOfStock(`only ${this.stock[item]} left`);
    this.stock[item] -= quantity;
  }

  restock(item) {
    this.stock[item] += 100;
  }
}

function validate(quantity) {
  if (quantity <= 0) throw new BadQuantity(`cannot send ${quantity}`);
  return quantity;
}

function ship(warehouse, item, quantity) {
  try {
    warehouse.take(item, validate(quantity));
  } catch (e) {
    if (e instanceof OutOfStock) warehouse.restock(item);
    throw e;
  }
  return quantity;
}

function main(orders) {
  const warehouse = new Warehouse();
  let shipped = 0;
  let refused = 0;
  let failed = 0;
  let complaints = 0;
  for (let n = 1; n <= orders; n++) {
    try {
      shipped += ship(warehouse, (n * 7) % 53, ((n * 13) % 31) - 2);
    } catch (e) {
      if (e instanceof OrderError) {
        refused++;
        complaints += e.message.length;
      } else {
        failed++;
      }
    }
  }
  console.log(`${shipped} shipped, ${refused} refused, ${failed} failed, ${complaints} characters of complaint`);
}

main(Number(process.argv[2] ?? 600000));
