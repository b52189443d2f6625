//! Graph search: the fewest roads and the shortest way between towns.
//! A town is an index, so a set of towns is a flag for each.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::mem;

const SIDE: usize = 40;

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }
}

#[derive(Clone)]
struct Road {
    destination: usize,
    miles: f64,
}

/// The shortest is the greatest, and so comes first out of a heap.
struct Journey {
    town: usize,
    miles: f64,
}

impl Ord for Journey {
    fn cmp(&self, other: &Self) -> Ordering {
        // Numbers that are not negative are in the order of their bits.
        other.miles.to_bits().cmp(&self.miles.to_bits())
    }
}

impl PartialOrd for Journey {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Journey {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Journey {}

/// A grid with gaps, and a few motorways.
fn make_towns(random: &mut Random) -> Vec<Vec<Road>> {
    let mut towns = vec![Vec::new(); SIDE * SIDE];
    for at in 0..towns.len() {
        let mut connect = |other: usize, miles: usize| {
            towns[at].push(Road { destination: other, miles: miles as f64 });
            towns[other].push(Road { destination: at, miles: miles as f64 });
        };
        if at % SIDE > 0 && random.below(5) > 0 {
            connect(at - 1, 1 + random.below(20));
        }
        if at >= SIDE && random.below(5) > 0 {
            connect(at - SIDE, 1 + random.below(20));
        }
        if random.below(50) == 0 {
            connect(random.below(SIDE * SIDE), 60 + random.below(60));
        }
    }
    towns
}

fn fewest_roads(towns: &[Vec<Road>], start: usize, goal: usize) -> Option<u32> {
    let mut seen = vec![false; towns.len()];
    seen[start] = true;
    let (mut frontier, mut beyond, mut roads) = (vec![start], Vec::new(), 0);
    while !frontier.is_empty() {
        if seen[goal] {
            return Some(roads);
        }
        for town in frontier.drain(..) {
            for road in &towns[town] {
                if !mem::replace(&mut seen[road.destination], true) {
                    beyond.push(road.destination);
                }
            }
        }
        mem::swap(&mut frontier, &mut beyond);
        roads += 1;
    }
    None
}

fn fewest_miles(towns: &[Vec<Road>], start: usize, goal: usize) -> Option<f64> {
    let mut settled = vec![false; towns.len()];
    let mut agenda = BinaryHeap::from([Journey { town: start, miles: 0.0 }]);
    while let Some(Journey { town, miles }) = agenda.pop() {
        if town == goal {
            return Some(miles);
        }
        if mem::replace(&mut settled[town], true) {
            continue;
        }
        for road in towns[town].iter().filter(|road| !settled[road.destination]) {
            agenda.push(Journey { town: road.destination, miles: miles + road.miles });
        }
    }
    None
}

fn main() {
    let trips = std::env::args().nth(1).map_or(1200, |arg| arg.parse().expect("a size"));
    let mut random = Random(13);
    let towns = make_towns(&mut random);
    let (mut roads, mut miles, mut impossible) = (0, 0.0, 0);
    for _ in 0..trips {
        let (start, goal) = (random.below(towns.len()), random.below(towns.len()));
        let Some(fewest) = fewest_roads(&towns, start, goal) else {
            impossible += 1;
            continue;
        };
        roads += fewest;
        miles += fewest_miles(&towns, start, goal).expect("a way");
    }
    println!("{roads} roads, {miles} miles, {impossible} impossible trips");
}
