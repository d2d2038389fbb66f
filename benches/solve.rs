//! Ten thousand integer cubics, from text to text, on one thread.

use criterion::{Criterion, criterion_group, criterion_main};
use whittle::{Operation, Request, Session};

fn cubics(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut cubic = || {
        let [b, c, d] = [(); 3].map(|()| rng.i32(-100..=100));
        format!("{}x^3 {b:+}x^2 {c:+}x {d:+} = 0", rng.i32(1..=100))
    };
    let equations: Vec<String> = (0..10_000).map(|_| cubic()).collect();
    let (session, request) = (Session::new(), Request::new(Operation::Solve));
    let solve = |equation| session.ask(&request, equation).unwrap().result.to_string();
    criterion.bench_function("10,000 integer cubics", |bencher| {
        bencher.iter(|| equations.iter().map(|equation| solve(equation).len()).sum::<usize>())
    });
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = cubics }
criterion_main!(benches);
