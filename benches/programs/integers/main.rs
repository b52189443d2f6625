//! Integer, mod and bit arithmetic: a sieve, modular powers, Euclid's algorithm and a CRC.

fn primes_up_to(limit: usize) -> Vec<usize> {
    let mut composite = vec![false; limit + 1];
    let mut primes = Vec::new();
    for n in 2..=limit {
        if composite[n] {
            continue;
        }
        primes.push(n);
        for multiple in (n * n..=limit).step_by(n) {
            composite[multiple] = true;
        }
    }
    primes
}

fn power_mod(base: usize, mut exponent: usize, modulus: usize) -> usize {
    let mut result = 1;
    let mut square = base % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * square % modulus;
        }
        square = square * square % modulus;
        exponent >>= 1;
    }
    result
}

fn gcd(mut x: usize, mut y: usize) -> usize {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x
}

fn crc_table() -> Vec<usize> {
    let shift = |crc: usize, _| if crc & 1 == 1 { (crc >> 1) ^ 0xEDB8_8320 } else { crc >> 1 };
    (0..256).map(|byte| (0..8).fold(byte, shift)).collect()
}

/// The CRC-32 of the numbers from 1 to `count`, as three bytes each.
fn checksum(count: usize) -> usize {
    let table = crc_table();
    let mut crc = 0xFFFF_FFFF;
    for n in 1..=count {
        for place in 0..3 {
            let byte = (n >> (8 * place)) & 0xFF;
            crc = table[(crc ^ byte) & 0xFF] ^ (crc >> 8);
        }
    }
    crc ^ 0xFFFF_FFFF
}

fn main() {
    let limit = std::env::args().nth(1).map_or(4_000_000, |arg| arg.parse().expect("a size"));
    let primes = primes_up_to(limit);
    println!("{} primes", primes.len());

    let residues = primes.iter().filter(|&&prime| power_mod(3, prime >> 1, prime) == 1).count();
    println!("3 is a square modulo {residues} of them");

    println!("totient {}", (1..=limit).filter(|&n| gcd(limit + 1, n) == 1).count());
    println!("checksum {}", checksum(limit));
}
