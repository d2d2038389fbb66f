//! Runs the real server on a free port, and talks to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub struct Server {
    process: Child,
    /// With the port.
    pub host: String,
}

pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Server {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whittle"));
        command.args(["serve", "--port", "0"]).current_dir(env!("CARGO_MANIFEST_DIR"));
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut greeting).unwrap();
        Self { process, host: greeting.split('/').nth(2).expect("an address").into() }
    }

    /// Sends the bytes, with the server's host and port in place of `HOST`.
    pub fn open(&self, message: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(message.replace("HOST", &self.host).as_bytes()).unwrap();
        stream
    }

    pub fn send(&self, message: &str) -> Response {
        Response::read(self.open(message))
    }

    pub fn post(&self, route: &str, body: &str) -> Response {
        self.send(&format!("POST /api/{route} HTTP/1.1\r\nHost: HOST\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
    }

    pub fn ask(&self, route: &str, question: &Value) -> Value {
        let response = self.post(route, &question.to_string());
        assert_eq!(response.status, 200, "{}", response.body);
        serde_json::from_str(&response.body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

impl Response {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut message = String::new();
        stream.read_to_string(&mut message).unwrap();
        let (head, body) = message.split_once("\r\n\r\n").expect("a head");
        Self { status: head.split(' ').nth(1).unwrap().parse().unwrap(), head: head.into(), body: body.into() }
    }
}
