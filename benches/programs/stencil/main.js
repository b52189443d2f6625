// A stencil over nested arrays: a wave crosses a pond, one step of time after another.

const WIDTH = 240;
const HEIGHT = 160;

function stillWater() {
  return Array.from({ length: HEIGHT }, () => Array.from({ length: WIDTH }, () => 0));
}

// The banks never move.
function advance(before, now, after) {
  for (let y = 1; y < HEIGHT - 1; y++) {
    for (let x = 1; x < WIDTH - 1; x++) {
      const around = now[y - 1][x] + now[y + 1][x] + now[y][x - 1] + now[y][x + 1];
      const pull = around - 4 * now[y][x];
      after[y][x] = (2 * now[y][x] - before[y][x] + 0.25 * pull) * 0.9999;
    }
  }
}

function energy(pond) {
  let total = 0;
  for (const row of pond) {
    for (const height of row) total += height * height;
  }
  return total;
}

function main(steps) {
  let before = stillWater();
  let now = stillWater();
  let after = stillWater();
  for (let step = 0; step < steps; step++) {
    // A drop falls now and then.
    if (step % 50 === 0) now[1 + ((step * 7 + 40) % (HEIGHT - 2))][1 + ((step * 11 + 90) % (WIDTH - 2))] += 10;
    advance(before, now, after);
    [before, now, after] = [now, after, before];
  }
  console.log(`energy ${energy(now).toFixed(6)}, height ${now[41][91].toFixed(6)}`);
}

main(Number(process.argv[2] ?? 2500));
