//! Deep recursion on three Numbers: Takeuchi's function, whose calls are each other's arguments.

fn tak(x: f64, y: f64, z: f64) -> f64 {
    if y < x { tak(tak(x - 1.0, y, z), tak(y - 1.0, z, x), tak(z - 1.0, x, y)) } else { z }
}

fn main() {
    let x: f64 = std::env::args().nth(1).map_or(31.0, |arg| arg.parse().expect("a size"));
    let (y, z) = ((2.0 * x / 3.0).trunc(), (x / 3.0).trunc());
    println!("tak({x}, {y}, {z}) = {}", tak(x, y, z));
}
