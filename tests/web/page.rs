use std::io::Write;

use crate::browser::{self, Browser};
use crate::server::Server;

#[test]
fn the_page_works_in_a_browser() {
    let Some(program) = browser::find() else {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "CI must have Chromium for the browser test");
        // Cargo captures what the printing macros write, but not this.
        let notice =
            "\nnote: the browser test left itself out: there is no chromium on the PATH or in WHITTLE_BROWSER\n";
        return std::io::stderr().write_all(notice.as_bytes()).unwrap();
    };
    let server = Server::start();
    let page = &mut Browser::open(program, &format!("http://{}/", server.host));
    page.sees("#rule-file", |text| text.contains("powers.rules"));
    a_formula_gets_its_result_steps_costs_and_plot(page);
    history_and_copying_work(page);
    an_edited_rule_changes_the_result(page);
    markup_is_shown_as_text(page);
}

fn a_formula_gets_its_result_steps_costs_and_plot(page: &mut Browser) {
    page.fill("#formula", "(x^2 - 1)/(x - 1)");
    page.sees("#reading math mfrac", |text| text == "x2−1x−1");
    page.sees("#result .terms", |text| text == "x+1");
    page.sees("#conditions", |text| text == "provided that x≠1");
    page.sees("#steps li:last-child .terms", |text| text == "x+1");
    page.sees("#steps li:last-child", |text| text.contains("Cancel the common factor"));
    page.sees("#costs tbody tr", |text| text.starts_with("readablex+1"));
    page.sees("#plot svg circle", |text| text == "x ≈ −1");
    page.click("[name=operation][value=solve]");
    page.sees("#result", |text| text == "x=−1");
    page.click("[name=operation][value=simplify]");
}

fn history_and_copying_work(page: &mut Browser) {
    page.fill("#formula", "y/4 + y/4");
    page.press("Enter");
    page.fill("#formula", "2 + 3");
    page.sees("#result", |text| text == "5");
    page.press("ArrowUp");
    page.sees("#result", |text| text == "y2");
    // The real clipboard belongs to whoever runs the tests.
    page.evaluate("navigator.clipboard.writeText = async text => { window.lastCopied = text; }");
    for (button, expected) in [("#copy-text", "y/2"), ("#copy-latex", r"\frac{y}{2}")] {
        page.click(button);
        assert_eq!(page.evaluate("window.lastCopied"), expected);
    }
    page.press("ArrowDown");
    page.sees("#result", |text| text == "5");
}

fn an_edited_rule_changes_the_result(page: &mut Browser) {
    page.fill("#formula", "double(x) + x");
    page.sees("#result", |text| text.contains("double(x)"));
    page.fill("#rules", "doubling: double(?a) => 2*?a");
    page.sees("#result", |text| text == "3x");
    page.fill("#rules", "wrong: sqrt(?a^2) => ?a");
    page.sees("#findings .faulty", |text| text.contains("wrong is false") && text.contains("?a = -1"));
    page.sees("#rule-warning", |text| text.contains("may be wrong"));
    page.fill("#rules", "broken: ?a + => 1");
    page.sees("#findings .unreadable", |text| text.contains("my.rules:1cannot read the left side"));
}

fn markup_is_shown_as_text(page: &mut Browser) {
    let markup = "<b id=typed>bold</b>";
    page.fill("#formula", "double(-y)");
    page.fill("#rules", &format!("# {markup}\n{markup}: double(?a) => -?a"));
    page.sees("#findings", |text| text.contains(&format!("{markup} could not be tested")));
    page.sees("#steps", |text| text.contains(&format!("{markup} {markup}")));
    assert_eq!(page.evaluate("document.querySelectorAll('#typed').length"), 0);
    page.fill("#formula", markup);
    page.sees("#error code", |text| text == markup);
    assert_eq!(page.evaluate("document.querySelectorAll('#typed').length"), 0);
}
