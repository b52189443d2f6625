//! Building, slicing and indexing strings, in ASCII and outside it.

const VOCABULARIES: [(&str, &str); 2] = [
    ("english", "level the quick brown fox refers to a lazy kayak at noon"),
    ("mixed", "été naïve größer шалаш довод ΣΟΦΟΣ καλημέρα 日本語 しんぶんし kayak"),
];

fn compose(words: &[&str], count: usize, offset: usize) -> String {
    let mut text = String::new();
    for n in 1..=count {
        text += words[(n * n + offset * n + (n >> 2)) % words.len()];
        text.push(' ');
    }
    text
}

fn reversed(text: &str) -> String {
    text.chars().rev().collect()
}

fn count_palindromes(text: &str) -> usize {
    text.split_terminator(' ').filter(|word| *word == reversed(word)).count()
}

/// Breaks the text into numbered lines, at spaces.
fn wrap(text: &str, width: usize) -> String {
    let text: Vec<char> = text.chars().collect();
    let mut page = String::new();
    let (mut start, mut number) = (0, 1);
    while start + width < text.len() {
        let mut end = start + width;
        while text[end] != ' ' {
            end -= 1;
        }
        page += &format!("{number}: ");
        page.extend(&text[start..end]);
        page.push('\n');
        start = end + 1;
        number += 1;
    }
    page.extend(&text[start..]);
    page
}

fn hash(text: &str) -> u64 {
    text.chars().fold(0, |sum, char| (sum * 31 + u64::from(char)) % 1_000_003)
}

fn main() {
    let pages = std::env::args().nth(1).map_or(3000, |arg| arg.parse().expect("a size"));
    for (name, vocabulary) in VOCABULARIES {
        let words: Vec<_> = vocabulary.split(' ').collect();
        let (mut palindromes, mut kayaks, mut hashes) = (0, 0, 0);
        for number in 1..=pages {
            let text = compose(&words, 400, number);
            palindromes += count_palindromes(&text);
            let page = wrap(&text, 60);
            kayaks += page.matches("kayak").count();
            hashes += hash(&page.to_uppercase());
        }
        println!("{name}: {palindromes} palindromes, {kayaks} kayaks, hash {hashes}");
    }
}
