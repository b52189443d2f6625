// Regexps: match, capture and substitute in the lines of a web server's log.

const VERBS = ["GET", "GET", "POST", "PUT", "get"];
const PAGES = ["/index.html", "/img/Logo.PNG", "/api/users/42", "/api/orders/1977/items/3", "/a.css"];
const AGENTS = ["Mozilla/5.0 (X11; Linux)", "curl/8.4.0", "FriendlyBot/2.1 (ops@crawl.example)"];

let seed = 5;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function pick(choices) {
  return choices[random(choices.length)];
}

function makeLine() {
  const client = `10.${random(256)}.${random(256)}.${random(256)}`;
  const query = random(3) === 0 ? `?page=${random(90)}&sort=name&q=zuzu` : "";
  const request = `${pick(VERBS)} ${pick(PAGES)}${query}`;
  return `${client} "${request}" ${200 + 100 * random(4)} ${random(50000)} "${pick(AGENTS)}"`;
}

function main(count) {
  const lines = Array.from({ length: 1 + Math.trunc(count / 100) }, makeLine);
  let malformed = 0;
  let bytes = 0;
  let images = 0;
  let robots = 0;
  let parameters = 0;
  let redacted = 0;
  for (let n = 1; n <= count; n++) {
    let line = lines[n % lines.length];
    const fields = line.match(/^([\d.]+) "([A-Z]+) ([^ "]+)" (\d{3}) (\d+) "([^"]*)"$/);
    if (!fields) {
      malformed++;
      continue;
    }
    const url = fields[3];
    if (/^[23]/.test(fields[4])) bytes += Number(fields[5]);
    if (/\.(png|jpe?g|gif)(\?|$)/i.test(url)) images++;
    if (/bot|crawl|spider/i.test(fields[6])) robots++;
    for (const pair of url.matchAll(/[?&](\w+)=(\w*)/g)) parameters += pair[1].length + pair[2].length;
    line = line.replace(/(\d+)\.\d+\.\d+\.\d+/, "$1.x.x.x");
    line = line.replace(/\/\d+/g, "/:id");
    redacted += line.length;
  }
  console.log(`${malformed} malformed, ${bytes} bytes, ${images} images, ${robots} robots`);
  console.log(`${parameters} characters of parameters, ${redacted} after redaction`);
}

main(Number(process.argv[2] ?? 500000));
