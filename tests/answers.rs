//! Answers compared with a key.

pub mod common;

use common::{assert_prints, assert_says, run};
use whittle::{InputNotation, Notation, Operation, Request, Session};

fn latex() -> Session {
    Session::new().notation(InputNotation::Latex)
}

fn verdict(session: &Session, request: &Request, key: &str, answer: &str) -> String {
    let outcome = session.ask(&request.clone().against(key), answer);
    outcome.map_or_else(|error| format!("error: {error}"), |answer| answer.result.to_string())
}

/// Each row is two answers parted by ` == ` if they match, ` =/= ` if not, and ` =?= ` if that is left open.
/// Either may be the key, and each matches what it is printed as.
#[track_caller]
fn assert_marks(session: &Session, rows: &str) {
    let (request, mut report) = (Request::new(Operation::Equal), String::new());
    let notation = if session.read(&request, r"\pi").is_ok() { Notation::Latex } else { Notation::Text };
    let copy = |answer: &str| session.print(session.ask(&Request::new(Operation::Convert), answer)?.result, notation);
    for row in rows.lines().map(str::trim).filter(|row| !row.is_empty()) {
        let signs = [(" == ", "true"), (" =/= ", "false"), (" =?= ", "unknown")];
        let ((a, b), expected) = signs.iter().find_map(|(sign, word)| Some((row.split_once(sign)?, *word))).unwrap();
        let [copy_a, copy_b] =
            [a, b].map(|answer| copy(answer).unwrap_or_else(|error: whittle::Error| error.to_string()));
        for (key, answer, expected) in [(a, b, expected), (b, a, expected), (a, &copy_a, "true"), (b, &copy_b, "true")]
        {
            let found = verdict(session, &request, key, answer);
            if !found.starts_with(expected) {
                report += &format!("\n{answer}    against    {key}    is {found}, not {expected}");
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn numbers_are_read_as_people_write_them() {
    assert_marks(
        &latex(),
        r"
        10,\!080 == 10080
        11,\! 111,\! 100 == 11{,}111{,}100
        58,500.5 == 58\,500.50
        \frac{1,000}{3} == 333\frac13
        100,200 == 200, 100
        (12,102) =/= 12102
        1,200,3 == 3, 200, 1
        0.1\overline{6} == \frac16
        .\overline{09} == 1/11
        52_8 == 42
        52_8 =/= 52
        26_{16} == 100110_2
        \binom{5}{2} == 10
        \sqrt{-12}\sqrt{-2} == -2\sqrt6
        \infty == +\infty
        \infty =/= -\infty
        \infty =/= 5
        0.333 =/= \frac13
        $\boxed{\dfrac{1}{2}}$ == \text{0.5}
        ",
    );
}

#[test]
fn units_are_ignored_on_one_side_and_must_agree_on_both() {
    assert_marks(
        &latex(),
        r"
        \$32,\!348 == 32348
        -\$5 == -5 \text{ dollars}
        (\$1,000, 2) == (1000, 2)
        \$5 =/= 5 \text{ cents}
        90^\circ == 90
        90^{\circ} == \frac{\pi}{2}
        90^\circ == 90 \text{ degrees}
        90^\circ =/= 90 \text{ radians}
        20^\circ\text{C} =/= 20^\circ\text{F}
        \sin 30^\circ == \frac12
        \sin 30^\circ =/= \sin 30
        180^\circ - x == 180 - x
        \theta = 30^\circ == \theta = \pi/6
        25\% == 25
        25\% == \frac14
        25\% =/= 0.25\%
        33\frac13\% == \frac13
        1 + 50\% == 1.5
        100\text{ square units} == 100
        864 \mbox{ inches}^2 == 864 \text{ square in}
        15\,\mathrm{cm}^2 =/= 15\text{ cm}
        5\text{ cm} == \text{5 centimetres}
        5\text{ cm} =/= 5\text{ m}
        5\text{ ms} =/= 5\text{ m}
        100\text{ cm} =/= 1\text{ m}
        3\text{ m/s}^2 == 3 \text{ meters per second squared}
        3\text{ cm}, 4\text{ m} =/= 4\text{ cm}, 3\text{ m}
        x > 3\text{ cm} =/= x > 3\text{ m}
        5\text{ million} == 5,000,000
        5\text{ million} =/= 5
        5\text{ or more} =/= 5
        2\text{ thirds} =/= 2
        2\mathrm{i} =/= 2
        2\text{x} =/= 2
        ",
    );
    assert_says(
        0,
        &[
            (r"equal --from latex --against '5\text{ cm}'", "5", "only one side has the unit `cm`"),
            (r"equal --from latex --against '5\text{ cm}'", r"5\text{ m}", "`cm` and `m` differ"),
        ],
    );
}

#[test]
fn words_are_no_products() {
    assert_marks(
        &latex(),
        r"
        \text{odd} =/= \text{dod}
        \text{odd} =/= dod
        \text{Evelyn} == \textbf{evelyn}
        \text{east} == east
        \text{(C)} == C
        \textbf{(C)} == (C)
        \text{(C)} =/= \text{(B)}
        \text{4:30 p.m.} == 4:30 \text{ PM}
        4:30 \text{ p.m.} =/= 4:30 \text{ a.m.}
        xy == yx
        \text{no solution} == \emptyset
        \text{all real numbers} == (-\infty, \infty)
        ",
    );
    assert_says(1, &[("equal --from latex --against 5", r"\text{The answer is } 5", "prose")]);
}

#[test]
fn tuples_and_matrices_have_an_order_and_lists_and_sets_have_none() {
    assert_marks(
        &latex(),
        r"
        (1, \frac{1}{2}) == \left(1, 0.5\right)
        (1, 2) =/= (2, 1)
        (2, 1) =/= (3, 1)
        (1, 2) =/= (1, 2, 0)
        (1, 2) =/= 1, 2
        \langle 1, 2, 3 \rangle == (1, 2, 3)
        -2, 1 == 1, -2
        1, 2, \text{ and } 3 == 3; 2; 1
        1, 1, 2 =/= 1, 2, 2
        \{1, 1, 2\} == \{2, 1\}
        \{1, 2\} == 2, 1
        \{1, 2\} =/= \{1, 2, 3\}
        \{\{1\}\} =/= \{1\}
        \{\emptyset\} =/= \{\}
        (0, 1), (2, 3), y = 4 == y = 4, (2, 3), (0, 1)
        1 \pm \sqrt{19} == 1 - \sqrt{19}, 1 + \sqrt{19}
        1 \pm \sqrt{19} =/= 1 + \sqrt{19}
        \{1\pm\sqrt{5},-2\} == -2, 1 \mp \sqrt5
        \frac{-1 \pm \sqrt{3} i}{2} == -\frac12 \pm \frac{\sqrt3}{2} i
        (\pm 3, 0) == (3, 0), (-3, 0)
        (\pm 1, \mp 2) == (1, -2), (-1, 2)
        \pm 1 \pm i == 1 \pm i, -1 \pm i
        \begin{pmatrix} 1/2 \\ 2 \end{pmatrix} == \begin{bmatrix} 0.5 \\ \sqrt4 \\ \end{bmatrix}
        \begin{pmatrix} 1 \\[2pt] 2 \end{pmatrix} == (1, 2)
        \begin{pmatrix} 1 \ -2 \end{pmatrix} == (1, -2)
        \begin{pmatrix} 1 \\ 2 \end{pmatrix} =/= \begin{pmatrix} 1 & 2 \end{pmatrix}
        \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} =/= \begin{pmatrix} 1 & 3 \\ 2 & 4 \end{pmatrix}
        \frac12 \begin{pmatrix} 2 & 4 \end{pmatrix} == \left[\begin{array}{cc} 1 & 2 \end{array}\right]
        ",
    );
}

#[test]
fn equations_match_up_to_a_factor() {
    assert_marks(
        &latex(),
        r"
        x = 5 == 5
        5 = x == 2x = 10
        x = 5 =/= y = 5
        x = 5 =/= x^2 = 25
        x = 1 =/= x^2 = x
        x = 1 =/= (x - 1)^2/(x - 1) = 0
        x = 2x =/= 2x
        y = 2x + 3 == 4x - 2y + 6 = 0
        y = 2x + 3 =/= y = 2x - 3
        \sqrt2 x + y = \sqrt2 == 2x + \sqrt2 y = 2
        r = \frac{d}{t} == rt = d
        r = \frac{d}{t} =/= r = \frac{t}{d}
        f(x) = x^2 == x^2
        P(x) = x + 1 == 1 + x
        2^3 = 8 =/= 3^2 = 9
        x + 1 = 1 + x =/= 2x = x + x
        x = \frac24 = 0.5 == \frac12
        x = 3 = 5 =/= 5
        x = \pm 2 == x = 2 \text{ or } x = -2
        x = 1, 2 == x \in \{2, 1\}
        x_1 = 1, x_2 = 2 == 2, 1
        x = 1, y = 2 == y = 2, x = 1
        x = 1, y = 2 =/= x = 2, y = 1
        y = 2, x = 1 == (1, 2)
        x = 1, y = 2 == (x, y) = (1, 2)
        x = 1, y = 2 =/= 2, 1
        y = 2, x = 1 =/= (2, 1)
        x = 1 \land y = 2 \lor x = 3 \land y = 4 == (3, 4), (1, 2)
        x = 1 \land y = 2 \lor x = 3 \land y = 4 =/= x = 1 \land y = 4 \lor x = 3 \land y = 2
        ",
    );
}

#[test]
fn inequalities_and_intervals_match_if_they_hold_the_same_numbers() {
    assert_marks(
        &latex(),
        r"
        k \ge 2 == 2 \le k
        k \ge 2 =/= k > 2
        k \ge 2 =/= x \ge 2
        k \ge 2 =/= 2
        [0, \infty) == x \ge 0
        [0, 1) =/= [0, 1]
        (0, 1] \cup (1, 2) == (0, 2)
        (0, 1) \cup (1, 2) =/= (0, 2)
        (0, 1) \cup \{1\} == (0, 1]
        (0, 2) \cap [1, 3] == 1 \le t < 2
        (2,12) \cup (12,102) == (2, 102) \setminus \{12\}
        x \in [-2,7] == -2 \le x \le 7
        x \ne 4 == (-\infty, 4) \cup (4, \infty)
        x \ne \pm 1 == \mathbb{R} \setminus \{1, -1\}
        x \ne 1, 2 == x \ne 2 \text{ and } x \ne 1
        x < 1 \text{ or } x > 2 == x < 1, x > 2
        x > 1 \text{ and } x < 2 == x > 1, x < 2
        x > 1 \text{ and } x < 2 =/= x > 1 \text{ or } x < 2
        \{t \mid t^2 < 3\} == (-\sqrt3, \sqrt3)
        -\infty < x < 3 == x < 3
        -2 < x^2 - 1 < 3 == (-2, 2)
        |x - 1| \ge 2 == (-\infty, -1] \cup [3, \infty)
        \frac{x - 1}{x + 2} \le 0 == (-2, 1]
        (x - 1)^2 > 0 == x \ne 1
        \sqrt{x} < 2 == [0, 4)
        \ln x \le 1 == (0, e]
        2^x > 8 == x > 3
        |x| \le x == x \ge 0
        x^2 < 0 == \emptyset
        x^2 < 0 =/= (2, 1)
        x > a == (a, \infty)
        x \ge a =/= (a, \infty)
        2x - y < 4 == y > 2x - 4
        2x - y < 4 =/= 2x - y \le 4
        2x - y < 4 =/= y < 2x - 4
        x > 0, y > 0 == 0 < y \text{ and } 0 < x
        x > 0, y > 0 =/= x > 0, y > 1
        x^5 - x > 1 == 2x^5 > 2x + 2
        \sin x > 0 =?= (0, \pi)
        ",
    );
}

#[test]
fn plain_text_has_the_same_structures() {
    assert_marks(
        &Session::new(),
        r#"
        [0, inf) == x >= 0
        (0, 1] U (1, 2) == x ∈ (0, 2)
        {1, 2} == x = 2 or x = 1
        1 ± sqrt(2) == {1 - sqrt(2), 1 + sqrt(2)}
        [[1, 2], [3, 4]] =/= [[1, 2], [4, 3]]
        max(1,200) == 200
        $1,200 == 1200 "dollars"
        "odd" =/= "dod"
        30° == pi/6
        "#,
    );
}

#[test]
fn what_could_be_a_product_is_read_as_an_answer_against_a_key() {
    assert_prints(&[
        ("equal --from latex --against 26", "1A_{16}", "true"),
        (r"equal --from latex --against '5\text{ cm}'", "5 cm\n5 km", "true\nfalse"),
        ("equal --against '0 < x < 2'", "x in (0, 2)", "true"),
        ("equal --against 5", "1/0", "false"),
    ]);
}

#[test]
fn answers_are_printed_with_their_structure() {
    let to_latex = "convert --from latex --to latex";
    assert_prints(&[
        (to_latex, r"(3,4] \cup \{5\}", r"\left(3, 4\right] \cup \left\{5\right\}"),
        (to_latex, r"1\pm\sqrt2", r"1 \pm \sqrt{2}"),
        (to_latex, r"15\mbox{ cm}^2", r"15\text{ cm}^{2}"),
        (to_latex, r"\$32,\!348", r"\$32348"),
        (to_latex, r"\text{odd}", r"\text{odd}"),
        ("convert --from latex", r"\begin{bmatrix} 1 & \frac12 \\ 0 & x \end{bmatrix}", "[[1, 1/2], [0, x]]"),
        ("convert --from latex --to python", r"2\text{rate}", "2*rate"),
    ]);
    assert_says(1, &[("convert --to c", "[0, 1)", "only as text"), ("simplify --from latex", r"10,\!080", "comma")]);
}

#[test]
fn a_comparison_is_exact_unless_asked() {
    let near = "equal --tolerance 0.01";
    assert_prints(&[
        ("equal --against 1/3", "0.333", "false"),
        ("equal --against 1/3 --tolerance 0.01", "0.333\n0.33\n0.329", "true\ntrue\nfalse"),
        ("equal --against 0 --tolerance 0.01", "1e-30", "false"),
        ("equal --against '1, 1.01' --tolerance 0.01", "1.005, 0.995", "true"),
        ("equal --against 'x > sqrt(2)' --tolerance 0.01", "(1.41, inf)", "true"),
        (near, "3.14 + 1.41*i = pi + sqrt(2)*i", "true"),
        (near, "0.333*x^2 - 3.14*x = x*(x/3 - pi)", "true"),
        (near, "0.333*x^2 + 3.14*x = x*(x/3 - pi)", "false at x = 2"),
        (near, "a := 3.14\na = pi", "a := 3.14\ntrue"),
        ("equal --against 2", "log(100)", "false"),
        ("equal --against 2 --log10", "log(100)\nlog(4, 2)\nln(e^2)", "true\ntrue\ntrue"),
        (r"equal --from latex --log10 --against '\log 2 + \log 5'", "1", "true"),
        ("equal --same-domain", "ln(x^2) = 2*ln(x)", "false"),
        ("equal --same-domain", "ln(x^2) = 2*ln(abs(x))", "true"),
        ("equal --same-domain", "(x^2 - 289)/(x - 17) = x + 17", "false"),
        ("equal --same-domain", "1/(x^2 - 1) = 1/(x - 1)/(x + 1)", "true"),
        ("equal --same-domain", "(x - 7*y + 13)/(x - 7*y + 13) = 1", "false"),
        ("equal --same-domain", "tan(x)*cos(x) = sin(x)", "false"),
        ("equal --same-domain --assume 'x > 0'", "ln(x^2) = 2*ln(x)", "true"),
        ("equal --assume 'x > 0' --against 'x > 2'", "x^2 > 4", "true"),
    ]);
}

#[test]
fn each_row_may_have_its_own_key() {
    let by_column = "equal --column answer --against-column key";
    assert_prints(&[
        ("equal --format tsv --column 2 --against-column 1", "1/2\t0.5", "1/2\t0.5\ttrue\t"),
        (
            by_column,
            "key,answer\n\"(1, 2)\",\"(2, 1)\"\nx = 5,5",
            "key,answer,result,error\n\"(1, 2)\",\"(2, 1)\",false,\nx = 5,5,true,",
        ),
        (
            &format!("{by_column} --format jsonl"),
            r#"{"key":0.5,"answer":"1/2"}"#,
            r#"{"key":0.5,"answer":"1/2","result":"true"}"#,
        ),
    ]);
    assert_says(
        1,
        &[
            (&format!("{by_column} --format jsonl"), r#"{"answer":"1"}"#, "no field is named `key`"),
            (by_column, "key,answer\n1 +,2", "the key: a value is missing"),
            (by_column, "key,answer\n1/0,2", "zero"),
        ],
    );
    assert_says(
        2,
        &[
            (by_column, "gold,answer\n1,1", "no column is named `key`"),
            ("equal --against '(1, 2'", "1", "--against"),
            ("equal --tolerance 5", "1 = 1", "below 1"),
        ],
    );
    assert_says(0, &[(&format!("{by_column} --from latex"), "key,answer\n\\vec{v},\\vec{v}", "just as the key")]);
    assert!(run("equal --against 5", "x := 5\nx").stdout.ends_with("false at x = 2\n"));
}

#[test]
fn no_jumble_of_marks_is_a_fault_of_whittle() {
    let marks = r"( ) [ ] \{ \} { } , , 1 2 100 x x y = < \ge \ne \pm \cup \in \mid - ^ _ \infty \% ^\circ \$ \text{cm} \text{or} \text{} \text{é} \begin{pmatrix} \end{pmatrix} & \\ \ \mathbb{R} \emptyset . : é";
    let (marks, mut random) = (Vec::from_iter(marks.split(' ')), fastrand::Rng::with_seed(1));
    let mut jumble =
        || String::from_iter((0..random.usize(1..7)).map(|_| format!("{} ", marks[random.usize(..marks.len())])));
    let (session, request) = (latex(), Request::new(Operation::Equal));
    for _ in 0..3000 {
        let (key, answer) = (jumble(), jumble());
        for key in [&*key, &*answer, "x < 1", "1, 2"] {
            let found = verdict(&session, &request, key, &answer);
            assert!(!found.contains("internal"), "{answer} against {key}: {found}");
        }
    }
}
