//! What a person does in an editor, on one package.

use crate::lsp::Client;
use crate::process::sharing_builds;
use crate::{Output, Package, cargo, run, scratch};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::process::Command;

#[derive(Clone, Copy, PartialEq)]
pub enum Protocol {
    /// Spans have no text, so comments come from the disk.
    Default,
    Postcard,
}

pub struct Session {
    pub package: Package,
    client: Client,
    /// The file in front, and its unsaved text.
    file: String,
    pub buffer: String,
    version: u64,
}

fn uri(package: &Package, file: &str) -> String {
    format!("file://{}", package.root.join(file).display()).replace(' ', "%20")
}

fn array(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn strings(value: &Value) -> impl Iterator<Item = &str> {
    array(value).filter_map(Value::as_str)
}

impl Session {
    pub fn start(package: Package, protocol: Protocol) -> Self {
        Self::start_with(package, protocol, &[])
    }

    /// The explorer runs tests with `RUSTC_BOOTSTRAP`, and each change of that builds every macro
    /// again. In the shared directory, that would also take macros away from other sessions.
    pub fn start_for_explorer(package: Package, protocol: Protocol) -> Self {
        let target = scratch("explorer-target");
        let variables = [("RUSTC_BOOTSTRAP", "1"), ("CARGO_TARGET_DIR", target.to_str().unwrap())];
        Self::start_with(package, protocol, &variables)
    }

    fn start_with(package: Package, protocol: Protocol, variables: &[(&str, &str)]) -> Self {
        let mut server =
            Command::new(std::env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into()));
        sharing_builds(&mut server)
            .envs(variables.iter().copied())
            .current_dir(&package.root)
            // What VS Code gives its extensions.
            .env("VSCODE_ESM_ENTRYPOINT", "vs/workbench/api/node/extensionHostProcess")
            .env_remove("RUST_ANALYZER_USE_POSTCARD");
        if protocol == Protocol::Postcard {
            server.env("RUST_ANALYZER_USE_POSTCARD", "1");
        }
        let mut client = Client::start(&mut server, &uri(&package, ""));
        client.wait_until_loaded();
        Self { package, client, file: String::new(), buffer: String::new(), version: 0 }
    }

    fn document(&self) -> Value {
        json!({ "uri": uri(&self.package, &self.file) })
    }

    pub fn open(&mut self, file: &str) {
        let text = std::fs::read_to_string(self.package.root.join(file)).unwrap();
        (self.file, self.buffer) = (file.into(), text.trim_start_matches('\u{feff}').into());
        let document = json!({ "uri": uri(&self.package, file), "languageId": "rust", "version": 0, "text": self.buffer });
        self.client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Edits the buffer; the disk keeps its text.
    #[track_caller]
    pub fn replace(&mut self, old: &str, new: &str) {
        assert!(self.buffer.contains(old), "no {old:?} in the buffer");
        self.buffer = self.buffer.replacen(old, new, 1);
        self.version += 1;
        let document = json!({ "uri": uri(&self.package, &self.file), "version": self.version });
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": self.buffer }] }),
        );
    }

    pub fn save(&mut self) {
        self.package.write(&self.file, &self.buffer);
        self.client.notify("textDocument/didSave", json!({ "textDocument": self.document() }));
    }

    /// The tests that the explorer shows in the file, without their crate, and the line of each.
    pub fn tests(&mut self) -> BTreeMap<String, String> {
        let mut tests = BTreeMap::new();
        for package in array(&self.client.request("experimental/discoverTest", json!({}))["tests"])
        {
            let items = self
                .client
                .request("experimental/discoverTest", json!({ "testId": package["id"] }));
            for test in array(&items["tests"])
                .filter(|item| item["kind"] == "test" && item["textDocument"] == self.document())
            {
                let (_, name) = test["id"].as_str().unwrap().split_once("::").unwrap();
                tests.insert(name.to_owned(), self.line(&test["range"]).trim().to_owned());
            }
        }
        tests
    }

    /// Each test that can be run, and the text of its whole range, by which Neovim picks one.
    pub fn ranges(&mut self) -> BTreeMap<String, String> {
        let runnables = self
            .client
            .request("experimental/runnables", json!({ "textDocument": self.document() }));
        let tests = array(&runnables).filter_map(|runnable| {
            let name = runnable["label"].as_str()?.strip_prefix("test ")?;
            let range = &runnable["location"]["targetRange"];
            let text = &self.buffer[self.offset(&range["start"])..self.offset(&range["end"])];
            Some((name.to_owned(), text.to_owned()))
        });
        tests.collect()
    }

    fn offset(&self, position: &Value) -> usize {
        let number = |name| position[name].as_u64().unwrap() as usize;
        let above = self.buffer.split_inclusive('\n').take(number("line"));
        above.map(str::len).sum::<usize>() + number("character")
    }

    fn line(&self, range: &Value) -> &str {
        self.buffer.lines().nth(range["start"]["line"].as_u64().unwrap() as usize).unwrap()
    }

    /// Runs a module through the explorer, and gives the last state of each item. A failure's is
    /// followed by its message.
    pub fn run_in_explorer(&mut self, id: &str) -> BTreeMap<String, String> {
        self.client.notifications.clear();
        self.client.request("experimental/runTest", json!({ "include": [id] }));
        self.client.wait_for(|message| message["method"] == "experimental/endRunTest");
        let changes = self
            .client
            .notifications
            .iter()
            .filter(|message| message["method"] == "experimental/changeTestState");
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        changes
            .map(|change| {
                let state = &change["params"]["state"];
                (
                    text(&change["params"]["testId"]),
                    text(&state["tag"]) + state["message"].as_str().unwrap_or_default(),
                )
            })
            .collect()
    }

    /// Presses each button with this command on the line that holds `code`.
    pub fn press(&mut self, command: &str, code: &str) -> Vec<Output> {
        let lenses = self
            .client
            .request("textDocument/codeLens", json!({ "textDocument": self.document() }));
        let pressed = array(&lenses).filter(|lens| {
            lens["command"]["command"] == command && self.line(&lens["range"]).contains(code)
        });
        pressed.map(|lens| self.execute(&lens["command"]["arguments"][0]["args"])).collect()
    }

    fn execute(&self, arguments: &Value) -> Output {
        let (for_cargo, for_tests) =
            (strings(&arguments["cargoArgs"]), strings(&arguments["executableArgs"]));
        run(cargo(&self.package.root).args(for_cargo).arg("--").args(for_tests))
    }

    /// The answer to a request with the cursor at the `|` in `code`.
    pub fn ask(&mut self, method: &str, code: &str) -> Value {
        let offset =
            self.buffer.find(&code.replace('|', "")).expect(code) + code.find('|').unwrap();
        let before = &self.buffer[..offset];
        let position = json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() });
        self.client.request(
            method,
            json!({ "textDocument": self.document(), "position": position, "newName": "renamed" }),
        )
    }

    pub fn diagnostics(&mut self) -> Vec<String> {
        let report = self
            .client
            .request("textDocument/diagnostic", json!({ "textDocument": self.document() }));
        array(&report["items"])
            .map(|item| format!("{}: {}", self.line(&item["range"]), item["message"]))
            .collect()
    }
}
