//! Runs `tests/browser` against this build.

fn run(file: &str) {
    let mut node = std::process::Command::new("node");
    node.current_dir(env!("CARGO_MANIFEST_DIR")).env("BINARY", env!("CARGO_BIN_EXE_hyperhotel"));
    let output = crate::app::run(node.args(["--test-reporter=spec", file]));
    assert!(output.succeeded, "{}{}", output.stdout, output.stderr);
}

#[test]
#[ignore = "needs Chromium, Node and `npm ci`"]
fn the_pages_work_in_chromium() {
    run("tests/browser/pages.test.js");
}

#[test]
#[ignore = "needs Chromium, the Noto fonts, Node and `npm ci`"]
fn the_pages_fit_a_phone_in_every_language_in_chromium() {
    run("tests/browser/phone.test.js");
}

#[test]
#[ignore = "needs Firefox, Node and `npm ci`"]
fn the_main_journey_works_in_firefox() {
    run("tests/browser/firefox.test.js");
}

#[test]
#[ignore = "needs Chromium, Node and `npm ci`"]
fn hotels_from_behind_a_cap_stream_in_in_chromium() {
    run("tests/browser/capped.test.js");
}

#[test]
#[ignore = "needs Chromium, Node and `npm ci`"]
fn an_admin_adds_a_site_and_repairs_it_in_chromium() {
    run("tests/browser/admin.test.js");
}

#[test]
#[ignore = "needs Chromium, the Noto fonts, Node and `npm ci`"]
fn a_traveller_watches_a_price_and_is_told_of_its_fall_in_chromium() {
    run("tests/browser/watch.test.js");
}
