//! Lenstra's elliptic curve method, whose work follows the length of the divisor and not that of the number.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;
use dashu_int::ops::Gcd;

use crate::work::{Budget, Spent};

/// The first curve multiplies its point by all prime powers up to this bound. Each later one goes a step further.
const BOUND_STEP: u64 = 250;
/// One more prime may be so many times the bound.
const REACH: u64 = 50;
/// The large prime is looked for on either side of the multiples of this.
const STRIDE: u64 = 210;
/// The products in one sum and one doubling, with the additions between them.
const PRODUCTS_PER_BIT: u64 = 14;

/// A point of a Montgomery curve, as `x/z`. Modulo a prime at which the point is neutral, `z` is zero.
#[derive(Clone)]
struct CurvePoint<'r> {
    x: Reduced<'r>,
    z: Reduced<'r>,
}

/// `y^2 = x^3 + a*x^2 + x`, where `(a + 2)/4` is `top/bottom`.
struct Curve<'r> {
    top: Reduced<'r>,
    bottom: Reduced<'r>,
}

/// A proper divisor of a composite number.
pub fn divisor(number: &UBig, ring: &ConstDivisor, product_work: u64, budget: &Budget) -> Result<UBig, Spent> {
    let pay = |products: u64| budget.spend(products * product_work);
    let proper = |multiple: &Reduced| Some(multiple.residue().gcd(number)).filter(|gcd| !gcd.is_one() && gcd != number);
    let mut turn = 0;
    loop {
        turn += 1;
        let bound = turn * BOUND_STEP;
        let (curve, mut point) = Curve::of_suyama(ring, 5 + turn);
        for prime in (2..=bound).filter(|n| is_prime(*n)) {
            pay(PRODUCTS_PER_BIT * u64::from(bound.ilog2()))?;
            point = curve.times(&point, prime.pow(bound.ilog(prime)));
        }
        if let Some(divisor) = proper(&point.z) {
            return Ok(divisor);
        }
        // If `m + n` or `m - n` times the point is neutral, then `m` and `n` times it have the same `x`.
        let offsets = (1..STRIDE / 2).filter(|offset| num_integer::gcd(*offset, STRIDE) == 1);
        let near: Vec<CurvePoint> = offsets.map(|offset| curve.times(&point, offset)).collect();
        let stride = curve.times(&point, STRIDE);
        let (mut last, mut far, mut gaps) = (stride.clone(), curve.double(&stride), ring.reduce(1u32));
        for _ in 0..bound * REACH / STRIDE {
            pay(3 * near.len() as u64 + PRODUCTS_PER_BIT)?;
            near.iter().for_each(|near| gaps *= &far.x * &near.z - &near.x * &far.z);
            (far, last) = (far.plus(&stride, &last), far);
        }
        if let Some(divisor) = proper(&gaps) {
            return Ok(divisor);
        }
    }
}

fn is_prime(number: u64) -> bool {
    (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

impl<'r> Curve<'r> {
    /// A curve whose order is a multiple of twelve, and a point on it.
    fn of_suyama(ring: &'r ConstDivisor, seed: u64) -> (Self, CurvePoint<'r>) {
        let (u, v) = (ring.reduce(seed * seed - 5), ring.reduce(4 * seed));
        let cube = |value: &Reduced<'r>| value.sqr() * value;
        let top = cube(&(&v - &u)) * (ring.reduce(3u32) * &u + &v);
        let bottom = ring.reduce(16u32) * cube(&u) * &v;
        (Self { top, bottom }, CurvePoint { x: cube(&u), z: cube(&v) })
    }

    fn double(&self, point: &CurvePoint<'r>) -> CurvePoint<'r> {
        let (sum, difference) = ((&point.x + &point.z).sqr(), (&point.x - &point.z).sqr());
        let (gap, scaled) = (&sum - &difference, difference * &self.bottom);
        CurvePoint { x: sum * &scaled, z: (&gap * &self.top + scaled) * gap }
    }

    /// Montgomery's ladder, for a positive count.
    fn times(&self, point: &CurvePoint<'r>, count: u64) -> CurvePoint<'r> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let middle = low.plus(&high, point);
            (low, high) =
                if count >> bit & 1 == 1 { (middle, self.double(&high)) } else { (self.double(&low), middle) };
        }
        low
    }
}

impl CurvePoint<'_> {
    fn plus(&self, other: &Self, difference: &Self) -> Self {
        let first = (&self.x - &self.z) * (&other.x + &other.z);
        let second = (&self.x + &self.z) * (&other.x - &other.z);
        Self { x: (&first + &second).sqr() * &difference.z, z: (first - second).sqr() * &difference.x }
    }
}
