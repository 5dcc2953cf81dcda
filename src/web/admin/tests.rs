use super::*;
use crate::demo::{Behaviour, Demo};
use crate::engine::Engine;
use actix_web::{App, test};

const FORM: &str = "a-form-token-of-at-least-32-characters";

#[tokio::test]
async fn every_route_needs_a_session_and_every_form_needs_its_token() {
    let demo = Demo::start(Behaviour::Steady).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let engine = Engine::start(demo.settings(folder.path())).await.unwrap();
    let state = web::Data::new(State::new(engine.clone(), Default::default()));
    let app = test::init_service(App::new().app_data(state).configure(configure)).await;
    let all = || {
        routes()
            .into_iter()
            .map(|(method, path, _)| (method, path))
            .chain([(Method::GET, "/"), (Method::GET, "/unknown")])
    };
    let send = async |method: &Method, path: &str, session: &str, token: &str, site: &str| {
        let request = test::TestRequest::default()
            .method(method.clone())
            .uri(&format!("/admin{}", path.replace("{id}", "larkspur").replace("{name}", "x")));
        let request = request
            .insert_header(("Cookie", format!("admin={session}; admin_form={FORM}")))
            .insert_header(("Sec-Fetch-Site", site));
        let reply = test::call_service(&app, request.set_payload(format!("token={token}&to=off")).to_request()).await;
        let status = reply.status().as_u16();
        let target = reply.headers().get("Location").cloned();
        let page = String::from_utf8(test::read_body(reply).await.into()).unwrap();
        assert!(!page.contains("Larkspur"), "{method} {path} gave something away");
        (status, target, page)
    };

    for (method, path) in all() {
        let (status, _, page) = send(&method, path, "", FORM, "same-origin").await;
        assert!(
            status == 403 && page.contains("hyperhotel admin password") && !page.contains("<form"),
            "{method} {path}"
        );
    }

    engine.access.set_password("ten or more").await.unwrap();
    for (method, path) in all().filter(|(_, path)| *path != "/sign-in") {
        for session in ["", "made-up"] {
            match send(&method, path, session, FORM, "same-origin").await {
                (303, Some(target), _) if method == Method::GET => assert_eq!(target, "/admin/sign-in"),
                (status, ..) => assert_eq!((status, &method), (401, &Method::POST), "{path}"),
            }
        }
    }

    let session = engine.access.sign_in("ten or more", [127, 0, 0, 1].into()).await.unwrap();
    for (method, path) in all().filter(|(method, _)| method == Method::POST) {
        for (token, site) in
            [("", "same-origin"), ("another-token", "same-origin"), (FORM, "cross-site"), (FORM, "same-site")]
        {
            assert_eq!(send(&method, path, &session, token, site).await.0, 403, "{path} with {token} from {site}");
        }
    }
    assert_eq!(engine.searcher.sites.all().len(), 6);
    assert_eq!(send(&Method::POST, "/sites/{id}/switch", &session, FORM, "same-origin").await.0, 303);
    assert_eq!(engine.searcher.sites.all().len(), 5);
}

#[tokio::test]
async fn a_misspelt_city_is_refused_with_a_suggestion() {
    let demo = Demo::start(Behaviour::Steady).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let engine = Engine::start(demo.settings(folder.path())).await.unwrap();
    engine.access.set_password("ten or more").await.unwrap();
    let session = engine.access.sign_in("ten or more", [127, 0, 0, 1].into()).await.unwrap();
    let state = web::Data::new(State::new(engine, Default::default()));
    let app = test::init_service(App::new().app_data(state).configure(configure)).await;
    let (id, source) = &demo.wrappers[0];
    let fields = [
        ("token", FORM),
        ("do", "live"),
        ("id", id),
        ("source", source),
        ("currency", "EUR"),
        ("city", "Lisbonn"),
        ("check_in", "2027-05-07"),
        ("check_out", "2027-05-09"),
    ];

    for path in ["/admin/learn", "/admin/editor", "/admin/sites/larkspur/probe"] {
        let cookie = ("Cookie", format!("admin={session}; admin_form={FORM}"));
        let request = test::TestRequest::post().uri(path).insert_header(cookie).set_form(fields);
        let reply = test::call_service(&app, request.to_request()).await;
        assert_eq!(reply.status(), StatusCode::BAD_REQUEST, "{path}");
        let page = String::from_utf8(test::read_body(reply).await.into()).unwrap();
        assert!(page.contains("Did you mean Lisbon"), "{path}");
    }
}
