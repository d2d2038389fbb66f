//! Drives headless Chromium through its DevTools protocol, over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage";

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    calls: u64,
    tab: Option<Value>,
    _profile: TempDir,
}

/// The one that `WHITTLE_BROWSER` names, or else the first on the `PATH`.
pub fn find() -> Option<PathBuf> {
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut places = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    std::env::var_os("WHITTLE_BROWSER").map(PathBuf::from).or_else(|| places.find(|path| path.is_file()))
}

impl Browser {
    pub fn open(program: PathBuf, url: &str) -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium wants the pipe on descriptors 3 and 4, which a shell can arrange with no unsafe code.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#])
            .arg(program)
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let pipe = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            pipe.split(0)
                .map_while(Result::ok)
                .all(|bytes| sender.send(serde_json::from_slice(&bytes).unwrap()).is_ok())
        });
        let mut browser = Self { process, messages, calls: 0, tab: None, _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": url}))["targetId"].take();
        let mut attached = browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.tab = Some(attached["sessionId"].take());
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(tab) = &self.tab {
            message["sessionId"] = tab.clone();
        }
        self.process.stdin.as_ref().unwrap().write_all(format!("{message}\0").as_bytes()).unwrap();
        loop {
            let mut reply = self.messages.recv_timeout(PATIENCE).expect("the browser starts and answers");
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    pub fn evaluate(&mut self, script: &str) -> Value {
        let parameters = json!({"expression": script, "returnByValue": true, "awaitPromise": true});
        self.call("Runtime.evaluate", parameters)["result"]["value"].take()
    }

    /// Types over what the field holds.
    pub fn fill(&mut self, selector: &str, text: &str) {
        self.evaluate(&format!(
            "{{ const field = document.querySelector({selector:?}); field.focus(); field.select(); }}"
        ));
        for character in text.chars() {
            self.call("Input.insertText", json!({"text": character}));
        }
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key}));
        }
    }

    pub fn click(&mut self, selector: &str) {
        self.evaluate(&format!("document.querySelector({selector:?}).click()"));
    }

    pub fn resize(&mut self, width: u32) {
        let metrics = json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    /// Waits until no request is under way.
    pub fn settle(&mut self) {
        self.sees("body:not(:has([aria-busy=true]))", |_| true);
    }

    /// Waits until a visible element's text passes the test. MathML's invisible operators are left out.
    #[track_caller]
    pub fn sees(&mut self, selector: &str, passes: impl Fn(&str) -> bool) {
        let script =
            format!("[...document.querySelectorAll({selector:?})].find(e => e.checkVisibility())?.textContent");
        let deadline = Instant::now() + PATIENCE;
        loop {
            let text = self.evaluate(&script).as_str().map(|text| text.replace(['\u{2061}', '\u{2062}'], ""));
            if text.as_deref().is_some_and(&passes) {
                return;
            }
            assert!(Instant::now() < deadline, "{selector} shows {text:?}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Waiting closes the pipe, and Chromium then ends with all its processes.
        self.process.wait().ok();
    }
}
