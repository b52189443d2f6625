// A log analyser: regexps turn lines into records, which are counted and ranked, a day at a time.

const LINES_A_DAY = 2000;
const LEVELS = ["INFO", "INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"];
const SERVICES = ["accounts", "basket", "billing", "catalogue", "gateway", "mailer", "search"];
const EVENTS = ["served page", "cache miss for item", "retrying job", "closed connection", "queued order"];
const REGIONS = ["north", "south", "east", "west"];

let seed = 3;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function pick(choices) {
  return choices[random(choices.length)];
}

function makeLine() {
  if (random(50) === 0) return `    at frame ${random(40)}`;
  const time = `${random(24)}:${10 + random(50)}:${10 + random(50)}`;
  let line = `${time} [${pick(LEVELS)}] ${pick(SERVICES)}: ${pick(EVENTS)} ${random(9000)} |`;
  if (random(5) > 0) line += ` user=u${random(600)}`;
  if (random(2) === 0) line += ` region=${pick(REGIONS)}`;
  return `${line} took=${1 + random(900)}`;
}

function parse(line) {
  const parts = line.match(/^(\d+):\d\d:\d\d \[([A-Z]+)\] (\w+): ([^|]+) \|(.*)$/);
  if (!parts) return null;
  const fields = new Map();
  for (const pair of parts[5].matchAll(/(\w+)=(\w+)/g)) fields.set(pair[1], pair[2]);
  return {
    hour: Number(parts[1]),
    level: parts[2],
    service: parts[3],
    message: parts[4],
    user: fields.get("user") ?? "nobody",
    took: Number(fields.get("took")),
  };
}

function count(counts, key) {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function printTop(title, counts) {
  const ranked = [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
  const top = ranked.slice(0, 3).map(([key, times]) => `${key} (${times})`);
  console.log(`${title}: ${top.join(", ")}`);
}

function main(days) {
  const services = new Map();
  const users = new Map();
  const troubles = new Map();
  const slowHours = new Map();
  let unread = 0;
  for (let day = 0; day < days; day++) {
    const lines = Array.from({ length: LINES_A_DAY }, makeLine);
    const records = lines.map(parse).filter((record) => record !== null);
    unread += lines.length - records.length;
    for (const record of records) {
      const name = record.service;
      if (!services.has(name)) services.set(name, { lines: 0, errors: 0, took: 0 });
      const totals = services.get(name);
      totals.lines++;
      totals.took += record.took;
      if (record.level === "ERROR") totals.errors++;
      count(users, record.user);
      if (record.took > 800) count(slowHours, `${record.hour}:00`);
      if (/^(WARN|ERROR)$/.test(record.level)) count(troubles, `${name}: ${record.message.replace(/\d+/g, "N")}`);
    }
  }
  console.log(`${unread} lines unread`);
  const column = (number, width) => String(number).padStart(width);
  for (const name of [...services.keys()].sort()) {
    const { lines, errors, took } = services.get(name);
    const mean = Math.trunc(took / lines);
    console.log(`${name.padEnd(10)} ${column(lines, 7)} lines ${column(errors, 6)} errors ${column(mean, 4)} ms`);
  }
  printTop("users", users);
  printTop("troubles", troubles);
  printTop("slow hours", slowHours);
}

main(Number(process.argv[2] ?? 80));
