//! A small MCP client, over standard input and output, that shows each message as it comes.

use crate::app::{Process, Setup, text};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{ChildStdout, Stdio};

/// A running `hyperhotel mcp`, after its handshake.
pub struct Assistant {
    process: Process,
    lines: Lines<BufReader<ChildStdout>>,
    last_id: u32,
    pub setup: Setup,
}

impl Setup {
    pub fn assistant(self, options: &[&str]) -> Assistant {
        let mut command = self.command(&[&["mcp"], options].concat());
        command.env("TMPDIR", self.folder.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Process(command.spawn().unwrap());
        let lines = BufReader::new(process.0.stdout.take().unwrap()).lines();
        let mut assistant = Assistant { process, lines, last_id: 0, setup: self };
        let client = json!({"name": "test", "version": "1"});
        assistant.ask("initialize", json!({"protocolVersion": "2025-11-25", "capabilities": {}, "clientInfo": client}));
        assistant.write(json!({"jsonrpc": "2.0", "method": "notifications/initialized"}));
        assistant
    }
}

impl Assistant {
    pub fn write(&mut self, message: impl std::fmt::Display) {
        writeln!(self.process.0.stdin.as_mut().unwrap(), "{message}").unwrap();
    }

    pub fn read(&mut self) -> Value {
        self.lines.next().unwrap().unwrap().parse().unwrap()
    }

    /// Gives the request's id.
    pub fn send(&mut self, method: &str, params: Value) -> u32 {
        self.last_id += 1;
        self.write(json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    /// The next message must be the answer.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let answer = self.read();
        assert_eq!(answer["id"], id, "{answer}");
        answer
    }

    pub fn tool_names(&mut self) -> String {
        names_in(&self.ask("tools/list", json!({})))
    }

    /// The structured result of a call that must succeed.
    pub fn call(&mut self, tool: &str, arguments: Value) -> Value {
        let result = self.ask("tools/call", json!({"name": tool, "arguments": arguments}))["result"].take();
        assert_eq!(result["isError"], false, "{result}");
        assert_eq!(text(&result["content"][0]["text"]).parse::<Value>().unwrap(), result["structuredContent"]);
        result["structuredContent"].clone()
    }

    /// The error of a call that must fail.
    pub fn refusal(&mut self, tool: &str, arguments: Value) -> String {
        let answer = self.ask("tools/call", json!({"name": tool, "arguments": arguments}));
        assert_eq!(answer["result"]["isError"], true, "{answer}");
        text(&answer["result"]["content"][0]["text"]).to_owned()
    }

    /// Ends its input, and says whether it then exits with success.
    pub fn hang_up(&mut self) -> bool {
        drop(self.process.0.stdin.take());
        self.process.0.wait().unwrap().success()
    }
}

/// The names in an answer to `tools/list`, with spaces between.
pub fn names_in(answer: &Value) -> String {
    Vec::from_iter(answer["result"]["tools"].as_array().unwrap().iter().map(|tool| text(&tool["name"]))).join(" ")
}

/// A tool's arguments: three nights in Porto, with these too.
pub fn stay_with(fields: Value) -> Value {
    let mut arguments =
        json!({"destination": "Porto", "check_in": crate::app::day(0), "check_out": crate::app::day(3)});
    arguments.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    arguments
}

pub fn notes(result: &Value) -> String {
    Vec::from_iter(result["notes"].as_array().unwrap().iter().map(text)).join(" ")
}
