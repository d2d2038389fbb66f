//! Just enough HTTP: one request to a connection, bounded in size and in time.
//!
//! The small server libraries set no deadline on a client, so only the parsing is a library's.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const HEAD_BYTES: usize = 32 << 10;
const BODY_BYTES: usize = 128 << 10;
const MOST_HEADERS: usize = 64;
/// For a whole request to arrive, and again for its response to be taken.
const PATIENCE: Duration = Duration::from_secs(5);
const PATIENCE_AT_CLOSING: Duration = Duration::from_millis(500);

const SAFETY_HEADERS: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Cache-Control: no-store\r\n";

pub struct Request {
    pub method: String,
    /// Without the query.
    pub path: String,
    is_http_1_0: bool,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

pub struct Response {
    /// The code and its phrase.
    status: &'static str,
    media_type: &'static str,
    /// The methods that the route takes, if it refused another.
    allow: Option<&'static str>,
    body: String,
}

impl Request {
    /// The values of every header of this name.
    pub fn headers(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<String>) -> Self {
        Self { status: "200 OK", media_type, allow: None, body: body.into() }
    }

    pub fn json(value: &serde_json::Value) -> Self {
        Self::ok("application/json", value.to_string())
    }

    pub fn refusal(status: &'static str, cause: impl ToString) -> Self {
        Self { status, ..Self::json(&serde_json::json!({"error": cause.to_string()})) }
    }

    pub fn wrong_method(allowed: &'static str) -> Self {
        Self { allow: Some(allowed), ..Self::refusal("405 Method Not Allowed", "the route does not take this method") }
    }
}

/// A stream whose reads and writes all share one deadline, so that a trickle of bytes cannot keep it open.
struct Timed<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl<'a> Timed<'a> {
    fn new(stream: &'a TcpStream, patience: Duration) -> Self {
        Self { stream, deadline: Instant::now() + patience }
    }

    fn time_left(&self) -> io::Result<Option<Duration>> {
        self.deadline.checked_duration_since(Instant::now()).map(Some).ok_or(io::ErrorKind::TimedOut.into())
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.set_read_timeout(self.time_left()?)?;
        self.stream.read(buffer)
    }
}

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(self.time_left()?)?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

pub fn converse(stream: &TcpStream, respond: impl FnOnce(&Request) -> Response) -> io::Result<()> {
    // Browsers open connections ahead of need. An answer on one would be taken for that to their next request.
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.peek(&mut [0])?;
    let request = read_request(&mut Timed::new(stream, PATIENCE));
    let is_head = request.as_ref().is_ok_and(|request| request.method == "HEAD");
    let Response { status, media_type, allow, body } =
        request.map_or_else(|refusal| refusal, |request| respond(&request));
    let allow = allow.map_or(String::new(), |methods| format!("Allow: {methods}\r\n"));
    let message = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n\
         {allow}{SAFETY_HEADERS}Connection: close\r\n\r\n{}",
        body.len(),
        if is_head { "" } else { &body }
    );
    Timed::new(stream, PATIENCE).write_all(message.as_bytes())?;
    // To close with bytes unread would reset the connection, and the client might never see why it was refused.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut Timed::new(stream, PATIENCE_AT_CLOSING), &mut io::sink()).map(drop)
}

fn read_request(stream: &mut (impl Read + Write)) -> Result<Request, Response> {
    let mut request = read_head(stream)?;
    if request.headers("transfer-encoding").next().is_some() {
        return Err(Response::refusal("411 Length Required", "send the body with a Content-Length"));
    }
    let length = content_length(&request)?;
    if length > BODY_BYTES {
        return Err(Response::refusal("413 Content Too Large", "the request is larger than the limit of 128 KiB"));
    }
    let arrived = request.body.len().min(length);
    // Such a client holds its body back until it is told to go on. HTTP/1.0 has no way to say that.
    if expects_to_continue(&request)? && arrived < length && !request.is_http_1_0 {
        stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").map_err(incomplete)?;
    }
    request.body.resize(length, 0);
    stream.read_exact(&mut request.body[arrived..]).map_err(incomplete)?;
    Ok(request)
}

/// The length may be repeated, but always the same.
fn content_length(request: &Request) -> Result<usize, Response> {
    let mut length = None;
    for text in request.headers("content-length").flat_map(|list| list.split(',')).map(str::trim) {
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed("its Content-Length is not plain digits"));
        }
        let stated = text.parse().unwrap_or(usize::MAX);
        if *length.get_or_insert(stated) != stated {
            return Err(malformed("it has two different values of Content-Length"));
        }
    }
    Ok(length.unwrap_or(0))
}

fn expects_to_continue(request: &Request) -> Result<bool, Response> {
    if request.headers("expect").any(|expectation| !expectation.trim().eq_ignore_ascii_case("100-continue")) {
        return Err(Response::refusal("417 Expectation Failed", "only 100-continue can be expected"));
    }
    Ok(request.headers("expect").next().is_some())
}

/// The request, with as much of its body as came with the head.
fn read_head(stream: &mut impl Read) -> Result<Request, Response> {
    let (mut buffer, mut filled) = (vec![0; HEAD_BYTES], 0);
    while filled < HEAD_BYTES {
        filled += match stream.read(&mut buffer[filled..]).map_err(incomplete)? {
            0 => return Err(malformed("it ends early")),
            count => count,
        };
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        if let httparse::Status::Complete(end) = head.parse(&buffer[..filled]).map_err(malformed)? {
            let owned = |header: &httparse::Header| (header.name.into(), String::from_utf8_lossy(header.value).into());
            return Ok(Request {
                method: head.method.unwrap_or_default().into(),
                path: head.path.and_then(|target| target.split('?').next()).unwrap_or_default().into(),
                is_http_1_0: head.version == Some(0),
                headers: head.headers.iter().map(owned).collect(),
                body: buffer[end..filled].to_vec(),
            });
        }
    }
    Err(Response::refusal("431 Request Header Fields Too Large", "the headers are larger than the limit of 32 KiB"))
}

pub fn malformed(cause: impl std::fmt::Display) -> Response {
    Response::refusal("400 Bad Request", format!("the request is malformed: {cause}"))
}

fn incomplete(_: io::Error) -> Response {
    Response::refusal("408 Request Timeout", "the whole request did not arrive in time")
}
