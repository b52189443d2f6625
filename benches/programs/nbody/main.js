// Float arithmetic on the fields of objects: a star and four planets under gravity.

class Body {
  constructor({ mass, x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0 }) {
    this.mass = mass;
    this.x = x;
    this.y = y;
    this.z = z;
    this.vx = vx;
    this.vy = vy;
    this.vz = vz;
  }

  drift(dt) {
    this.x += this.vx * dt;
    this.y += this.vy * dt;
    this.z += this.vz * dt;
  }

  kineticEnergy() {
    return (this.mass * (this.vx * this.vx + this.vy * this.vy + this.vz * this.vz)) / 2;
  }
}

function solarSystem() {
  const bodies = [new Body({ mass: 40 })];
  for (let n = 1; n <= 4; n++) {
    const radius = 5 * n;
    bodies.push(new Body({ mass: 0.04 / n, x: radius, z: n / 10, vy: Math.sqrt(40 / radius) }));
  }
  return bodies;
}

function advance(bodies, dt) {
  const count = bodies.length;
  for (let i = 0; i < count - 1; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < count; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (const body of bodies) body.drift(dt);
}

function energy(bodies) {
  let total = 0;
  const seen = [];
  for (const a of bodies) {
    total += a.kineticEnergy();
    for (const b of seen) {
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      total -= (a.mass * b.mass) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
    seen.push(a);
  }
  return total;
}

function main(steps) {
  const bodies = solarSystem();
  console.log(`energy before: ${energy(bodies).toFixed(9)}`);
  for (let step = 0; step < steps; step++) advance(bodies, 0.01);
  console.log(`energy after: ${energy(bodies).toFixed(9)}`);
}

main(Number(process.argv[2] ?? 4000000));
