//! Formulas in CSV, TSV, JSON and JSON Lines.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};

const CSV: &str = "convert --format csv";
const JSONL: &str = "convert --format jsonl";

#[test]
fn the_extension_tells_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        (
            "hall_of_fame.CSV",
            "Complexity,Loss,Equation\n3,0.5,\"square(x0)\"\n",
            "Complexity,Loss,Equation,result,error\n3,0.5,square(x0),x0^2,\n",
        ),
        ("a.tsv", "formula\nmax(2x, y)\n", "formula\tresult\terror\nmax(2x, y)\tmax(2*x, y)\t\n"),
        ("a.json", "[{\"formula\": \"2x\"}]", "[\n{\"formula\": \"2x\",\"result\":\"2*x\"}\n]\n"),
        ("a.jsonl", "{\"formula\": \"2x\"}\n", "{\"formula\": \"2x\",\"result\":\"2*x\"}\n"),
    ];
    for (name, content, expected) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
        assert_eq!(run_in(folder.path(), &format!("convert -f {name}"), "").stdout, expected);
    }
}

#[test]
fn every_row_and_column_is_kept() {
    assert_prints(&[
        (
            CSV,
            "Fits, May\r\n\r\nid; FORMULA \r\n1,5;2x\r\n\r\n;\r\n2",
            "Fits, May\n\nid; FORMULA ;result;error\n1,5;2x;2*x;\n\n;;;\n2;;;",
        ),
        (
            CSV,
            "a\tequation\n\"x\n\"\"y\"\"\"\t\"2x # c\n+ 1\"",
            "a\tequation\tresult\terror\n\"x\n\"\"y\"\"\"\t\"2x # c\n+ 1\"\t2*x + 1\t",
        ),
        (CSV, "expression\nmax(a, b)", "expression,result,error\n\"max(a, b)\",\"max(a, b)\","),
        (CSV, "Formula,\n\nid,formula\n1,2x", "Formula,\n\nid,formula,result,error\n1,2x,2*x,"),
        ("convert --column f", "F,formula\n2x,y", "F,formula,result,error\n2x,y,2*x,"),
        (
            JSONL,
            "{\"n\":1.50,\"Equation\":0.10,\"result\":1}\n\n{\"formula\":null}",
            "{\"n\":1.50,\"Equation\":0.10,\"result\":1,\"result_2\":\"0.1\"}\n\n{\"formula\":null}",
        ),
    ]);
    let json = run("convert --format csv --json", "title\nid,formula\n7,2x").stdout;
    assert!(json.starts_with(r#"{"line":3,"input":"2x","row":{"id":"7","formula":"2x"},"result":"2*x""#), "{json}");
}

#[test]
fn a_result_stays_text_in_a_spreadsheet_and_reads_back() {
    let first = run(CSV, "formula\n-2x\n1/2\n-2.5\n1234567890123456\n").stdout;
    assert_eq!(
        first,
        "formula,result,error\n'-2x,'-2*x,\n1/2,'1/2,\n-2.5,-2.5,\n1234567890123456,'1234567890123456,\n"
    );
    let second = run("convert --column result", &first);
    assert_eq!(second.status, 0);
    assert!(second.stdout.starts_with("formula,result,error,result_2,error_2\n'-2x,'-2*x,,'-2*x,\n"));
}

#[test]
fn a_cell_that_a_spreadsheet_would_run_is_guarded_unless_cells_are_plain() {
    let table = "=title\n@id,formula\n-1.5e-20,=2+3\n+x,-x";
    let guarded = "'=title\n'@id,formula,result,error\n-1.5e-20,'=2+3,'2 + 3,\n'+x,'-x,'-x,";
    assert_prints(&[
        (CSV, table, guarded),
        (
            "convert --format csv --plain-cells",
            table,
            "=title\n@id,formula,result,error\n-1.5e-20,=2+3,2 + 3,\n+x,-x,-x,",
        ),
        (CSV, "formula\n'=2x", "formula,result,error\n'=2x,2*x,"),
    ]);
}

#[test]
fn line_breaks_in_a_cell_are_kept() {
    assert_prints(&[(CSV, "a,formula\r\n\"1\r\n2\n3\r4\",x\r\n", "a,formula,result,error\n\"1\r\n2\n3\r4\",x,x,")]);
}

#[test]
fn what_a_spreadsheet_or_python_leaves_for_a_formula_is_an_error() {
    assert_says(
        1,
        &[
            (CSV, "id,formula\n1,#NAME?", "spreadsheet's error"),
            (CSV, "id;formula\n1;#DIV/0!", "spreadsheet's error"),
            (JSONL, r##"{"formula":"#N/A"}"##, "spreadsheet's error"),
            (JSONL, r#"{"formula":NaN}"#, "not a number"),
        ],
    );
    assert_says(2, &[("convert -o out.XLSX x", "", "not .xlsx")]);
}

#[test]
fn json_is_read_however_it_is_laid_out() {
    const JSON: &str = "convert --format json";
    assert_prints(&[
        (
            JSONL,
            r#"{"a":[NaN,-Infinity],"b":" NaN","formula":"x"}"#,
            r#"{"a":[NaN,-Infinity],"b":" NaN","formula":"x","result":"x"}"#,
        ),
        (
            JSON,
            "[\n  {\n    \"formula\": \"2x\",\n    \"s\": [\"}],\\\"\"]\n  },\n  {\"formula\": null}, {\"formula\": 1}\n]",
            "[\n{ \"formula\": \"2x\", \"s\": [\"}],\\\"\"],\"result\":\"2*x\"},\n{\"formula\": null},\n{\"formula\": 1,\"result\":\"1\"}\n]",
        ),
        (
            JSON,
            "{\"formula\":1}\n{\"formula\":2}",
            "{\"formula\":1,\"result\":\"1\"}\n{\"formula\":2,\"result\":\"2\"}",
        ),
        (JSON, "[]", "[\n]"),
    ]);
    assert_says(2, &[(JSON, "[{\"formula\":1}", "ends before"), (JSON, "x + 1", "an array of objects")]);
    let record = run("convert --format jsonl --json", r#"{"loss":NaN,"formula":"x"}"#).stdout;
    assert!(record.contains(r#""row":{"loss":"NaN","#), "{record}");
}

#[test]
fn every_record_has_its_own_notes() {
    let records = run("convert --json", "1/2x\nx\n1/3x").stdout;
    assert_eq!(Vec::from_iter(records.lines().map(|record| record.contains(r#""notes":["1/"#))), [true, false, true]);
    let object = run(JSONL, r#"{"notes":"mine","formula":"1/2x"}"#).stdout;
    assert!(object.contains(r#""result":"1/2*x","notes_2":["1/2x is read as"#), "{object}");
}

#[test]
fn a_bad_row_has_its_error_beside_it() {
    let table = run(CSV, "id,formula\n1,x +\n2,0,5*x\n3,y\n4,\"z\n5,w");
    let expected = "\
id,formula,result,error
1,x +,,a value is missing after `+`
2,0,,\"the row has 3 cells and the header 2: put a cell that holds ',' in quotes\",5*x
3,y,y,
4,\"z
5,w\",,a quote in this row is never closed
";
    assert_eq!((table.status, table.stdout.as_str()), (1, expected));
    let objects = run(JSONL, "{}\nx\n{\"formula\":[]}").stdout;
    let starts =
        [r#"{"error":"no field is named"#, r#"{"input":"x","error":"the line is not"#, r#"{"formula":[],"error":"#];
    assert!(objects.lines().count() == 3 && objects.lines().zip(starts).all(|(line, start)| line.starts_with(start)));
}

#[test]
fn a_table_whose_formulas_cannot_be_found_is_unreadable() {
    assert_says(
        2,
        &[
            (CSV, "a,b\n1,2", "name one with --column"),
            (CSV, "equation,formula\n1,2", "choose one with --column"),
            ("convert --column c", "a,b\n1,2", "no column is named `c`"),
            (CSV, "PK\u{3}\u{4}", "save it as CSV"),
        ],
    );
}
