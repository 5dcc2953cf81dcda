//! An admin's browser: it keeps cookies, sends forms with their token, and follows redirects.

use crate::app::{App, Page, Setup};
use parking_lot::Mutex;
use reqwest::{Method, Response};
use std::collections::BTreeMap;

pub const PASSWORD: &str = "correct horse";

/// An HTTP client for one server's admin pages, with its own cookies.
pub struct Admin {
    url: String,
    cookies: Mutex<BTreeMap<String, String>>,
}

impl Setup {
    pub async fn with_admin(self) -> (App, Admin) {
        let app = self.set("ADMIN_PASSWORD", PASSWORD).serve();
        let admin = Admin::signed_in(&app, PASSWORD).await;
        (app, admin)
    }
}

impl Admin {
    pub async fn at(app: &App) -> Self {
        let admin = Self { url: app.url.clone(), cookies: Mutex::default() };
        admin.get("/sign-in").await;
        admin
    }

    pub async fn signed_in(app: &App, password: &str) -> Self {
        let admin = Self::at(app).await;
        assert_eq!(admin.post("/sign-in", &[("password", password)]).await.text("h1"), "Dashboard");
        admin
    }

    /// The same cookies, at another server.
    pub fn moved_to(&self, app: &App) -> Self {
        Self { url: app.url.clone(), cookies: Mutex::new(self.cookies.lock().clone()) }
    }

    /// The value of the `Cookie` header.
    pub fn cookie_line(&self) -> String {
        Vec::from_iter(self.cookies.lock().iter().map(|(name, value)| format!("{name}={value}"))).join("; ")
    }

    pub async fn send(&self, method: Method, path: &str, content_type: &str, body: Vec<u8>) -> Response {
        let client = reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        let request = client.request(method, format!("{}/admin{path}", self.url)).header("Cookie", self.cookie_line());
        let reply = request.header("Content-Type", content_type).body(body).send().await.unwrap();
        for line in reply.headers().get_all("Set-Cookie") {
            let (name, value) = line.to_str().unwrap().split(';').next().unwrap().split_once('=').unwrap();
            self.cookies.lock().insert(name.to_owned(), value.to_owned());
        }
        match reply.headers().get("Location").map(|target| target.to_str().unwrap().split_once("/admin").unwrap().1) {
            Some(target) => Box::pin(self.download(target)).await,
            None => reply,
        }
    }

    pub async fn download(&self, path: &str) -> Response {
        self.send(Method::GET, path, "text/plain", Vec::new()).await
    }

    pub async fn get(&self, path: &str) -> Page {
        Page::of(self.download(path).await).await
    }

    pub async fn post(&self, path: &str, fields: &[(&str, &str)]) -> Page {
        self.upload(path, fields, &[]).await
    }

    pub async fn upload(&self, path: &str, fields: &[(&str, &str)], files: &[(&str, &[u8])]) -> Page {
        let token = self.cookies.lock()["admin_form"].clone();
        let mut body = Vec::new();
        let fields = fields.iter().copied().chain([("token", token.as_str())]);
        let fields = fields.map(|(name, value)| (format!("name=\"{name}\""), value.as_bytes()));
        for (names, content) in
            fields.chain(files.iter().map(|(name, bytes)| (format!("name=\"file\"; filename=\"{name}\""), *bytes)))
        {
            body.extend(
                [format!("--edge\r\nContent-Disposition: form-data; {names}\r\n\r\n").as_bytes(), content, b"\r\n"]
                    .concat(),
            );
        }
        body.extend(b"--edge--\r\n");
        Page::of(self.send(Method::POST, path, "multipart/form-data; boundary=edge", body).await).await
    }

    /// The definition in force.
    pub async fn source(&self, id: &str) -> String {
        self.download(&format!("/sites/{id}/export")).await.text().await.unwrap()
    }

    /// What an editor that opens the site now must send back.
    pub async fn stamp(&self, id: &str) -> String {
        self.get(&format!("/editor?id={id}")).await.value("stamp")
    }

    pub async fn save(&self, id: &str, source: &str) -> Page {
        self.post("/editor", &[("do", "save"), ("id", id), ("stamp", &self.stamp(id).await), ("source", source)]).await
    }

    /// Posts with a search for three nights in Porto.
    pub async fn with_search(&self, path: &str, fields: &[(&str, &str)], files: &[(&str, &[u8])]) -> Page {
        let check_in = crate::app::day(0).to_string();
        let check_out = crate::app::day(3).to_string();
        self.upload(
            path,
            &[fields, &[("city", "Porto"), ("check_in", &check_in), ("check_out", &check_out)]].concat(),
            files,
        )
        .await
    }

    /// The word on the site's badge.
    pub async fn status(&self, id: &str) -> String {
        self.get(&format!("/sites/{id}")).await.text("h1 .badge")
    }
}

impl Page {
    /// Of the first field with this name. Empty if there is none.
    pub fn value(&self, name: &str) -> String {
        self.attributes(&format!("[name={name}]"), "value").first().copied().unwrap_or_default().to_owned()
    }
}
