//! The thread that talks to clients, and the bounds that it holds them to.

use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::StatusCode;
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpSocket};
use tokio::sync::Semaphore;
use tokio::task::{LocalSet, spawn_local};
use tokio::time::{sleep, timeout};

use super::access_log::{AccessLog, Visit};
use super::exchange::{Reply, Request, plain};
use super::patience::Impatient;
use super::pool::Queue;
use super::report;
use super::settings::Settings;

/// The request line and the headers together.
const MOST_HEAD_BYTES: usize = 64 << 10;
/// Any more wait to be accepted.
const MOST_CONNECTIONS: usize = 10_000;
const BACKLOG: u32 = 4096;
/// How long the requests that are under way have to finish, once the server is told to stop.
const GRACE: Duration = Duration::from_secs(30);

struct Server {
    settings: Settings,
    queue: Arc<Queue>,
    log: AccessLog,
}

pub fn serve(settings: &Settings, queue: Arc<Queue>) -> Result<(), String> {
    let server =
        Rc::new(Server { settings: settings.clone(), queue, log: AccessLog::open(settings)? });
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let served =
        runtime.and_then(|runtime| LocalSet::new().block_on(&runtime, Rc::clone(&server).listen()));
    server.log.write();
    served.map_err(|error| format!("cannot listen on {}: {error}", settings.listen))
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
    Ok(std::future::poll_fn(move |context| {
        match signals.iter_mut().any(|signal| signal.poll_recv(context).is_ready()) {
            true => std::task::Poll::Ready(()),
            false => std::task::Poll::Pending,
        }
    }))
}

#[cfg(not(unix))]
fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

impl Server {
    async fn listen(self: Rc<Self>) -> io::Result<()> {
        let (stop, listener) = (told_to_stop()?, bind(&self.settings.listen).await?);
        report(format_args!("listening on http://{}", listener.local_addr()?));
        let (connections, server) = (Rc::new(GracefulShutdown::new()), Rc::clone(&self));
        spawn_local(async move { server.log.keep_writing().await });
        spawn_local(Arc::clone(&self.queue).keep_waking_workers());
        let accepting = spawn_local(self.accept(listener, Rc::clone(&connections)));
        stop.await;
        accepting.abort();
        let _ = accepting.await;
        let Some(connections) = Rc::into_inner(connections) else { return Ok(()) };
        let (finishing, again) =
            (spawn_local(timeout(GRACE, connections.shutdown())), told_to_stop()?);
        let abandon = finishing.abort_handle();
        spawn_local(async move {
            again.await;
            abandon.abort();
        });
        if !matches!(finishing.await, Ok(Ok(()))) {
            report("stopping with requests unfinished");
        }
        Ok(())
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
            let accepted = listener.accept().await.and_then(|(stream, client)| {
                stream.set_nodelay(true)?;
                Ok((client, stream.local_addr()?, stream))
            });
            let Ok((client, own, stream)) = accepted else {
                // The process may have no more files, until another connection ends.
                sleep(Duration::from_millis(20)).await;
                continue;
            };
            let server = Rc::clone(&self);
            let service =
                service_fn(move |request| Rc::clone(&server).handle(request, client, own));
            let connection =
                http.serve_connection(TokioIo::new(Impatient::new(stream, patience)), service);
            let connection = connections.watch(connection);
            // A connection's failure concerns only its client.
            spawn_local(async move { drop((connection.await, place)) });
        }
    }

    async fn handle(
        self: Rc<Self>,
        request: hyper::Request<Incoming>,
        client: SocketAddr,
        server: SocketAddr,
    ) -> Result<Reply, Infallible> {
        let (head, body) = request.into_parts();
        let (method, uri) = (head.method.clone(), head.uri.clone());
        let visit = Visit { client, method, uri, start: SystemTime::now() };
        let answered = async {
            let request = Request { head, body: self.read(body).await?, client, server };
            let answer = self.queue.offer(request).ok_or(StatusCode::SERVICE_UNAVAILABLE)?;
            answer.await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
        };
        let (reply, worker) = match answered.await {
            Ok((reply, worker)) => (reply, Some(worker)),
            Err(status) => (plain(status), None),
        };
        self.log.add(&visit, &reply, worker);
        Ok(reply)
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
