// Graph search over objects and sets: the fewest roads and the shortest way between towns.

const SIDE = 40;

let seed = 13;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

class Road {
  constructor(destination, miles) {
    this.destination = destination;
    this.miles = miles;
  }
}

class Town {
  roads = [];

  connect(other, miles) {
    this.roads.push(new Road(other, miles));
    other.roads.push(new Road(this, miles));
  }
}

class Journey {
  constructor(town, miles) {
    this.town = town;
    this.miles = miles;
  }
}

// A binary heap, with the shortest journey on top.
class Agenda {
  journeys = [];

  isEmpty() {
    return this.journeys.length === 0;
  }

  add(journey) {
    const journeys = this.journeys;
    let at = journeys.length;
    journeys.push(journey);
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (journeys[above].miles <= journey.miles) break;
      journeys[at] = journeys[above];
      at = above;
    }
    journeys[at] = journey;
  }

  take() {
    const journeys = this.journeys;
    const shortest = journeys[0];
    const moved = journeys.pop();
    const size = journeys.length;
    if (size === 0) return shortest;
    let at = 0;
    while (2 * at + 1 < size) {
      let below = 2 * at + 1;
      if (below + 1 < size && journeys[below + 1].miles < journeys[below].miles) below++;
      if (moved.miles <= journeys[below].miles) break;
      journeys[at] = journeys[below];
      at = below;
    }
    journeys[at] = moved;
    return shortest;
  }
}

// A grid with gaps, and a few motorways.
function makeTowns() {
  const towns = Array.from({ length: SIDE * SIDE }, () => new Town());
  towns.forEach((town, at) => {
    if (at % SIDE > 0 && random(5) > 0) town.connect(towns[at - 1], 1 + random(20));
    if (at >= SIDE && random(5) > 0) town.connect(towns[at - SIDE], 1 + random(20));
    if (random(50) === 0) town.connect(towns[random(towns.length)], 60 + random(60));
  });
  return towns;
}

function fewestRoads(start, goal) {
  const seen = new Set([start]);
  let frontier = [start];
  for (let roads = 0; frontier.length > 0; roads++) {
    if (seen.has(goal)) return roads;
    const beyond = [];
    for (const town of frontier) {
      for (const { destination } of town.roads) {
        if (seen.has(destination)) continue;
        seen.add(destination);
        beyond.push(destination);
      }
    }
    frontier = beyond;
  }
  return null;
}

function fewestMiles(start, goal) {
  const settled = new Set();
  const agenda = new Agenda();
  agenda.add(new Journey(start, 0));
  while (!agenda.isEmpty()) {
    const { town, miles } = agenda.take();
    if (town === goal) return miles;
    if (settled.has(town)) continue;
    settled.add(town);
    for (const road of town.roads) {
      if (!settled.has(road.destination)) agenda.add(new Journey(road.destination, miles + road.miles));
    }
  }
  return null;
}

function main(trips) {
  const towns = makeTowns();
  let roads = 0;
  let miles = 0;
  let impossible = 0;
  for (let trip = 0; trip < trips; trip++) {
    const start = towns[random(towns.length)];
    const goal = towns[random(towns.length)];
    const fewest = fewestRoads(start, goal);
    if (fewest === null) {
      impossible++;
      continue;
    }
    roads += fewest;
    miles += fewestMiles(start, goal);
  }
  console.log(`${roads} roads, ${miles} miles, ${impossible} impossible trips`);
}

main(Number(process.argv[2] ?? 1200));
