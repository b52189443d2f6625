//! Recursive calls: the nth Fibonacci number, the slow way.

fn fib(n: f64) -> f64 {
    if n < 2.0 { n } else { fib(n - 1.0) + fib(n - 2.0) }
}

fn main() {
    let n = std::env::args().nth(1).map_or(38.0, |arg| arg.parse().expect("a size"));
    println!("fib({n}) = {}", fib(n));
}
