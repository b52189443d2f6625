//! Dynamic programming: three measures of how far a phrase outside ASCII is from a mistyped copy.

const LETTERS: &str = "aeéèñöüßøабвгджλμπσω日本語かな ";

struct Typist {
    seed: usize,
    letters: Vec<char>,
}

impl Typist {
    fn random(&mut self, below: usize) -> usize {
        self.seed = self.seed * 16807 % 2147483647;
        self.seed % below
    }

    fn random_letter(&mut self) -> char {
        let at = self.random(self.letters.len());
        self.letters[at]
    }

    fn make_phrase(&mut self) -> Vec<char> {
        (0..40 + self.random(60)).map(|_| self.random_letter()).collect()
    }

    /// Drops, changes, adds and swaps letters.
    fn mistype(&mut self, phrase: &[char]) -> Vec<char> {
        let mut typed = Vec::with_capacity(2 * phrase.len());
        let mut letters = phrase.iter().copied();
        while let Some(letter) = letters.next() {
            match self.random(16) {
                0 => {}
                1 => typed.push(self.random_letter()),
                2 => typed.extend([letter, self.random_letter()]),
                3 => typed.extend(letters.next().into_iter().chain([letter])),
                _ => typed.push(letter),
            }
        }
        typed
    }
}

/// Levenshtein's distance, in one row that is overwritten as it goes.
fn edit_distance(a: &[char], b: &[char]) -> u32 {
    let mut row: Vec<u32> = (1..=b.len() as u32).collect();
    let mut left = b.len() as u32;
    for (i, x) in (0..).zip(a) {
        let mut diagonal = i;
        left = i + 1;
        for (cell, y) in row.iter_mut().zip(b) {
            left = (*cell + 1).min(diagonal + u32::from(x != y)).min(left + 1);
            diagonal = std::mem::replace(cell, left);
        }
    }
    left
}

/// The same, but a swap of two neighbours is one edit. Three rows take turns.
fn swap_distance(a: &[char], b: &[char]) -> u32 {
    let width = b.len() + 1;
    let mut rows = [vec![0; width], (0..width as u32).collect(), vec![0; width]];
    for (i, &x) in a.iter().enumerate() {
        let [older, above, row] = rows.each_mut().map(|row| &mut row[..width]);
        let before = i.checked_sub(1).map(|i| a[i]);
        let mut left = i as u32 + 1;
        row[0] = left;
        for (j, &y) in b.iter().enumerate() {
            let mut best = (above[j + 1] + 1).min(above[j] + u32::from(x != y));
            if before == Some(y) && j > 0 && x == b[j - 1] {
                best = best.min(older[j - 1] + 1);
            }
            left = best.min(left + 1);
            row[j + 1] = left;
        }
        rows.rotate_left(1);
    }
    rows[1][b.len()]
}

/// A longest common subsequence, read back from the whole table.
fn common_letters(a: &[char], b: &[char]) -> Vec<char> {
    let width = b.len() + 1;
    let mut table = vec![0_u32; (a.len() + 1) * width];
    for (i, x) in a.iter().enumerate() {
        let (above, row) = table[i * width..].split_at_mut(width);
        let mut left = 0;
        for ((cell, above), y) in row[1..].iter_mut().zip(above.windows(2)).zip(b) {
            left = (above[0] + u32::from(x == y)).max(above[1]).max(left);
            *cell = left;
        }
    }

    let mut common = Vec::with_capacity(a.len());
    let (mut i, mut j) = (a.len(), b.len());
    while i > 0 && j > 0 {
        if a[i - 1] == b[j - 1] {
            common.push(a[i - 1]);
            (i, j) = (i - 1, j - 1);
        } else if table[(i - 1) * width + j] >= table[i * width + j - 1] {
            i -= 1;
        } else {
            j -= 1;
        }
    }
    common.reverse();
    common
}

fn main() {
    let pairs = std::env::args().nth(1).map_or(2000, |arg| arg.parse().expect("a size"));
    let mut typist = Typist { seed: 1, letters: LETTERS.chars().collect() };
    let (mut edits, mut with_swaps, mut kept, mut longest) = (0, 0, 0, Vec::new());
    for _ in 0..pairs {
        let phrase = typist.make_phrase();
        let typed = typist.mistype(&phrase);
        edits += edit_distance(&phrase, &typed);
        with_swaps += swap_distance(&phrase, &typed);
        let common = common_letters(&phrase, &typed);
        kept += common.len();
        if common.len() > longest.len() {
            longest = common;
        }
    }
    println!("{edits} edits, or {with_swaps} with swaps; {kept} letters kept");
    println!("the longest: {}", String::from_iter(longest));
}
