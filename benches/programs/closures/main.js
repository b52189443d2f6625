// Closures through map, filter, sort and reduce: reports on batches of orders.

function generator(start) {
  let state = start;
  return (below) => {
    state = (state * 16807) % 2147483647;
    return state % below;
  };
}

function compose(first, second) {
  return (value) => second(first(value));
}

function descendingBy(key) {
  return (a, b) => key(b) - key(a);
}

function range(from, to) {
  const numbers = [];
  for (let n = from; n <= to; n++) numbers.push(n);
  return numbers;
}

function main(batches) {
  const random = generator(7);
  let takings = 0;
  let leaders = 0;
  for (let batch = 0; batch < batches; batch++) {
    const orders = range(1, 500).map((id) => ({ id, price: 1 + random(500), quantity: 1 + random(9) }));
    const threshold = 200 + random(400);
    const discount = random(50);
    const value = (order) => order.price * order.quantity;
    const charge = compose(value, (amount) => amount - discount);

    const large = orders.filter((order) => value(order) > threshold);
    takings += large.map(charge).reduce((sum, amount) => sum + amount);
    leaders += large
      .sort(descendingBy(value))
      .slice(0, 10)
      .map((order) => order.id)
      .reduce((hash, id) => (hash * 31 + id) % 65521);
  }
  console.log(`takings ${takings}, leaders ${leaders}`);
}

main(Number(process.argv[2] ?? 4000));
