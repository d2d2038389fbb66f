use fastrand::Rng;

use super::{Dag, Node};

/// Each class's first node leads only to later classes; the others lead anywhere.
fn random_graph(rng: &mut Rng, size: usize) -> Dag {
    let mut node = |class: usize, is_first: bool| {
        let from = if is_first || rng.u8(..4) > 0 { class + 1 } else { 0 };
        let arity = if from < size { rng.usize(usize::from(class < size / 2)..=3) } else { 0 };
        Node { cost: rng.u64(1..20), args: (0..arity).map(|_| rng.usize(from..size)).collect() }
    };
    let classes = (0..size).map(|class| (0..2 + class % 2).map(|index| node(class, index == 0)).collect()).collect();
    Dag { classes, order: (0..size).rev().collect() }
}

fn total(dag: &Dag, picks: &[usize]) -> Option<u64> {
    Some(dag.total(picks, &dag.uses(picks)?))
}

fn exhaustive_best(dag: &Dag) -> u64 {
    let picks = |mut number: usize| {
        let digit = |nodes: &Vec<Node>| (number % nodes.len(), number /= nodes.len()).0;
        dag.classes.iter().map(digit).collect::<Vec<_>>()
    };
    (0..dag.classes.iter().map(Vec::len).product()).filter_map(|number| total(dag, &picks(number))).min().unwrap()
}

fn found_best(dag: &Dag) -> u64 {
    let found = dag.cheap_picks(vec![0; dag.classes.len()], 100_000);
    found.iter().map(|picks| total(dag, picks).expect("no choice is a cycle")).min().unwrap()
}

#[test]
fn the_search_all_but_always_finds_what_trying_everything_finds() {
    let mut rng = Rng::with_seed(16);
    let mut missed = 0;
    for _ in 0..300 {
        let dag = random_graph(&mut rng, 8);
        let (found, best) = (found_best(&dag), exhaustive_best(&dag));
        assert!(best <= found && found * 4 <= best * 5, "{found} against {best}");
        missed += usize::from(found > best);
    }
    assert!(missed <= 3, "{missed}");
}

#[test]
fn a_subterm_is_taken_that_pays_only_when_three_share_it() {
    let node = |cost, args: &[usize]| Node { cost, args: args.into() };
    let user = || vec![node(80, &[]), node(5, &[4])];
    let classes = vec![vec![node(1, &[1, 2, 3])], user(), user(), user(), vec![node(160, &[])]];
    assert_eq!(found_best(&Dag { classes, order: vec![4, 3, 2, 1, 0] }), 176);
}
