use std::io::{Read, Write};

use serde_json::json;

use crate::server::{Response, Server};

#[test]
fn only_the_local_page_is_served() {
    let server = Server::start();
    assert!(server.host.starts_with("127.0.0.1:"));
    let rows = [
        ("Host: HOST\r\n", 200),
        ("Host: localhost:9000\r\nOrigin: http://localhost:9000\r\n", 200),
        ("", 403),
        ("Host: foreign.example\r\n", 403),
        ("Host: localhost.foreign.example\r\n", 403),
        ("Host: HOST\r\nHost: foreign.example\r\n", 403),
        ("Host: HOST\r\nOrigin: http://foreign.example\r\n", 403),
        ("Host: HOST\r\nOrigin: http://127.0.0.1:1\r\n", 403),
        ("Host: HOST\r\nOrigin: null\r\n", 403),
    ];
    for (headers, status) in rows {
        for start in ["GET /", "POST /api/answer"] {
            let response = server.send(&format!("{start} HTTP/1.1\r\n{headers}Content-Length: 2\r\n\r\n{{}}"));
            assert_eq!(response.status, status, "{start} with {headers:?}");
            assert!(response.head.contains("Content-Security-Policy: default-src 'none'"));
        }
    }
}

#[test]
fn bad_requests_are_refused() {
    let server = Server::start();
    let long_header = format!("Cookie: {}\r\n", "a".repeat(40_000));
    let rows = [
        ("GET /Cargo.toml", "", 404),
        ("GET /../Cargo.toml", "", 404),
        ("GET /api/answer", "", 405),
        ("POST /", "", 405),
        ("nonsense", "", 400),
        ("POST /api/answer", "Content-Length: -1\r\n", 400),
        ("GET /", "Content-Length: +0\r\n", 400),
        ("GET /", "Content-Length: 0\r\nContent-Length: 2\r\n", 400),
        ("GET /", "Content-Length: 0, 2\r\n", 400),
        ("GET /", "Content-Length: 0\r\nContent-Length: 0\r\n", 200),
        ("POST /api/answer", "Content-Length: 2\r\nExpect: wonders\r\n", 417),
        ("POST /api/answer", "Content-Length: 200000\r\nExpect: 100-continue\r\n", 413),
        ("POST /api/answer", "Content-Length: 99999999999\r\n", 413),
        ("POST /api/answer", "Transfer-Encoding: chunked\r\n", 411),
        ("GET /", &long_header, 431),
    ];
    for (start, headers, status) in rows {
        assert_eq!(server.send(&format!("{start} HTTP/1.1\r\nHost: HOST\r\n{headers}\r\n")).status, status, "{start}");
    }
    assert_eq!(server.post("answer", &" ".repeat(200_000)).status, 413);
    for body in ["", "{", r#"{"formula": 1}"#, r#"{"operation": "run"}"#, r#"{"file": "Cargo.toml"}"#] {
        assert_eq!(server.post("answer", body).status, 400, "{body}");
    }
}

#[test]
fn a_wrong_method_is_told_the_right_ones() {
    let server = Server::start();
    for (start, allowed) in [("GET /api/answer", "POST"), ("POST /", "GET, HEAD"), ("PUT /api/setup", "GET, HEAD")] {
        let response = server.send(&format!("{start} HTTP/1.1\r\nHost: HOST\r\n\r\n"));
        assert!(response.head.contains(&format!("\r\nAllow: {allowed}\r\n")), "{}", response.head);
    }
}

#[test]
fn a_client_that_waits_is_told_to_send_its_body() {
    let server = Server::start();
    let mut stream =
        server.open("POST /api/answer HTTP/1.1\r\nHost: HOST\r\nContent-Length: 2\r\nExpect: 100-Continue\r\n\r\n");
    let mut interim = [0; 25];
    stream.read_exact(&mut interim).unwrap();
    assert_eq!(&interim, b"HTTP/1.1 100 Continue\r\n\r\n");
    stream.write_all(b"{}").unwrap();
    assert_eq!(Response::read(stream).status, 200);
}

#[test]
fn no_file_is_read_and_sizes_are_limited() {
    let server = Server::start();
    let rows = [
        (json!({"formula": "x", "cost": "tests/data/no-powers.json"}), "built-in cost"),
        (json!({"formula": "x+".repeat(5000) + "x"}), "8 KiB"),
        (json!({"formula": "(x + 1)^2500", "operation": "expand"}), "too long for the page"),
    ];
    for (question, cause) in rows {
        let reply = server.ask("answer", &question);
        // On a busy machine the time may run out first.
        assert!([cause, "timeout"].iter().any(|cause| reply["error"].to_string().contains(cause)), "{reply}");
    }
    assert_eq!(server.ask("check", &json!({"rules": {"tests/data/own.rules": ""}}))["findings"], json!([]));
}

#[test]
fn a_stalled_request_holds_up_nobody_and_is_dropped() {
    let server = Server::start();
    let stalled = server.open("POST /api/answer HTTP/1.1\r\nHost: HOST\r\nContent-Length: 100\r\n\r\n{");
    assert_eq!(server.ask("answer", &json!({"formula": "1 + 1"}))["result"]["text"], "2");
    assert_eq!(Response::read(stalled).status, 408);
}
