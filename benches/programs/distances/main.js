// Dynamic programming: three measures of how far a phrase outside ASCII is from a mistyped copy.

const LETTERS = "aeéèñöüßøабвгджλμπσω日本語かな ";

let seed = 1;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function randomLetter() {
  return LETTERS[random(LETTERS.length)];
}

function makePhrase() {
  let phrase = "";
  for (let n = 40 + random(60); n > 0; n--) phrase += randomLetter();
  return phrase;
}

// Drops, changes, adds and swaps letters.
function mistype(phrase) {
  let typed = "";
  for (let at = 0; at < phrase.length; at++) {
    const slip = random(16);
    if (slip === 1) {
      typed += randomLetter();
    } else if (slip === 2) {
      typed += phrase[at] + randomLetter();
    } else if (slip === 3 && at + 1 < phrase.length) {
      typed += phrase[at + 1] + phrase[at];
      at++;
    } else if (slip !== 0) {
      typed += phrase[at];
    }
  }
  return typed;
}

function upTo(last) {
  const numbers = [];
  for (let n = 0; n <= last; n++) numbers.push(n);
  return numbers;
}

// Levenshtein's distance, which needs only the row above.
function editDistance(a, b) {
  let above = upTo(b.length);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const cost = a[i - 1] === b[j - 1] ? 0 : 1;
      row.push(Math.min(Math.min(above[j], row[j - 1]) + 1, above[j - 1] + cost));
    }
    above = row;
  }
  return above[b.length];
}

// The same, but a swap of two neighbours is one edit.
function swapDistance(a, b) {
  const table = [upTo(b.length)];
  for (let i = 1; i <= a.length; i++) {
    const above = table[i - 1];
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const cost = a[i - 1] === b[j - 1] ? 0 : 1;
      let best = Math.min(Math.min(above[j], row[j - 1]) + 1, above[j - 1] + cost);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        best = Math.min(best, table[i - 2][j - 2] + 1);
      }
      row.push(best);
    }
    table.push(row);
  }
  return table[a.length][b.length];
}

// A longest common subsequence, read back from the whole table.
function commonLetters(a, b) {
  const table = [upTo(b.length).fill(0)];
  for (let i = 1; i <= a.length; i++) {
    const above = table[i - 1];
    const row = [0];
    for (let j = 1; j <= b.length; j++) {
      row.push(a[i - 1] === b[j - 1] ? above[j - 1] + 1 : Math.max(above[j], row[j - 1]));
    }
    table.push(row);
  }

  let common = "";
  let i = a.length;
  let j = b.length;
  while (i > 0 && j > 0) {
    if (a[i - 1] === b[j - 1]) {
      common = a[i - 1] + common;
      i--;
      j--;
    } else if (table[i - 1][j] >= table[i][j - 1]) {
      i--;
    } else {
      j--;
    }
  }
  return common;
}

function main(pairs) {
  let edits = 0;
  let withSwaps = 0;
  let kept = 0;
  let longest = "";
  for (let n = 0; n < pairs; n++) {
    const phrase = makePhrase();
    const typed = mistype(phrase);
    edits += editDistance(phrase, typed);
    withSwaps += swapDistance(phrase, typed);
    const common = commonLetters(phrase, typed);
    kept += common.length;
    if (common.length > longest.length) longest = common;
  }
  console.log(`${edits} edits, or ${withSwaps} with swaps; ${kept} letters kept`);
  console.log(`the longest: ${longest}`);
}

main(Number(process.argv[2] ?? 2000));
