//! What `convert` cannot show through the binary: full answers, panics and timeouts.

use std::time::Duration;

use super::record::Record;
use super::task::{Answer, Step};
use super::*;
use crate::error::Result;
use crate::expr::Expr;
use crate::syntax::{Notation, Reader, parse};
use crate::work::Budget;

fn task(operation: fn(&Expr) -> Result<Answer>) -> Task {
    Task {
        reader: Reader::default(),
        definitions: None,
        operation: Arc::new(operation),
        notation: Notation::Text,
        cse: false,
        timeout: None,
    }
}

fn records(task: Task, style: Style, input: &str) -> Vec<Record> {
    let mut assigner = Assigner::new(task, style);
    Lines::new(vec![Input::Argument(input.into())], Shape::default()).map(|line| assigner.assign(line).run()).collect()
}

fn output(records: &[Record]) -> String {
    records.iter().map(|record| String::from_utf8_lossy(&record.output)).collect()
}

fn full_answer(expr: &Expr) -> Result<Answer> {
    let step = |result: Expr, rule: &str, description: &str| Step {
        result: result.into(),
        rule: rule.into(),
        description: description.into(),
    };
    Ok(Answer {
        conditions: vec![parse("x != 0")?.into()],
        cost_before: Some(3.0),
        cost_after: Some(1.5),
        stop: Some("saturated"),
        steps: Some(vec![step(expr.clone(), "", ""), step(Expr::integer(1), "cancel", "Divide out.")]),
        extra: [("roots".into(), serde_json::json!([]))].into_iter().collect(),
        ..Answer::new("one".to_string())
    })
}

#[test]
fn json_holds_every_part_of_an_answer() {
    let expected = concat!(
        r#"{"line":1,"input":"x/x","result":"one","conditions":["x != 0"],"cost_before":3,"cost_after":1.5,"#,
        r#""stop":"saturated","steps":[{"result":"x/x","rule":"","description":""},"#,
        r#"{"result":"1","rule":"cancel","description":"Divide out."}],"roots":[]}"#,
        "\n"
    );
    assert_eq!(output(&records(task(full_answer), Style { json: true, ..Style::default() }, "x/x")), expected);
}

#[test]
fn steps_lead_to_the_result_and_conditions_are_a_note_for_a_terminal() {
    for (conditions_as_notes, messages) in [(false, ""), (true, "note: provided that x != 0\n")] {
        let records = records(task(full_answer), Style { conditions_as_notes, ..Style::default() }, "x/x");
        assert_eq!(output(&records), "  x/x\n  1    # cancel: Divide out.\none\n");
        assert_eq!(records[0].messages, messages);
    }
}

#[test]
fn a_panic_costs_only_its_line() {
    let fragile = task(|expr| if expr.mentions("y") { panic!("no y\nplease") } else { Ok(Answer::new(expr.clone())) });
    let records = records(fragile, Style::default(), "x\ny\nz");
    assert_eq!(output(&records), "x\nerror: internal error, which is a bug in whittle: no y\nz\n");
    assert_eq!(records[1].status, Status::LineFailed);
}

#[test]
fn a_timeout_says_that_it_fired_and_ends_with_its_line() {
    let endless = task(|expr| {
        let budget = Budget::new(u64::MAX);
        while expr.mentions("best") && budget.spend(1000).is_ok() {}
        while expr.mentions("none") {
            budget.spend(1000)?;
        }
        Ok(Answer::new(expr.clone()))
    });
    let records = records(Task { timeout: Some(Duration::ZERO), ..endless }, Style::default(), "best\nnone\nx");
    assert_eq!(output(&records), "best\nerror: the timeout was reached\nx\n");
    assert!(records[0].messages.starts_with("note: <argument>:1: the timeout was reached"));
    assert_eq!(records[2].messages, "");
}
