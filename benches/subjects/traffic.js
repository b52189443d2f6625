// The twin of traffic.zzs and of the modules that it imports: `traffic.js LOG FOLDER`.
// The keys of the JSON are written in alphabetical order, as the script's encoder sorts them.

const fs = require("node:fs");
const { basename, join } = require("node:path");

const LINE = /^(\S+) \S+ \S+ \[([^\]]+)\] "([^"]*)" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)"(?: (\d+\.\d+))?\s*$/;
const REQUEST = /^([A-Z]+) (\/[^ ?]*)(?:\?(\S*))? HTTP\/[\d.]+$/;
const DATE = /^(\d\d)\/(\w{3})\/(\d{4}):([01]\d|2[0-3]):([0-5]\d):([0-5]\d) ([-+])(\d\d)(\d\d)$/;
const MONTHS = new Map("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ").map((name, at) => [name, at + 1]));
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

const totalsBy = (column) => [column, "hits", "bytes", "errors", "p50", "p90", "p99"];
const TABLES = {
  routes: totalsBy("route"),
  statuses: totalsBy("status"),
  hours: totalsBy("hour"),
  visitors: totalsBy("address"),
  sessions: ["address", "started", "seconds", "hits", "pages", "entry", "exit"],
};

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const pluck = (records, key) => records.map((record) => record[key]);
const ratio = (part, whole) => (whole ? Math.round((10 * part) / whole) / 10 : 0);
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const largest = (amount, name) => (a, b) => b[amount] - a[amount] || compare(a[name], b[name]);
const timestamp = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");

// The median and the tail, by the nearest-rank method.
function percentiles(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (rank) => sorted[Math.ceil((rank * sorted.length) / 100) - 1] ?? 0;
  return { p50: at(50), p90: at(90), p99: at(99) };
}

// A script's exception records one place, not a stack, so Node is spared collecting one.
Error.stackTraceLimit = undefined;

class Malformed extends Error {}

function leapYearsTo(year) {
  return Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

function daysTo(year, month) {
  const leapDays = leapYearsTo(month > 2 ? year : year - 1) - leapYearsTo(1969);
  return 365 * (year - 1970) + leapDays + DAYS_BEFORE[month - 1];
}

function parseDate(text) {
  const parts = DATE.exec(text);
  if (!parts || !MONTHS.has(parts[2])) throw new Malformed("bad date");
  const year = +parts[3];
  const month = MONTHS.get(parts[2]);
  const days = daysTo(year, month) + +parts[1] - 1;
  if (parts[1] === "00" || days >= daysTo(year, month + 1)) throw new Malformed("bad date");
  const offset = (parts[8] * 3600 + parts[9] * 60) * (parts[7] === "-" ? -1 : 1);
  return days * 86400 + parts[4] * 3600 + parts[5] * 60 + +parts[6] - offset;
}

function routeOf(path) {
  const file = /\.(css|js|png|jpg|svg|ico)$/i.exec(path);
  if (file) return "*." + file[1].toLowerCase();
  const segments = path.split("/").filter((segment) => segment !== "");
  return "/" + segments.map((segment) => (/^\d+$/.test(segment) ? ":id" : segment)).join("/");
}

function parseLine(line) {
  const fields = LINE.exec(line);
  if (!fields) throw new Malformed("not in the combined format");
  const request = REQUEST.exec(fields[3]);
  if (!request) throw new Malformed("bad request");
  return {
    address: fields[1],
    time: parseDate(fields[2]),
    verb: request[1],
    path: request[2],
    route: routeOf(request[2]),
    status: +fields[4],
    bytes: fields[5] === "-" ? 0 : +fields[5],
    referrer: fields[6] === "-" ? null : fields[6],
    agent: fields[7],
    robot: /bot|crawler|spider/i.test(fields[7]),
    millis: fields[8] ? Math.round(fields[8] * 1000) : null,
  };
}

function readLog(file) {
  const hits = [];
  const problems = [];
  let number = 0;
  for (const line of fs.readFileSync(file, "utf8").split("\n")) {
    number++;
    if (line.trim() === "") continue;
    try {
      hits.push(parseLine(line));
    } catch (e) {
      if (!(e instanceof Malformed)) throw e;
      problems.push({ file: basename(file), line: number, reason: e.message });
    }
  }
  return { hits, problems };
}

class Session {
  started = 0;
  ended = 0;
  pages = [];
  hits = 0;

  constructor(address) {
    this.address = address;
  }

  add(hit) {
    if (this.hits === 0) this.started = hit.time;
    this.ended = hit.time;
    this.hits++;
    if (hit.status < 400 && hit.route.startsWith("/")) this.pages.push(hit.route);
  }

  record() {
    return {
      address: this.address,
      started: timestamp(this.started),
      seconds: this.ended - this.started,
      hits: this.hits,
      pages: this.pages.length,
      entry: this.pages[0] ?? "",
      exit: this.pages.at(-1) ?? "",
    };
  }
}

function sessionsOf(hits, gapMinutes) {
  const trails = new Map();
  for (const hit of hits.filter((hit) => !hit.robot)) {
    const visitor = `${hit.address} ${hit.agent}`;
    const trail = trails.get(visitor);
    if (trail) trail.push(hit);
    else trails.set(visitor, [hit]);
  }
  const sessions = [];
  for (const visitor of [...trails.keys()].sort()) {
    let current = null;
    for (const hit of trails.get(visitor).sort((a, b) => a.time - b.time)) {
      if (current === null || hit.time - current.ended > gapMinutes * 60) {
        current = new Session(hit.address);
        sessions.push(current);
      }
      current.add(hit);
    }
  }
  return sessions.sort((a, b) => a.started - b.started).map((session) => session.record());
}

// Running totals for each value of one column.
class Tally {
  totals = new Map();

  constructor(column) {
    this.column = column;
  }

  add(key, hit) {
    let entry = this.totals.get(key);
    if (!entry) {
      entry = { hits: 0, bytes: 0, errors: 0, timings: [] };
      this.totals.set(key, entry);
    }
    entry.hits++;
    entry.bytes += hit.bytes;
    if (hit.status >= 400) entry.errors++;
    if (hit.millis !== null) entry.timings.push(hit.millis);
  }

  rows() {
    return [...this.totals.keys()].sort().map((key) => {
      const { hits, bytes, errors, timings } = this.totals.get(key);
      return { [this.column]: key, hits, bytes, errors, ...percentiles(timings) };
    });
  }

  busiest() {
    return this.rows().sort(largest("hits", this.column));
  }
}

function slowest(timed, count) {
  const top = timed.toSorted(largest("millis", "path")).slice(0, count);
  return top.map((hit) => ({ millis: hit.millis, request: `${hit.verb} ${hit.path}`, time: timestamp(hit.time) }));
}

function summarise(hits, sessions) {
  const times = pluck(hits, "time").sort((a, b) => a - b);
  const bounces = sessions.filter((session) => session.pages <= 1);
  return {
    bounce_rate: ratio(100 * bounces.length, sessions.length),
    bytes: total(pluck(hits, "bytes")),
    errors: hits.filter((hit) => hit.status >= 400).length,
    first: timestamp(times[0]),
    hits: hits.length,
    last: timestamp(times.at(-1)),
    mean_session: ratio(total(pluck(sessions, "seconds")), sessions.length),
    robots: hits.filter((hit) => hit.robot).length,
    sessions: sessions.length,
  };
}

function analyse(hits, problems, options) {
  const [routes, statuses, hours, visitors] = ["route", "status", "hour", "address"].map((name) => new Tally(name));
  for (const hit of hits) {
    routes.add(`${hit.verb} ${hit.route}`, hit);
    statuses.add(`${hit.status}`, hit);
    hours.add(`${String(Math.floor(hit.time / 3600) % 24).padStart(2, "0")}:00`, hit);
    visitors.add(hit.address, hit);
  }
  const sessions = sessionsOf(hits, options.gap);
  const timed = hits.filter((hit) => hit.millis !== null);
  return {
    summary: summarise(hits, sessions),
    latency: percentiles(pluck(timed, "millis")),
    slowest: slowest(timed, options.top),
    malformed: problems,
    routes: routes.busiest(),
    statuses: statuses.rows(),
    hours: hours.rows(),
    visitors: visitors.busiest(),
    sessions,
  };
}

function csvLine(cells) {
  const quote = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return cells.map((cell) => quote(String(cell))).join(",") + "\n";
}

function main(log, folder) {
  const { hits, problems } = readLog(log);
  const report = analyse(hits, problems, { top: 5, gap: 30 });

  const { latency, malformed, slowest, summary } = report;
  fs.writeFileSync(join(folder, "summary.json"), JSON.stringify({ latency, malformed, slowest, summary }, null, 2));
  for (const [table, columns] of Object.entries(TABLES)) {
    const rows = report[table].map((record) => columns.map((column) => record[column]));
    fs.writeFileSync(join(folder, `${table}.csv`), [columns, ...rows].map(csvLine).join(""));
  }
  console.log(`${summary.hits} hits in ${summary.sessions} sessions`);
}

main(process.argv[2], process.argv[3]);
