//! Regexps: match, capture and substitute in the lines of a web server's log.

use regex::Regex;

const VERBS: &[&str] = &["GET", "GET", "POST", "PUT", "get"];
const PAGES: &[&str] =
    &["/index.html", "/img/Logo.PNG", "/api/users/42", "/api/orders/1977/items/3", "/a.css"];
const AGENTS: &[&str] =
    &["Mozilla/5.0 (X11; Linux)", "curl/8.4.0", "FriendlyBot/2.1 (ops@crawl.example)"];

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

fn make_line(random: &mut Random) -> String {
    let client = format!("10.{}.{}.{}", random.below(256), random.below(256), random.below(256));
    let query = match random.below(3) {
        0 => format!("?page={}&sort=name&q=zuzu", random.below(90)),
        _ => String::new(),
    };
    let request = format!("{} {}{query}", random.pick(VERBS), random.pick(PAGES));
    let (status, size) = (200 + 100 * random.below(4), random.below(50000));
    format!(r#"{client} "{request}" {status} {size} "{}""#, random.pick(AGENTS))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let count = std::env::args().nth(1).map_or(500_000, |arg| arg.parse().expect("a size"));
    let entry = Regex::new(r#"^([\d.]+) "([A-Z]+) ([^ "]+)" (\d{3}) (\d+) "([^"]*)"$"#)?;
    let success = Regex::new("^[23]")?;
    let image = Regex::new(r"(?i)\.(png|jpe?g|gif)(\?|$)")?;
    let robot = Regex::new("(?i)bot|crawl|spider")?;
    let parameter = Regex::new(r"[?&](\w+)=(\w*)")?;
    let address = Regex::new(r"(\d+)\.\d+\.\d+\.\d+")?;
    let id = Regex::new(r"/\d+")?;

    let mut random = Random(5);
    let lines: Vec<_> = (0..=count / 100).map(|_| make_line(&mut random)).collect();
    let (mut malformed, mut bytes, mut images, mut robots) = (0, 0.0, 0, 0);
    let (mut parameters, mut redacted) = (0, 0);
    for n in 1..=count {
        let line = &lines[n % lines.len()];
        let Some(fields) = entry.captures(line) else {
            malformed += 1;
            continue;
        };
        let url = &fields[3];
        if success.is_match(&fields[4]) {
            bytes += fields[5].parse::<f64>()?;
        }
        images += usize::from(image.is_match(url));
        robots += usize::from(robot.is_match(&fields[6]));
        for pair in parameter.captures_iter(url) {
            parameters += pair[1].len() + pair[2].len();
        }
        redacted += id.replace_all(&address.replace(line, "$1.x.x.x"), "/:id").len();
    }
    println!("{malformed} malformed, {bytes} bytes, {images} images, {robots} robots");
    println!("{parameters} characters of parameters, {redacted} after redaction");
    Ok(())
}
