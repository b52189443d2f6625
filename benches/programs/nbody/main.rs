//! Float arithmetic on the fields of objects: a star and four planets under gravity.

#[derive(Default)]
struct Body {
    mass: f64,
    x: f64,
    y: f64,
    z: f64,
    vx: f64,
    vy: f64,
    vz: f64,
}

impl Body {
    fn drift(&mut self, dt: f64) {
        self.x += self.vx * dt;
        self.y += self.vy * dt;
        self.z += self.vz * dt;
    }

    fn kinetic_energy(&self) -> f64 {
        self.mass * (self.vx * self.vx + self.vy * self.vy + self.vz * self.vz) / 2.0
    }
}

fn solar_system() -> Vec<Body> {
    let mut bodies = vec![Body { mass: 40.0, ..Body::default() }];
    for n in (1..=4).map(f64::from) {
        let radius = 5.0 * n;
        let vy = (40.0 / radius).sqrt();
        bodies.push(Body { mass: 0.04 / n, x: radius, z: n / 10.0, vy, ..Body::default() });
    }
    bodies
}

fn advance(bodies: &mut [Body], dt: f64) {
    let mut rest = &mut *bodies;
    while let Some((a, others)) = rest.split_first_mut() {
        for b in others.iter_mut() {
            let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
            let squared = dx * dx + dy * dy + dz * dz;
            let pull = dt / (squared * squared.sqrt());
            a.vx -= dx * b.mass * pull;
            a.vy -= dy * b.mass * pull;
            a.vz -= dz * b.mass * pull;
            b.vx += dx * a.mass * pull;
            b.vy += dy * a.mass * pull;
            b.vz += dz * a.mass * pull;
        }
        rest = others;
    }
    for body in bodies {
        body.drift(dt);
    }
}

fn energy(bodies: &[Body]) -> f64 {
    let mut total = 0.0;
    for (at, a) in bodies.iter().enumerate() {
        total += a.kinetic_energy();
        for b in &bodies[..at] {
            let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
            total -= a.mass * b.mass / (dx * dx + dy * dy + dz * dz).sqrt();
        }
    }
    total
}

fn main() {
    let steps: u32 = std::env::args().nth(1).map_or(4_000_000, |arg| arg.parse().expect("a size"));
    let mut bodies = solar_system();
    println!("energy before: {:.9}", energy(&bodies));
    for _ in 0..steps {
        advance(&mut bodies, 0.01);
    }
    println!("energy after: {:.9}", energy(&bodies));
}
