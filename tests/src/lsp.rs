//! A language-server client, just big enough to ask rust-analyzer about tests.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(600);

pub struct Client {
    server: Child,
    inbox: Receiver<Value>,
    last_id: u64,
    is_quiescent: bool,
    pub notifications: Vec<Value>,
}

impl Client {
    pub fn start(server: &mut Command, root_uri: &str) -> Self {
        let server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = server.spawn().expect("set RUST_ANALYZER to rust-analyzer's path");
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });

        let mut client =
            Self { server, inbox, last_id: 0, is_quiescent: false, notifications: Vec::new() };
        let capabilities = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": { "codeLens": {}, "diagnostic": {} },
            "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
            "experimental": {
                "serverStatusNotification": true,
                "testExplorer": true,
                "commands": { "commands": ["rust-analyzer.runSingle", "rust-analyzer.debugSingle"] },
            },
        });
        // These two only save time.
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        client.request("initialize", json!({ "rootUri": root_uri, "capabilities": capabilities, "initializationOptions": options }));
        client.notify("initialized", json!({}));
        client
    }

    /// Loading has several phases, with a short calm between them.
    pub fn wait_until_loaded(&mut self) {
        while self
            .receive(if self.is_quiescent { Duration::from_secs(1) } else { PATIENCE })
            .is_some()
        {}
        assert!(self.is_quiescent, "rust-analyzer did not finish loading");
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::from_fn(|| self.receive(PATIENCE))
            .find(is_wanted)
            .expect("rust-analyzer did not answer")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        const OVERTAKEN_BY_A_CHANGE: [i64; 2] = [-32801, -32802];
        for _ in 0..100 {
            self.last_id += 1;
            let id = self.last_id;
            self.send(json!({ "id": id, "method": method, "params": params }));
            let mut reply =
                self.wait_for(|message| message["id"] == id && message["method"].is_null());
            match reply["error"]["code"].as_i64() {
                None => return reply["result"].take(),
                Some(code) => assert!(OVERTAKEN_BY_A_CHANGE.contains(&code), "{method}: {reply}"),
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("{method} was cancelled again and again");
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn receive(&mut self, patience: Duration) -> Option<Value> {
        let message = match self.inbox.recv_timeout(patience) {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                panic!("rust-analyzer exited; is RUST_ANALYZER its path?")
            }
        };
        match (message["method"].as_str(), message.get("id")) {
            (Some(_), Some(id)) => self.send(json!({ "id": id, "result": null })),
            (Some("experimental/serverStatus"), _) => {
                self.is_quiescent = message["params"]["quiescent"] == true
            }
            (Some(_), None) => self.notifications.push(message.clone()),
            (None, _) => {}
        }
        Some(message)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // It may be gone already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut length = None;
    for line in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = length.or_else(|| line.strip_prefix("Content-Length: ")?.parse().ok());
    }
    let mut body = vec![0; length?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
