// Set algebra: who knows whom in a made-up town, and what they have in common.
// Set has these operations as methods only from Node 22.

const PEOPLE = 400;

let seed = 11;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function union(a, b) {
  const result = new Set(a);
  for (const item of b) result.add(item);
  return result;
}

function intersection(a, b) {
  const result = new Set();
  for (const item of a) if (b.has(item)) result.add(item);
  return result;
}

function difference(a, b) {
  const result = new Set();
  for (const item of a) if (!b.has(item)) result.add(item);
  return result;
}

function isSubset(a, b) {
  for (const item of a) if (!b.has(item)) return false;
  return true;
}

function makePerson(id) {
  const friends = new Set();
  const hobbies = new Set();
  for (let n = 0; n < 30; n++) friends.add((id + 1 + random(80)) % PEOPLE);
  for (let n = random(10); n >= 0; n--) hobbies.add(`hobby ${random(16)}`);
  return { friends, hobbies };
}

function main(meetings) {
  const town = Array.from({ length: PEOPLE }, (_, id) => makePerson(id));
  let mutual = 0;
  let introductions = 0;
  let acquainted = 0;
  let shared = 0;
  let kindred = 0;
  for (let meeting = 0; meeting < meetings; meeting++) {
    const host = town[random(PEOPLE)];
    const guestId = random(PEOPLE);
    const guest = town[guestId];

    const common = intersection(host.friends, guest.friends);
    const party = union(host.friends, guest.friends);
    mutual += common.size;
    introductions += difference(party, common).size;
    if (host.friends.has(guestId)) acquainted++;
    shared += intersection(host.hobbies, guest.hobbies).size;
    if (isSubset(guest.hobbies, host.hobbies)) kindred++;
  }
  console.log(`${mutual} mutual friends, ${introductions} introductions, ${acquainted} acquainted`);
  console.log(`${shared} shared hobbies, ${kindred} kindred spirits`);
}

main(Number(process.argv[2] ?? 100000));
