//! HTTP servers on the loopback address.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use rustls::ServerConfig;
use zuzu_runtime::prelude::*;
use zuzu_std::net_http::UserAgent;
use zuzu_std::proc::Env;

use crate::pki::{Stream, accept};
use crate::script::{Script, dict};

/// A server that gives each connection the next of a list of replies, and then hangs up on it.
pub struct Server {
    pub origin: String,
    requests: Receiver<String>,
}

/// In place of a reply: say nothing until the client gives up.
pub const SILENCE: &[u8] = b"(silence)";

pub const IDENTIFIED: &str = "(identified) ";

/// Replies are written in pieces, which may end anywhere.
const PIECE: usize = 7;

impl Server {
    pub fn start(replies: impl IntoIterator<Item = Vec<u8>>) -> Self {
        Self::with(None, replies)
    }

    /// A request that came with a client's certificate starts with `IDENTIFIED`.
    pub fn with(
        tls: Option<Arc<ServerConfig>>,
        replies: impl IntoIterator<Item = Vec<u8>>,
    ) -> Self {
        set_variable("no_proxy", "127.0.0.1");
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let origin = format!("{scheme}://{}", listener.local_addr().unwrap());
        let (sender, requests) = mpsc::channel();
        let mut replies = Vec::from_iter(replies).into_iter();
        thread::spawn(move || {
            for socket in listener.incoming().flatten() {
                let (mut stream, mut mark): (Box<dyn Stream>, _) = (Box::new(&socket), "");
                if let Some(config) = &tls {
                    let Some(secured) = accept(config, &socket) else { continue };
                    mark = secured.conn.peer_certificates().map_or("", |_| IDENTIFIED);
                    stream = Box::new(secured);
                }
                let _ = sender.send(mark.to_owned() + &read_request(&mut *stream));
                let _ = match replies.next().unwrap_or_default() {
                    reply if reply == SILENCE => stream.read(&mut [0]).map(drop),
                    reply => reply.chunks(PIECE).try_for_each(|piece| stream.write_all(piece)),
                };
            }
        });
        Self { origin, requests }
    }

    pub fn url(&self, path: &str) -> Value {
        format!("{}{path}", self.origin).into()
    }

    /// The requests so far, as they were sent.
    pub fn seen(&self) -> Vec<String> {
        self.requests.try_iter().collect()
    }
}

/// Gives the address of a proxy that joins one client to `server`, whatever host it asks for.
pub fn tunnel_to(server: &Server) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let far = TcpStream::connect(server.origin.trim_start_matches("https://")).unwrap();
    thread::spawn(move || {
        let near = listener.accept().unwrap().0;
        read_request(&mut &near);
        (&near).write_all(b"HTTP/1.1 200 X\r\n\r\n").unwrap();
        thread::scope(|threads| {
            threads.spawn(|| std::io::copy(&mut &near, &mut &far));
            let _ = std::io::copy(&mut &far, &mut &near);
        });
    });
    address
}

/// For this thread alone.
pub fn set_variable(name: &str, value: &str) {
    Env::CLASS.value().run("set", &[name.into(), value.into()]);
}

fn read_request(stream: &mut dyn Stream) -> String {
    let (mut reader, mut request) = (BufReader::new(stream), Vec::new());
    while reader.read_until(b'\n', &mut request).unwrap() > "\r\n".len() {}
    let request = as_text(&request);
    let length = request.lines().find_map(|line| line.strip_prefix("content-length: "));
    let length = length.map_or(0, |length| length.parse().unwrap());
    let mut body = Vec::new();
    reader.take(length).read_to_end(&mut body).unwrap();
    request + &as_text(&body)
}

pub fn reply(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<u8> {
    let (headers, body) = (headers.iter().flat_map(|&header| [header, "\r\n"]), body.as_ref());
    let (headers, length) = (String::from_iter(headers), body.len());
    let head = format!("HTTP/1.1 {status} X\r\n{headers}Content-Length: {length}\r\n\r\n");
    [head.as_bytes(), body].concat()
}

/// A byte that is no part of UTF-8 is shown as `\xE9` is.
fn as_text(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|it| it.valid().to_owned() + &it.invalid().escape_ascii().to_string())
        .collect()
}

pub fn agent<const N: usize>(settings: [(&str, Value); N]) -> Value {
    UserAgent::CLASS.invoke(&[&dict(settings)]).unwrap()
}
