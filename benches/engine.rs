//! The stages of simplifying, and a whole file.

use criterion::{Criterion, criterion_group, criterion_main};
use whittle::benchmarks::{self, Stages};

const FORMULAS: &str = include_str!("../examples/formulas.txt");
const DERIVATIVE: &str = "((2*x^(2 - 1)*1 + 0)*(x^3 + sin(x)) - (x^2 + 1)*(3*x^(3 - 1)*1 + cos(x)*1))/(x^3 + sin(x))^2";

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (0..count).map(term).collect::<Vec<_>>().join(" + ")
}

fn stages(criterion: &mut Criterion) {
    let stages = Stages::built_in();
    criterion.bench_function("parsing a derivative", |bencher| bencher.iter(|| whittle::parse(DERIVATIVE)));
    let derivative = whittle::parse(DERIVATIVE).unwrap();
    criterion.bench_function("saturating a derivative", |bencher| bencher.iter(|| stages.saturated(&derivative)));
    let extract = stages.saturated(&derivative);
    criterion.bench_function("extracting from it", |bencher| bencher.iter(&extract));
    let squares = sum(500, |index| format!("k*sin(x{index})^2 + k*cos(x{})^2", 499 - index));
    let mut matches = stages.matcher(&whittle::parse(&squares).unwrap());
    criterion.bench_function("matching among 1,000 terms", |bencher| bencher.iter(&mut matches));
    let gcd = benchmarks::gcd(6);
    criterion.bench_function("gcd of degree 12 in 3 variables", |bencher| bencher.iter(&gcd));
}

fn whole(criterion: &mut Criterion) {
    let file = FORMULAS.repeat(100);
    let simplify = benchmarks::file_simplifier();
    criterion.bench_function("the sample file", |bencher| bencher.iter(|| simplify(FORMULAS)));
    criterion.bench_function("the sample file 100 times", |bencher| bencher.iter(|| simplify(&file)));
    for count in [10_000, 100_000] {
        let line = format!(
            "{} + y - ({})",
            sum(count / 2, |index| format!("x{index}")),
            sum(count / 2, |index| format!("x{}", count / 2 - 1 - index))
        );
        criterion.bench_function(&format!("{count} terms that cancel"), |bencher| bencher.iter(|| simplify(&line)));
    }
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = stages, whole }
criterion_main!(benches);
