//! Dicts: count the words of a made-up text, and the words that follow each.

use std::collections::HashMap;

const SYLLABLES: [&str; 16] = [
    "ka", "zu", "mi", "ro", "ten", "sha", "li", "vo", "nar", "pe", "dun", "qi", "os", "ba", "ful",
    "ye",
];

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }
}

fn make_word(random: &mut Random) -> String {
    (0..=random.below(3)).map(|_| SYLLABLES[random.below(SYLLABLES.len())]).collect()
}

fn make_line(random: &mut Random) -> String {
    (0..12).map(|_| make_word(random)).collect::<Vec<_>>().join(" ")
}

fn main() {
    let line_count = std::env::args().nth(1).map_or(50_000, |arg| arg.parse().expect("a size"));
    let mut random = Random(1);
    let lines: Vec<_> = (0..=line_count / 20).map(|_| make_line(&mut random)).collect();

    let mut counts: HashMap<&str, f64> = HashMap::new();
    let mut followers: HashMap<&str, HashMap<&str, f64>> = HashMap::new();
    for _ in 0..line_count {
        let mut previous = "^";
        for word in lines[random.below(lines.len())].split(' ') {
            *counts.entry(word).or_default() += 1.0;
            *followers.entry(previous).or_default().entry(word).or_default() += 1.0;
            previous = word;
        }
    }

    let mut ranked: Vec<_> = counts.keys().copied().collect();
    ranked.sort_by(|a, b| counts[b].total_cmp(&counts[a]).then(a.cmp(b)));
    println!("{} different words", ranked.len());
    for word in ranked.iter().take(5) {
        let others = followers.get(word).map_or(0, HashMap::len);
        println!("{word}: {} times, before {others} others", counts[word]);
    }
}
