//! The cost of calling a typed function through each door, against the same function in Rust.
//!
//! Every call goes through a pointer that the optimiser cannot see through, so what is measured is
//! the whole call and not a loop that it has vanished into.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use zuzu_runtime::{Result, zuzu};

zuzu_runtime::include_zuzu!(callees);

const GREATEST_RATIO: f64 = 2.0;

type Door = fn(f64, f64) -> Result<f64>;
type Row = (&'static str, [f64; 2], fn(f64, f64) -> f64, [Door; 2]);

const ROWS: [Row; 3] = [
    ("total(3, 2.5)", [3.0, 2.5], |n, each| n * each, [callees::total, inline_total]),
    ("collatz(6)", [6.0, 0.0], collatz, [|n, _| callees::collatz(n), inline_collatz]),
    ("fib(10)", [10.0, 0.0], |n, _| fib(n), [|n, _| callees::fib(n), inline_fib]),
];

fn collatz(mut n: f64, _: f64) -> f64 {
    let mut steps = 0.0;
    while n != 1.0 {
        n = if n % 2.0 == 0.0 { n / 2.0 } else { 3.0 * n + 1.0 };
        steps += 1.0;
    }
    steps
}

fn fib(n: f64) -> f64 {
    if n < 2.0 { n } else { fib(n - 1.0) + fib(n - 2.0) }
}

fn inline_total(n: f64, each: f64) -> Result<f64> {
    zuzu! {
        function total ( Number n, Number each ) -> Number { return n * each; }
        total( n, each )
    }
}

fn inline_collatz(start: f64, _: f64) -> Result<f64> {
    zuzu! {
        function collatz ( Number start ) -> Number {
            let n := start;
            let steps := 0;
            while ( not ( n = 1 ) ) {
                n := 2 divides n ? n / 2 : 3 * n + 1;
                steps++;
            }
            return steps;
        }
        collatz(start)
    }
}

fn inline_fib(n: f64, _: f64) -> Result<f64> {
    zuzu! {
        function fib ( Number n ) -> Number { return n < 2 ? n : fib( n - 1 ) + fib( n - 2 ); }
        fib(n)
    }
}

/// Nanoseconds for one call, in the quickest of many short rounds: the least disturbed.
#[inline(never)]
fn time([a, b]: [f64; 2], call: impl Fn(f64, f64) -> f64) -> f64 {
    const CALLS: u32 = 2_000;
    let round = |_| {
        let start = Instant::now();
        for _ in 0..CALLS {
            black_box(call(a, b));
        }
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    };
    (0..2_000).map(round).fold(f64::INFINITY, f64::min)
}

fn main() -> ExitCode {
    println!("| Call | Rust | build.rs | zuzu! |\n|---|---|---|---|");
    let mut worst: f64 = 0.0;
    for (name, [a, b], by_hand, doors) in black_box(ROWS) {
        let base = time([a, b], by_hand);
        print!("| `{name}` | {base:.1} ns |");
        for door in doors {
            assert_eq!(door(a, b).unwrap(), by_hand(a, b));
            let cost = time([a, b], |a, b| door(a, b).unwrap());
            print!(" {cost:.1} ns ({:.2}×) |", cost / base);
            worst = worst.max(cost / base);
        }
        println!();
    }
    if worst <= GREATEST_RATIO { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
