//! Multiplying an answer back.

use polycleave_arith::integer::gcd_u64;
use polycleave_arith::{Context, Error, Result, Ring};
use polycleave_poly::dense;

use crate::inflation::{deflate, inflate, period};

/// The product of the powers, by a balanced tree.
pub(crate) fn expand<R: Ring>(
    ring: &R,
    powers: &[(Vec<R::Elem>, u32)],
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    match powers {
        [] => Ok(vec![ring.one()]),
        [(base, exponent)] => Ok(dense::pow(ring, base, *exponent)),
        _ => {
            let (left, right) = powers.split_at(powers.len() / 2);
            let (left, right) = (expand(ring, left, cx)?, expand(ring, right, cx)?);
            if left.len() > 64 {
                cx.check()?;
            }
            // The factors of a polynomial in `x^k` multiply to such polynomials on the way.
            Ok(match gcd_u64(period(ring, &left) as u64, period(ring, &right) as u64) as usize {
                0 | 1 => dense::mul(ring, &left, &right),
                k => inflate(ring, &dense::mul(ring, &deflate(&left, k), &deflate(&right, k)), k),
            })
        }
    }
}

/// Returns `powers` if their product is `f`.
pub(crate) fn multiplied_back<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    powers: Vec<(Vec<R::Elem>, u32)>,
    cx: &Context,
) -> Result<Vec<(Vec<R::Elem>, u32)>> {
    let is_right = match &powers[..] {
        [(only, 1)] => only == f,
        _ => expand(ring, &powers, cx)? == f,
    };
    if is_right { Ok(powers) } else { Err(wrong_answer()) }
}

pub(crate) fn wrong_answer() -> Error {
    Error::internal("the factors in one variable do not multiply back")
}

#[cfg(test)]
mod tests {
    use polycleave_arith::{ErrorKind, Integers};

    use super::*;
    use crate::samples::poly;

    #[test]
    fn a_wrong_factor_or_multiplicity_is_caught() {
        let (f, cx) = (poly(&[-1, -1, 1, 1]), &Context::seeded(0));
        let check = |root: i64, times| {
            multiplied_back(&Integers, &f, vec![(poly(&[1, 1]), times), (poly(&[-root, 1]), 1)], cx)
        };
        assert!(check(1, 2).is_ok());
        assert_eq!(check(2, 2).unwrap_err().kind(), ErrorKind::Internal);
        assert_eq!(check(1, 1).unwrap_err().kind(), ErrorKind::Internal);
    }
}
