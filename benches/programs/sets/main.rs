//! Set algebra: who knows whom in a made-up town, and what they have in common.

use std::collections::HashSet;

const PEOPLE: usize = 400;

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }
}

struct Person {
    friends: HashSet<usize>,
    hobbies: HashSet<String>,
}

fn make_person(id: usize, random: &mut Random) -> Person {
    Person {
        friends: (0..30).map(|_| (id + 1 + random.below(80)) % PEOPLE).collect(),
        hobbies: (0..=random.below(10)).map(|_| format!("hobby {}", random.below(16))).collect(),
    }
}

fn main() {
    let meetings: u32 = std::env::args().nth(1).map_or(100_000, |arg| arg.parse().expect("a size"));
    let mut random = Random(11);
    let town: Vec<_> = (0..PEOPLE).map(|id| make_person(id, &mut random)).collect();
    let (mut mutual, mut introductions, mut acquainted) = (0, 0, 0);
    let (mut shared, mut kindred) = (0, 0);
    for _ in 0..meetings {
        let host = &town[random.below(PEOPLE)];
        let guest_id = random.below(PEOPLE);
        let guest = &town[guest_id];

        let common = &host.friends & &guest.friends;
        let party = &host.friends | &guest.friends;
        mutual += common.len();
        introductions += party.difference(&common).count();
        acquainted += usize::from(host.friends.contains(&guest_id));
        shared += host.hobbies.intersection(&guest.hobbies).count();
        kindred += usize::from(guest.hobbies.is_subset(&host.hobbies));
    }
    println!("{mutual} mutual friends, {introductions} introductions, {acquainted} acquainted");
    println!("{shared} shared hobbies, {kindred} kindred spirits");
}
