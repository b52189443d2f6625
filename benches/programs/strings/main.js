// Building, slicing and indexing strings, in ASCII and outside it.
// Every character is in the Basic Multilingual Plane, so code units are characters.

const VOCABULARIES = {
  english: "level the quick brown fox refers to a lazy kayak at noon",
  mixed: "été naïve größer шалаш довод ΣΟΦΟΣ καλημέρα 日本語 しんぶんし kayak",
};

function compose(words, count, offset) {
  let text = "";
  for (let n = 1; n <= count; n++) text += words[(n * n + offset * n + (n >> 2)) % words.length] + " ";
  return text;
}

function reversed(text) {
  let result = "";
  for (let at = text.length - 1; at >= 0; at--) result += text[at];
  return result;
}

function countPalindromes(text) {
  let found = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== " ") continue;
    const word = text.slice(start, at);
    if (word === reversed(word)) found++;
    start = at + 1;
  }
  return found;
}

// Breaks the text into numbered lines, at spaces.
function wrap(text, width) {
  let page = "";
  let start = 0;
  let number = 1;
  while (start + width < text.length) {
    let end = start + width;
    while (text[end] !== " ") end--;
    page += `${number}: ${text.slice(start, end)}\n`;
    start = end + 1;
    number++;
  }
  return page + text.slice(start);
}

function hash(text) {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (sum * 31 + text.charCodeAt(at)) % 1000003;
  return sum;
}

function occurrences(text, needle) {
  let found = 0;
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) found++;
  return found;
}

function main(pages) {
  for (const [name, vocabulary] of Object.entries(VOCABULARIES)) {
    const words = vocabulary.split(" ");
    let palindromes = 0;
    let kayaks = 0;
    let hashes = 0;
    for (let number = 1; number <= pages; number++) {
      const text = compose(words, 400, number);
      palindromes += countPalindromes(text);
      const page = wrap(text, 60);
      kayaks += occurrences(page, "kayak");
      hashes += hash(page.toUpperCase());
    }
    console.log(`${name}: ${palindromes} palindromes, ${kayaks} kayaks, hash ${hashes}`);
  }
}

main(Number(process.argv[2] ?? 3000));
