//! The thread that talks to clients, and the bounds that it holds them to.

use std::convert::Infallible;
use std::future::poll_fn;
use std::io;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;
use std::time::{Duration, SystemTime};

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::StatusCode;
use hyper::body::{Body, Incoming};
use hyper::header::{CONNECTION, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpSocket};
use tokio::sync::Semaphore;
use tokio::task::{LocalSet, spawn_local};
use tokio::time::{sleep, timeout};

use super::access_log::{AccessLog, Visit};
use super::connection::{Connection, Impatient};
use super::pool::{GLANCE, Pool};
use super::queue::{Answer, Queue};
use super::request::Request;
use super::response::{Reply, plain};
use super::settings::Settings;
use super::{GRACE, admission, report};

/// The request line and the headers together.
const MOST_HEAD_BYTES: usize = 64 << 10;
/// Any more wait to be accepted.
const MOST_CONNECTIONS: usize = 10_000;
const BACKLOG: u32 = 4096;
/// A client that shuts its side of the connection looks like one that has left, though it may
/// still be reading. So it is taken to have left only if its request has waited for this long.
const BENEFIT_OF_DOUBT: Duration = Duration::from_millis(50);

struct Server {
    settings: Settings,
    queue: Arc<Queue>,
    log: AccessLog,
}

pub fn serve(settings: &Settings, pool: &Pool) -> Result<(), String> {
    let (queue, log) = (Arc::clone(&pool.queue), AccessLog::open(settings)?);
    let server = Rc::new(Server { settings: settings.clone(), queue, log });
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let served = runtime.and_then(|runtime| {
        let served = LocalSet::new().block_on(&runtime, Rc::clone(&server).listen(pool));
        // Dropping it would wait for every read of a file.
        runtime.shutdown_background();
        served
    });
    server.log.finish();
    match served {
        Ok(true) => Ok(()),
        Ok(false) => Err("stopping with requests unfinished".into()),
        Err(error) => Err(format!("cannot listen on {}: {error}", settings.listen)),
    }
}

/// Gives nothing if `rival` ends first.
async fn unless<T>(rival: impl Future, work: impl Future<Output = T>) -> Option<T> {
    let (mut rival, mut work) = (pin!(rival), pin!(work));
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Ready(result) => Poll::Ready(Some(result)),
        Poll::Pending => rival.as_mut().poll(context).map(|_| None),
    })
    .await
}

async fn bind(place: &str) -> io::Result<TcpListener> {
    let address =
        tokio::net::lookup_host(place).await?.next().ok_or(io::ErrorKind::AddrNotAvailable)?;
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

/// Ends when SIGTERM or SIGINT comes, at any time after this call.
#[cfg(unix)]
fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut signals = [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?];
    Ok(poll_fn(move |context| {
        match signals.iter_mut().any(|signal| signal.poll_recv(context).is_ready()) {
            true => Poll::Ready(()),
            false => Poll::Pending,
        }
    }))
}

#[cfg(not(unix))]
fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

impl Server {
    /// Says whether all work was finished.
    async fn listen(self: Rc<Self>, pool: &Pool) -> io::Result<bool> {
        let (stop, listener) = (told_to_stop()?, bind(&self.settings.listen).await?);
        report(format_args!("listening on http://{}", listener.local_addr()?));
        let (connections, server) = (Rc::new(GracefulShutdown::new()), Rc::clone(&self));
        spawn_local(async move { server.log.keep_writing().await });
        spawn_local(Arc::clone(&self.queue).keep_waking_workers());
        let accepting = spawn_local(self.accept(listener, Rc::clone(&connections)));
        stop.await;
        let again = told_to_stop()?;
        accepting.abort();
        let _ = accepting.await;
        let finish = async {
            if let Some(connections) = Rc::into_inner(connections) {
                connections.shutdown().await;
            }
            pool.queue.close();
            while !pool.has_ended() {
                sleep(GLANCE).await;
            }
        };
        Ok(matches!(unless(again, timeout(GRACE, finish)).await, Some(Ok(()))))
    }

    async fn accept(self: Rc<Self>, listener: TcpListener, connections: Rc<GracefulShutdown>) {
        let (places, patience) =
            (Arc::new(Semaphore::new(MOST_CONNECTIONS)), self.settings.client_timeout);
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new())
            .header_read_timeout(patience)
            .max_buf_size(MOST_HEAD_BYTES)
            .half_close(true);
        while let Ok(place) = Arc::clone(&places).acquire_owned().await {
            let accepted = listener.accept().await;
            let Ok(connection) =
                accepted.and_then(|(stream, client)| Connection::new(stream, client))
            else {
                // The process may have no more files, until another connection ends.
                sleep(Duration::from_millis(20)).await;
                continue;
            };
            let (server, connection) = (Rc::clone(&self), Rc::new(connection));
            let (shared, stream) =
                (Rc::clone(&connection), Impatient::new(Rc::clone(&connection), patience));
            let service =
                service_fn(move |request| Rc::clone(&server).handle(request, Rc::clone(&shared)));
            let served = connections.watch(http.serve_connection(TokioIo::new(stream), service));
            spawn_local(async move {
                // A connection's failure concerns only its client.
                if served.await.is_err_and(|error| error.is_parse())
                    || connection.is_cut_short.get()
                {
                    let _ = timeout(patience, connection.drain()).await;
                }
                drop(place);
            });
        }
    }

    async fn handle(
        self: Rc<Self>,
        request: hyper::Request<Incoming>,
        connection: Rc<Connection>,
    ) -> Result<Reply, Infallible> {
        let ((head, body), Connection { client, server, .. }) =
            (request.into_parts(), &*connection);
        let (method, uri) = (head.method.clone(), head.uri.clone());
        let visit = Visit { client: *client, method, uri, start: SystemTime::now() };
        let body = match admission::check(&head) {
            Ok(()) => self.read(body).await,
            Err(status) => Err(status),
        };
        let (reply, worker) = match body {
            Ok(body) => {
                let request = Request { head, body, client: *client, server: *server };
                match self.ask_worker(request, &connection, visit.start).await {
                    Ok((reply, worker)) => (reply, Some(worker)),
                    Err(status) => (plain(status), None),
                }
            }
            Err(status) => {
                connection.is_cut_short.set(true);
                let mut refusal = plain(status);
                refusal.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
                (refusal, None)
            }
        };
        self.log.add(&visit, &reply, worker);
        Ok(reply)
    }

    async fn ask_worker(
        &self,
        request: Request,
        connection: &Connection,
        start: SystemTime,
    ) -> Result<Answer, StatusCode> {
        let (ticket, mut answer) =
            self.queue.offer(request).ok_or(StatusCode::SERVICE_UNAVAILABLE)?;
        let leaving = async {
            poll_fn(|context| connection.poll_end(context)).await;
            let doubt = BENEFIT_OF_DOUBT.saturating_sub(start.elapsed().unwrap_or_default());
            if !doubt.is_zero() {
                // In a box, as every request would otherwise have room for it.
                Box::pin(sleep(doubt)).await;
            }
        };
        let answered = match unless(leaving, &mut answer).await {
            Some(answered) => answered,
            None if self.queue.withdraw(ticket) => return Err(StatusCode::SERVICE_UNAVAILABLE),
            None => answer.await,
        };
        answered.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
    }

    async fn read(&self, body: Incoming) -> Result<bytes::Bytes, StatusCode> {
        let Settings { max_body_bytes, client_timeout, .. } = self.settings;
        if body.is_end_stream() {
            return Ok(bytes::Bytes::new());
        } else if body.size_hint().lower() > max_body_bytes as u64 {
            return Err(StatusCode::PAYLOAD_TOO_LARGE);
        }
        match timeout(client_timeout, Limited::new(body, max_body_bytes).collect()).await {
            Ok(Ok(whole)) => Ok(whole.to_bytes()),
            Ok(Err(error)) if error.is::<LengthLimitError>() => Err(StatusCode::PAYLOAD_TOO_LARGE),
            Ok(Err(_)) => Err(StatusCode::BAD_REQUEST),
            Err(_) => Err(StatusCode::REQUEST_TIMEOUT),
        }
    }
}
