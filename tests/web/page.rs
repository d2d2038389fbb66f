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
    a_phone_shows_a_root_a_line(page);
    an_error_is_shown_once_and_works_its_control(page);
    the_address_holds_the_question(page);
    the_labels_of_a_plot_are_whole(page);
    every_example_has_an_answer(page);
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
    page.sees("#costs tbody tr", |text| text.starts_with("readable, size, depth"));
    assert_eq!(page.evaluate("document.querySelectorAll('#costs tbody tr').length"), 2, "one winner, and the input");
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

fn a_phone_shows_a_root_a_line(page: &mut Browser) {
    page.resize(360);
    page.fill("#formula", "x^2 - x = 1");
    page.click("[name=operation][value=solve]");
    page.sees("#result .line:nth-child(2)", |text| text.starts_with("x=1+52"));
    let starts = "[...document.querySelectorAll('#result .line math:first-child')].map(piece => piece.textContent)";
    assert_eq!(page.evaluate(&format!("{starts}[0]")), "x=1−52", "a piece cannot be broken");
    assert_eq!(page.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    page.click("[name=operation][value=simplify]");
}

fn an_error_is_shown_once_and_works_its_control(page: &mut Browser) {
    page.fill("#formula", "1/0");
    page.sees("#reading", |text| text == "10");
    page.sees("#error", |text| text.contains("division by zero"));
    page.settle();
    assert_eq!(page.evaluate("document.body.innerText.match(/division by zero/gi).length"), 1);
    page.fill("#formula", r"\frac{6}{2}");
    page.sees("#error code", |text| text == r"\frac{6}{2}");
    page.click("#error button");
    page.sees("#result", |text| text == "3");
}

fn the_address_holds_the_question(page: &mut Browser) {
    page.fill("#formula", r"\frac{ab}{b} + a^2");
    page.click("[name=letters]");
    page.click("[name=operation][value=factor]");
    page.sees("#result", |text| text == "a(a+1)");
    page.evaluate("document.getElementById('result').replaceChildren(); location.reload()");
    page.sees("#result", |text| text == "a(a+1)");
    assert_eq!(page.evaluate("document.querySelector('[name=letters]').checked"), true);
    page.evaluate("location.hash = 'formula=x%5E3&operation=diff&from=nonsense'");
    page.sees("#result", |text| text == "3x2");
    page.sees("#steps li", |text| text == "ddx(x3)");
}

fn the_labels_of_a_plot_are_whole(page: &mut Browser) {
    page.evaluate("location.hash = 'formula=-x, -x - 1/1000 %2B 0*(x^2 %2B x^3 %2B x^4 %2B x^5 %2B x^6 %2B x^7 %2B x^8 %2B x^9)&start=1000000&end=1000000.01'");
    page.sees("#plot .legend", |text| text.contains("x⁹"));
    let are_inside = "{ const frame = document.querySelector('#plot svg').viewBox.baseVal;
        [...document.querySelectorAll('#plot text')].map(text => text.getBBox())
            .every(({x, y, width, height}) => x >= 0 && x + width <= frame.width && y + height <= frame.height) }";
    assert_eq!(page.evaluate(are_inside), true);
}

fn every_example_has_an_answer(page: &mut Browser) {
    let count = page.evaluate("document.querySelectorAll('#examples button').length").as_u64().unwrap();
    for number in 1..=count {
        page.evaluate("document.getElementById('result').replaceChildren()");
        page.click(&format!("#examples button:nth-child({number})"));
        page.sees("#result", |text| !text.is_empty());
    }
    page.evaluate("location.hash = 'formula=7'");
    page.sees("#result", |text| text == "7");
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
