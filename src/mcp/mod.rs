//! The MCP server, through which assistants search hotels. `docs/assistants.md` describes its tools.
//!
//! A tool reads its arguments as the API does, and gives a part of the API's reply. `fetch::mcp` is the other side: our
//! client for sources that speak MCP.

mod call;
mod error;
mod input;
mod notes;
mod output;
mod search_tools;
mod server;
mod tools;
mod watch_tools;

pub use call::Caller;
pub use server::Server;
