//! Starts the real binary, and does what its users do.

use chrono::{Days, NaiveDate, Utc};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;

pub fn binary() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyperhotel"));
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("HYPERHOTEL_")) {
        command.env_remove(name);
    }
    command.env("HYPERHOTEL_EXCHANGE_RATES", "off");
    command
}

/// Runs one of the tests' own scripts, with the packages that `.ci/run` installs.
pub fn python(script: &str) -> Command {
    let mut command = Command::new(std::env::var("TEST_PYTHON").expect("TEST_PYTHON names the Python to use"));
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join(script));
    command
}

/// What a finished command printed, and whether it succeeded.
pub struct CommandOutput {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> CommandOutput {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    CommandOutput { succeeded: output.status.success(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The date that many days after the check-in that searches use.
pub fn day(after: u64) -> NaiveDate {
    static TODAY: std::sync::LazyLock<NaiveDate> = std::sync::LazyLock::new(|| Utc::now().date_naive());
    *TODAY + Days::new(30 + after)
}

/// Wrappers, files and options for a server that has not started yet.
pub struct Setup {
    pub folder: TempDir,
    variables: Vec<(String, String)>,
}

impl Setup {
    pub fn new() -> Self {
        let setup = Self { folder: tempfile::tempdir().unwrap(), variables: Vec::new() };
        std::fs::create_dir(setup.path("wrappers")).unwrap();
        setup.set("ALLOW_PRIVATE_SITES", "true").set("VISITOR_RATE_LIMIT", "off")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn site(self, id: &str, wrapper: impl AsRef<str>) -> Self {
        self.file(&format!("wrappers/{id}.toml"), wrapper.as_ref())
    }

    /// Sets a `HYPERHOTEL_…` variable.
    pub fn set(mut self, name: &str, value: impl Into<String>) -> Self {
        self.variables.push((format!("HYPERHOTEL_{name}"), value.into()));
        self
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = binary();
        command.current_dir(self.folder.path()).env("HYPERHOTEL_WRAPPERS", "wrappers");
        command.envs(self.variables.clone()).args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> CommandOutput {
        run(&mut self.command(arguments))
    }

    pub fn serve(self) -> App {
        self.start(&["serve"])
    }

    pub fn start(self, arguments: &[&str]) -> App {
        let log = std::fs::File::create(self.path("log")).unwrap();
        let mut command = self.command(arguments);
        command.env("TMPDIR", self.folder.path()).args(["--listen", "127.0.0.1:0"]);
        let mut process = Process(command.stdout(Stdio::piped()).stderr(log).spawn().unwrap());
        let mut greeting = String::new();
        let mut output = BufReader::new(process.0.stdout.take().unwrap());
        output.read_line(&mut greeting).unwrap();
        let Some(start) = greeting.find("http://") else { panic!("it did not start: {}", read(&self.path("log"))) };
        App { url: greeting[start..].trim().trim_end_matches('/').to_owned(), process, output, setup: self }
    }
}

pub fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// A child process that is killed when it is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A running server, started from the real binary. Dropping it kills the server.
pub struct App {
    pub url: String,
    process: Process,
    /// What it prints after its address.
    pub output: BufReader<std::process::ChildStdout>,
    pub setup: Setup,
}

pub async fn get(url: &str) -> reqwest::Response {
    reqwest::Client::builder().no_proxy().build().unwrap().get(url).send().await.unwrap()
}

/// Waits for what must come about, however slow the machine is.
pub async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    for _ in 0..1200 {
        if holds().await {
            return;
        }
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
    }
    panic!("it never came about that {what}");
}

/// Three nights in Porto, unless `parameters` names a city or dates.
pub fn query(parameters: &str) -> String {
    let usual = [("city", "Porto".to_owned()), ("check_in", day(0).to_string()), ("check_out", day(3).to_string())];
    let lacking = usual.iter().filter(|(name, _)| !parameters.contains(&format!("{name}=")));
    lacking.map(|(name, value)| format!("{name}={value}&")).collect::<String>() + parameters
}

impl App {
    pub async fn get(&self, path: &str) -> reqwest::Response {
        get(&format!("{}{path}", self.url)).await
    }

    pub async fn get_with(&self, path: &str, header: (&str, &str)) -> reqwest::Response {
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        client.get(format!("{}{path}", self.url)).header(header.0, header.1).send().await.unwrap()
    }

    pub async fn page_at(&self, path: &str) -> Page {
        Page::of(self.get(path).await).await
    }

    pub async fn search(&self, parameters: &str) -> Answer {
        let reply = self.get(&format!("/api/v1/search?{}", query(parameters))).await;
        let status = reply.status();
        let body = reply.text().await.unwrap();
        assert_eq!(status, 200, "{body}");
        Answer(serde_json::from_str(&body).unwrap())
    }

    pub async fn page(&self, parameters: &str) -> Page {
        Page::of(self.get(&format!("/search?{}", query(parameters))).await).await
    }

    pub fn log(&self) -> String {
        read(&self.setup.path("log"))
    }

    pub fn signal(&self, name: &str) {
        assert!(run(Command::new("sh").args(["-c", &format!("kill -s {name} {}", self.process.0.id())])).succeeded);
    }

    /// Waits for the server to end by itself.
    pub fn exits_successfully(&mut self) -> bool {
        self.process.0.wait().unwrap().success()
    }

    /// Kills the server, and gives back its files.
    pub fn stop(self) -> Setup {
        drop(self.process);
        self.setup
    }
}

/// The JSON reply of the search API.
pub struct Answer(pub Value);

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

impl Answer {
    pub fn hotels(&self) -> &[Value] {
        self.0["hotels"].as_array().unwrap()
    }

    pub fn names(&self) -> Vec<&str> {
        self.hotels().iter().map(|hotel| text(&hotel["name"])).collect()
    }

    pub fn offers(&self) -> Vec<&Value> {
        self.hotels().iter().flat_map(|hotel| hotel["offers"].as_array().unwrap()).collect()
    }

    /// "site total currency" for each offer, in order.
    pub fn totals(&self) -> Vec<String> {
        let line = |offer: &Value| ["site", "total", "currency"].map(|key| text(&offer[key])).join(" ");
        self.offers().into_iter().map(line).collect()
    }

    pub fn site(&self, id: &str) -> &Value {
        let sites = self.0["sites"].as_array().unwrap();
        sites.iter().find(|site| site["id"] == id).unwrap_or_else(|| panic!("{id} is not among {sites:?}"))
    }

    pub fn status(&self, id: &str) -> &str {
        text(&self.site(id)["status"])
    }

    pub fn reason(&self, id: &str) -> &str {
        text(&self.site(id)["reason"])
    }

    /// The site's status and how many offers it has.
    pub fn outcome(&self, id: &str) -> (&str, usize) {
        (self.status(id), self.offers().iter().filter(|offer| offer["site"] == id).count())
    }
}

/// An HTML reply, parsed so that tests can query it with CSS selectors.
pub struct Page {
    pub status: u16,
    html: scraper::Html,
}

impl Page {
    pub async fn of(reply: reqwest::Response) -> Self {
        Self { status: reply.status().as_u16(), html: scraper::Html::parse_document(&reply.text().await.unwrap()) }
    }

    pub fn texts(&self, selector: &str) -> Vec<String> {
        let words = |element: scraper::ElementRef| {
            element.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        self.html.select(&scraper::Selector::parse(selector).unwrap()).map(words).collect()
    }

    pub fn text(&self, selector: &str) -> String {
        self.texts(selector).join(" ")
    }

    /// Each text and label that a visitor could see or hear, but for those inside the elements that `except` selects.
    pub fn all_texts(&self, except: &str) -> Vec<&str> {
        let except = scraper::Selector::parse(except).unwrap();
        let mut texts = Vec::new();
        let mut elements = vec![self.html.root_element()];
        while let Some(element) = elements.pop() {
            texts.extend(["alt", "title", "placeholder", "aria-label"].iter().filter_map(|name| element.attr(name)));
            texts.extend(element.children().filter_map(|child| child.value().as_text().map(|text| &**text)));
            elements.extend(element.child_elements().filter(|child| !except.matches(child)));
        }
        texts
    }

    /// What the editor's box holds, with its line breaks.
    pub fn source(&self) -> String {
        self.html.select(&scraper::Selector::parse("textarea").unwrap()).flat_map(|source| source.text()).collect()
    }

    pub fn attributes(&self, selector: &str, name: &str) -> Vec<&str> {
        self.html
            .select(&scraper::Selector::parse(selector).unwrap())
            .filter_map(|element| element.attr(name))
            .collect()
    }
}
