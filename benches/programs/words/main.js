// Dicts: count the words of a made-up text, and the words that follow each.

const SYLLABLES = "ka zu mi ro ten sha li vo nar pe dun qi os ba ful ye".split(" ");

let seed = 1;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function makeWord() {
  let word = "";
  for (let n = random(3); n >= 0; n--) word += SYLLABLES[random(SYLLABLES.length)];
  return word;
}

function makeLine() {
  return Array.from({ length: 12 }, makeWord).join(" ");
}

function main(lineCount) {
  const lines = Array.from({ length: 1 + Math.trunc(lineCount / 20) }, makeLine);

  const counts = new Map();
  const followers = new Map();
  for (let n = 0; n < lineCount; n++) {
    let previous = "^";
    for (const word of lines[random(lines.length)].split(" ")) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
      if (!followers.has(previous)) followers.set(previous, new Map());
      const after = followers.get(previous);
      after.set(word, (after.get(word) ?? 0) + 1);
      previous = word;
    }
  }

  const ranked = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a) || (a < b ? -1 : 1));
  console.log(`${ranked.length} different words`);
  for (const word of ranked.slice(0, 5)) {
    console.log(`${word}: ${counts.get(word)} times, before ${followers.get(word)?.size ?? 0} others`);
  }
}

main(Number(process.argv[2] ?? 50000));
