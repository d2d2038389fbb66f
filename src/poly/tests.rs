use fastrand::Rng;

use super::*;
use crate::work::{Budget, Spent};

fn ample() -> Budget {
    Budget::new(1 << 32)
}

/// Reads a sum such as `3*a^2*b - 1/2`, where `a` is variable 0.
fn poly(text: &str) -> Poly {
    let term = |text: &str| {
        let (mut powers, mut coefficient) = (Vec::new(), Rational::ONE);
        for part in text.split('*').map(str::trim) {
            let (base, exponent) = part.split_once('^').unwrap_or((part, "1"));
            match base.parse::<num_rational::BigRational>() {
                Ok(number) => {
                    coefficient = &coefficient * &Rational::ratio(number.numer().clone(), number.denom().clone())
                }
                Err(_) => powers.push((Var::from(base.as_bytes()[0] - b'a'), exponent.parse().unwrap())),
            }
        }
        (Monomial::from_powers(powers), coefficient)
    };
    Poly::from_terms(text.replace(" - ", "+-1*").split('+').map(term).collect())
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Poly>) -> Poly {
    factors.into_iter().fold(Poly::one(), |product, factor| product.mul(factor, &ample()).unwrap())
}

fn expanded(factored: &Factored) -> Poly {
    let powers: Vec<_> = factored.factors.iter().map(|(base, times)| base.pow(*times, &ample()).unwrap()).collect();
    product(&powers).scale(&factored.unit)
}

fn repeated_factors(poly: &Poly) -> Vec<Poly> {
    let factored = poly.factor(&ample()).unwrap();
    assert_eq!(&expanded(&factored), poly);
    let mut factors: Vec<_> =
        factored.factors.into_iter().flat_map(|(base, times)| vec![base; times as usize]).collect();
    factors.sort();
    factors
}

/// Non-zero polynomials of one randomly chosen family.
fn random_polys(rng: &mut Rng, count: usize) -> Vec<Poly> {
    let (variables, degree, terms) = (rng.u32(1..=5), rng.u32(1..=4), rng.usize(2..=6));
    let (size, words) = [(1, 1), (3, 1), (100, 1), (i64::MAX, 1), (i64::MAX, 3)][rng.usize(..5)];
    let denominators = if rng.bool() { 1 } else { 4 };
    let mut term = || {
        let monomial = Monomial::from_powers((0..variables).map(|var| (var, rng.u32(0..=degree) * rng.u32(0..=1))));
        let parts = (0..words).map(|_| Rational::new(rng.i64(-size..=size), rng.i64(1..=denominators)));
        (monomial, parts.fold(Rational::ONE, |product, part| &product * &part))
    };
    let polys = std::iter::repeat_with(|| Poly::from_terms((0..terms).map(|_| term()).collect()));
    polys.filter(|poly| !poly.is_zero()).take(count).collect()
}

const CASES: u64 = 300;

#[test]
fn factors_known_products() {
    let table: &[&[&str]] = &[
        &["a", "a", "b", "a + b"],
        &["a^2 + 2*a + 2", "a^2 - 2*a + 2"],
        &["a^4 + 1"],
        &["a^100000 - 2"],
        &["a^4 - 10*a^2 + 1", "a^4 - 14*a^2 + 9"],
        &["a^16 - 136*a^14 + 6476*a^12 - 141912*a^10 + 1513334*a^8 - 7453176*a^6 + 13950764*a^4 - 5596840*a^2 + 46225"],
        &["a - 1", "a - 2", "a - 3", "2*a + 1", "2*a + 1", "3*a^2 + 1"],
        &["a + b + 1", "a - b - 1"],
        &["a + b + c", "a^2 + b^2 + c^2 - a*b - a*c - b*c"],
        &["a^2 + b^2", "a^4 - a^2*b^2 + b^4"],
        &["a^4 - 2*a^2*b - 2*a^2*c + b^2 - 2*b*c + c^2"],
        &["a*b^2 + a + b", "a^2*b - a^2 + b^2 + 3", "a*b + a + 1"],
        &["2147483647*a^3 + a + 1", "a^3 + 2147483629*a + 2147483629"],
        &["a^2 + b^2 + 1", "a^2 + b^2 + 2147483648"],
        &["a^1000000000 + b^3 + 1"],
    ];
    for row in table {
        let mut factors: Vec<_> = row.iter().map(|text| poly(text)).collect();
        factors.sort();
        assert_eq!(repeated_factors(&product(&factors).scale(&Rational::new(-2, 3))), factors, "{row:?}");
    }
    for (text, count) in [("0", 0), ("7", 0), ("a^105 - 1", 8), ("a^360 + b^720", 6), ("a^105 - 2", 1)] {
        assert_eq!(repeated_factors(&poly(text)).len(), count, "{text}");
    }
    assert_eq!(repeated_factors(&product(&[poly("a^105 - 1"), poly("a + 2")])).len(), 9);
}

#[test]
fn binomials_factor_as_they_do_inside_a_product() {
    let other = poly("a + 5");
    for degree in 2..=12 {
        for (lead, tail) in [1, 4, 27].into_iter().flat_map(|lead| [1, -1, 4, -4, 8, 64, -64].map(|tail| (lead, tail)))
        {
            for rest in ["1", "b^4"] {
                let binomial = poly(&format!("{lead}*a^{degree} + {tail}*{rest}"));
                let mut wanted = repeated_factors(&product([&binomial, &other]));
                wanted.retain(|factor| *factor != other);
                assert_eq!(repeated_factors(&binomial), wanted, "{binomial:?}");
            }
        }
    }
}

#[test]
fn finds_known_gcds() {
    for (a, b, divisor) in [
        ("0", "0", "0"),
        ("0", "-2*a + 4", "a - 2"),
        ("6", "4*a", "1"),
        ("a^2*b", "a*b^2 + a^3*b", "a*b"),
        ("a + 1", "a + 2147483648", "1"),
        ("a^2 + 3*a + 2", "a^2 + 2147483650*a + 2147483649", "a + 1"),
        ("a^1000000000 - 1", "a^1000000000 - 1", "a^1000000000 - 1"),
        ("a^1000000000 - 1", "a^600000000 - 1", "a^200000000 - 1"),
    ] {
        assert_eq!(poly(a).gcd(&poly(b), &ample()), Ok(poly(divisor)), "{a}, {b}");
    }
}

#[test]
fn refuses_what_is_too_large() {
    let budget = Budget::new(u64::MAX);
    let long =
        |var| Poly::from_terms((0..4000).map(|power| (Monomial::one().with(var, power), Rational::ONE)).collect());
    assert_eq!(long(0).mul(&long(1), &budget), Err(Spent));
    assert_eq!(poly("a^4000000000").mul(&poly("a^4000000000 + 1"), &budget), Err(Spent));
    for (base, exponent) in [("a^2", u32::MAX), ("3", u32::MAX), ("a + 1", 1_000_000), ("a + b + c + d + 1", 1000)] {
        assert_eq!(poly(base).pow(exponent, &budget), Err(Spent), "{base}");
    }
    let sparse = poly("a^1000000000 + a - 2");
    assert_eq!(sparse.factor(&budget), Err(Spent));
    assert_eq!(sparse.gcd(&poly("a^999999999 - 1"), &budget), Err(Spent));
    assert_eq!(sparse.div_exact(&poly("a - 1"), &budget), Err(Spent));
    assert!(u64::MAX - budget.left() < 1_000_000);
}

#[test]
fn expands_large_powers() {
    for (text, exponent, terms) in [("a + 1", 1000, 1001), ("a + b + c + 1", 30, 5456)] {
        let (base, budget) = (poly(text), Budget::new(1_000_000));
        let power = base.pow(exponent, &budget).unwrap();
        let sum = power.terms().iter().fold(Rational::ZERO, |sum, term| &sum + &term.1);
        assert_eq!((power.len(), sum), (terms, Rational::from(base.len() as i64).pow(exponent as i32)));
        assert_eq!(power.factor(&ample()).unwrap().factors, [(base, exponent)]);
    }
}

#[test]
fn arithmetic_is_consistent() {
    for seed in 0..CASES {
        let polys = random_polys(&mut Rng::with_seed(seed), 4);
        // Every other case has exponents too wide to pack into one number.
        let polys: Vec<_> = polys.iter().map(|poly| poly.map_exponents(|_, old| old << (seed % 2 * 26))).collect();
        let (a, b) = (product(&polys[..2]), product(&polys[2..]));
        let both = a.mul(&b, &ample()).unwrap();
        let rows = a.terms().iter().map(|term| product([&Poly::term(term.0.clone(), term.1.clone()), &b]));
        assert_eq!(rows.fold(both.clone(), |rest, row| rest.sub(&row)), Poly::zero(), "seed {seed}");
        assert_eq!(both.div_exact(&b, &ample()), Ok(Some(a)), "seed {seed}");
        assert_eq!(both.add(&Poly::one()).div_exact(&b, &ample()).unwrap().is_some(), b.is_constant(), "seed {seed}");
        assert_eq!(polys[0].pow(5, &ample()), Ok(product([&polys[0]; 5])), "seed {seed}");
    }
}

#[test]
fn random_products_give_their_factors_back() {
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let mut parts = random_polys(&mut rng, 2 + seed as usize % 2);
        if rng.u8(..4) == 0 {
            parts.push(parts[0].clone());
        }
        let whole = product(&parts);
        let mut wanted: Vec<_> = parts.iter().flat_map(repeated_factors).collect();
        wanted.sort();
        assert_eq!(repeated_factors(&whole), wanted, "seed {seed}");
    }
}

#[test]
fn random_products_give_their_gcd_back() {
    for seed in 0..CASES {
        let parts = random_polys(&mut Rng::with_seed(seed), 3);
        let (mut wanted, mut unmatched) = (parts[0].primitive().1, repeated_factors(&parts[1]));
        for factor in repeated_factors(&parts[2]) {
            if let Some(index) = unmatched.iter().position(|other| *other == factor) {
                wanted = product([&wanted, &unmatched.remove(index)]);
            }
        }
        let (a, b) = (product(&parts[..2]), product([&parts[0], &parts[2]]));
        assert_eq!(a.gcd(&b, &ample()), Ok(wanted), "seed {seed}");
    }
}
