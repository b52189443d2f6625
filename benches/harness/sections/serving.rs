//! Programs with threads: workers, and the web server.

use std::fs;
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::bench::{Bench, command, find_peer, repository_file, subject_file};
use crate::measure;
use crate::report::{Report, duration, megabytes, table, times};

const ROUTE: &str = "/users/42";

pub fn workers(bench: &Bench, report: &mut Report) -> Result<()> {
    let primes = bench.build("primes", &repository_file("examples/parallel/primes.zzs"))?;
    let limit = if bench.options.quick { "10000" } else { "3000000" };
    let [one, two] = measure::best(
        bench.options.runs(),
        ["1", "2"].map(|count| command(&primes, [limit, count])),
    )?;
    two.agree_with("one worker", &one)?;
    let rows = [("1", &one), ("2", &two)].map(|(count, run)| [count.into(), duration(run.seconds)]);
    table("Counting primes", [">Workers", ">Time"], rows);
    report.at_least("speed of two workers against one", 1.7, one.seconds / two.seconds);
    Ok(())
}

pub fn web(bench: &Bench, report: &mut Report) -> Result<()> {
    let (script, executable) = (subject_file("web.zzs"), bench.kept.join("web"));
    measure::once(bench.zz2rs().args(["build", "--server", "-o"]).arg(&executable).arg(&script))?;
    let options = ["--access-log", "/dev/null", "--listen"];
    let ours = Server::start(command(&executable, options))?;
    let mut rivals =
        vec![("Node's `http`", 1.0, Server::start(command("node", [subject_file("web.js")]))?)];
    if let Some(peer) = find_peer("ZUZU_RUST_SERVER", "zuzu-rust-server") {
        let mut peer = command(peer, ["--access-log", "/dev/null"]);
        peer.arg("--listen");
        rivals.push(("zuzu-rust-server", 50.0, Server::start_with(peer, [&script])?));
    }

    let seconds = if bench.options.quick { 1 } else { 4 };
    let servers = Vec::from_iter([&ours].into_iter().chain(rivals.iter().map(|rival| &rival.2)));
    let mut rates = vec![0.0_f64; servers.len()];
    for _ in 0..bench.options.runs().min(3) {
        for (best, server) in rates.iter_mut().zip(&servers) {
            ensure!(server.answer()? == ours.answer()?, "the servers' answers differ");
            *best = best.max(server.load(32, seconds)?.requests / f64::from(seconds));
        }
    }
    let names = ["zz2rs"].into_iter().chain(rivals.iter().map(|rival| rival.0));
    let rows = names.zip(&rates).map(|(name, rate)| [name.into(), format!("{rate:.0}")]);
    table("A JSON route, with 32 connections", ["Server", ">Requests a second"], rows);
    for ((name, target, _), rate) in rivals.iter().zip(&rates[1..]) {
        report.at_least(&format!("requests a second against {name}"), *target, rates[0] / rate);
    }
    endure(&ours, if bench.options.quick { 1.0 } else { 1e6 }, report)
}

/// The first spell under load fills the server's buffers, so memory is measured from its end.
fn endure(server: &Server, requests: f64, report: &mut Report) -> Result<()> {
    let mut total = server.load(500, 3)?;
    let (before, goal) = (server.resident_bytes()?, total.requests + requests);
    while total.requests < goal {
        let more = server.load(500, 3)?;
        total = Load {
            requests: total.requests + more.requests,
            failures: total.failures + more.failures,
        };
    }
    let after = server.resident_bytes()?;
    let what = format!("failures in {} requests on 500 connections", total.requests);
    report.verdict(&what, "none", total.failures.to_string(), total.failures == 0.0);
    let growth = format!("{}, to {}", times(after / before), megabytes(after));
    report.verdict("the server's memory over those", "at most 1.1×", growth, after / before <= 1.1);
    Ok(())
}

struct Server {
    process: Child,
    address: SocketAddr,
}

struct Load {
    requests: f64,
    failures: f64,
}

impl Server {
    fn start(command: Command) -> Result<Self> {
        Self::start_with(command, [""; 0])
    }

    /// The address to listen on goes between `command` and `rest`.
    fn start_with(
        mut command: Command,
        rest: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>,
    ) -> Result<Self> {
        let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
        let process = command
            .arg(address.to_string())
            .args(rest)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        let mut server = Self { process, address };
        while TcpStream::connect(address).is_err() {
            ensure!(server.process.try_wait()?.is_none(), "{command:?} has ended");
            thread::sleep(Duration::from_millis(50));
        }
        Ok(server)
    }

    fn answer(&self) -> Result<serde_json::Value> {
        let (mut stream, mut reply) = (TcpStream::connect(self.address)?, String::new());
        stream.write_all(format!("GET {ROUTE} HTTP/1.0\r\n\r\n").as_bytes())?;
        stream.read_to_string(&mut reply)?;
        serde_json::from_str(reply.rsplit("\r\n\r\n").next().unwrap_or_default()).context(reply)
    }

    fn load(&self, connections: u32, seconds: u32) -> Result<Load> {
        let url = format!("http://{}{ROUTE}", self.address);
        let options = ["-t1", &format!("-c{connections}"), &format!("-d{seconds}"), &url];
        let output = measure::once(&mut command("wrk", options))?.output;
        let numbers = |marker: &'static str| {
            let words = output
                .lines()
                .filter(move |line| line.contains(marker))
                .flat_map(|line| line.split([' ', ',']));
            words.filter_map(|word| word.parse::<f64>().ok())
        };
        let requests = numbers("requests in")
            .next()
            .filter(|&count| count > 0.0)
            .context("wrk made no request")?;
        Ok(Load {
            requests,
            failures: numbers("Socket errors").chain(numbers("Non-2xx")).fold(0.0, |a, b| a + b),
        })
    }

    fn resident_bytes(&self) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id()))?;
        let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
        Ok(size.context("the server has ended")?.trim().parse::<f64>()? * 1024.0)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
