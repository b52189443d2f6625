//! Numeric loops: how much of a square grid lies in the Mandelbrot set.

const LIMIT: f64 = 200.0;

fn escape_time(cx: f64, cy: f64) -> f64 {
    let (mut x, mut y, mut steps) = (0.0, 0.0, 0.0);
    while steps < LIMIT && x * x + y * y <= 4.0 {
        (x, y) = (x * x - y * y + cx, 2.0 * x * y + cy);
        steps += 1.0;
    }
    steps
}

fn main() {
    let size: u32 = std::env::args().nth(1).map_or(1600, |arg| arg.parse().expect("a size"));
    let scaled = |at: u32| 2.5 * f64::from(at) / f64::from(size);
    let (mut inside, mut total) = (0.0, 0.0);
    for row in 0..size {
        for column in 0..size {
            let steps = escape_time(scaled(column) - 2.0, scaled(row) - 1.25);
            if steps == LIMIT {
                inside += 1.0;
            }
            total += steps;
        }
    }
    println!("{inside} points inside, {total} steps");
}
