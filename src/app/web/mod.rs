//! `whittle serve`: one page and its JSON routes, for this computer only.

mod api;
mod controls;
mod http;
mod lines;
mod rules;
mod typeset;

use std::net::{Ipv4Addr, TcpListener};
use std::time::Duration;

use serde_json::json;

use crate::app::diagnostic::plain_cause;
use crate::error::Result;
use crate::rules::BUILT_IN;
use crate::session::Takes;
use crate::{Cost, Effort, Error, InputNotation, Operation, Session};
use http::{Request, Response};

/// So many requests are served at once. Further ones wait their turn.
const WORKERS: usize = 32;
/// As much as the main thread has, where the command line does the same work.
const STACK_BYTES: usize = 8 << 20;

/// The path, the media type and the content.
const ASSETS: [(&str, &str, &str); 11] = [
    ("/", "text/html", include_str!("assets/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
    ("/page.css", "text/css", include_str!("assets/page.css")),
    ("/page.js", "text/javascript", include_str!("assets/page.js")),
    ("/address.js", "text/javascript", include_str!("assets/address.js")),
    ("/api.js", "text/javascript", include_str!("assets/api.js")),
    ("/editor.js", "text/javascript", include_str!("assets/editor.js")),
    ("/formula.js", "text/javascript", include_str!("assets/formula.js")),
    ("/history.js", "text/javascript", include_str!("assets/history.js")),
    ("/message.js", "text/javascript", include_str!("assets/message.js")),
    ("/view.js", "text/javascript", include_str!("assets/view.js")),
];

pub struct Server {
    listener: TcpListener,
    port: u16,
    session: Session,
}

impl Server {
    pub fn bind(port: u16) -> Result<Self> {
        let bound =
            TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|listener| Ok((listener.local_addr()?, listener)));
        let (address, listener) = bound.map_err(|error| {
            Error::file(format!("cannot listen on port {port}: {}; --port 0 picks a free one", plain_cause(&error)))
        })?;
        Ok(Self { listener, port: address.port(), session: Session::new() })
    }

    pub fn address(&self) -> String {
        format!("http://{}:{}/", Ipv4Addr::LOCALHOST, self.port)
    }

    pub fn run(&self) -> ! {
        std::thread::scope(|scope| {
            for _ in 1..WORKERS {
                // Where threads are scarce, fewer will do.
                std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || self.work()).ok();
            }
            self.work()
        })
    }

    fn work(&self) -> ! {
        loop {
            match self.listener.accept() {
                // A client that has gone away needs no answer.
                Ok((stream, _)) => drop(http::converse(&stream, |request| self.respond(request))),
                Err(_) => std::thread::sleep(Duration::from_millis(100)),
            }
        }
    }

    fn respond(&self, request: &Request) -> Response {
        if !is_local(request) {
            return Response::refusal("403 Forbidden", format!("only the page at {} is served", self.address()));
        }
        let asset = ASSETS.iter().find(|(path, ..)| *path == request.path);
        match (request.method.as_str(), asset, api::route(&request.path)) {
            ("GET" | "HEAD", Some((_, media_type, content)), _) => Response::ok(media_type, *content),
            ("GET" | "HEAD", ..) if request.path == "/api/setup" => setup(),
            ("POST", _, Some(route)) => match serde_json::from_slice(&request.body) {
                Ok(question) => Response::json(&api::reply(route, &self.session, &question)),
                Err(error) => http::malformed(error),
            },
            (_, None, None) if request.path != "/api/setup" => {
                Response::refusal("404 Not Found", "there is no such route")
            }
            (_, _, Some(_)) => Response::wrong_method("POST"),
            _ => Response::wrong_method("GET, HEAD"),
        }
    }
}

/// A foreign site can reach a loopback port through its visitor's browser: under its own name, by pointing that here,
/// or under ours, and then the browser names the site as the origin. Any port will do, as a tunnel may change it.
fn is_local(request: &Request) -> bool {
    let [host] = request.headers("host").collect::<Vec<_>>()[..] else { return false };
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
        && request.headers("origin").all(|origin| origin.strip_prefix("http://") == Some(host))
}

fn setup() -> Response {
    let costs: Vec<_> = Cost::built_in().map(|cost| cost.name().to_owned()).collect();
    let rules: serde_json::Map<_, _> = BUILT_IN.iter().map(|(name, text)| ((*name).into(), (*text).into())).collect();
    let operations = Vec::from_iter(Operation::ALL.iter().map(|operation| {
        let [variables, values] = [Takes::Variables, Takes::Values].map(|what| operation.takes(what));
        json!({"name": operation.name(), "label": operation.label(), "for": variables, "at": values})
    }));
    let (notations, efforts) = (controls::choices::<InputNotation>(), controls::choices::<Effort>());
    Response::json(
        &json!({"operations": operations, "costs": costs, "rules": rules, "notations": notations, "efforts": efforts}),
    )
}
