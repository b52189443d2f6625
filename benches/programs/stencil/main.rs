//! A stencil over nested arrays: a wave crosses a pond, one step of time after another.

const WIDTH: usize = 240;
const HEIGHT: usize = 160;

type Row = [f64; WIDTH];

/// The banks never move.
fn advance(before: &[Row], now: &[Row], after: &mut [Row]) {
    for y in 1..HEIGHT - 1 {
        let (above, row, below) = (&now[y - 1], &now[y], &now[y + 1]);
        let (before, after) = (&before[y], &mut after[y]);
        for x in 1..WIDTH - 1 {
            let pull = above[x] + below[x] + row[x - 1] + row[x + 1] - 4.0 * row[x];
            after[x] = (2.0 * row[x] - before[x] + 0.25 * pull) * 0.9999;
        }
    }
}

fn main() {
    let steps: usize = std::env::args().nth(1).map_or(2500, |arg| arg.parse().expect("a size"));
    let [mut before, mut now, mut after] = [(); 3].map(|()| vec![[0.0; WIDTH]; HEIGHT]);
    for step in 0..steps {
        // A drop falls now and then.
        if step % 50 == 0 {
            now[1 + (step * 7 + 40) % (HEIGHT - 2)][1 + (step * 11 + 90) % (WIDTH - 2)] += 10.0;
        }
        advance(&before, &now, &mut after);
        (before, now, after) = (now, after, before);
    }
    let energy: f64 = now.iter().flatten().map(|height| height * height).sum();
    println!("energy {energy:.6}, height {:.6}", now[41][91]);
}
