//! Factoring, the gcd and cancelling.

use polycleave::{Factorization, Options, Poly, RationalFunction};

use crate::context::{Context, Failure, Status, guard};
use crate::pointers::{Out, OutHandle, cleared, given};

fn decompose(
    context: Option<&mut Context>,
    poly: Option<&Poly>,
    factors: OutHandle<'_, Factorization>,
    operation: fn(&Poly, &Options) -> polycleave::Result<Factorization>,
) -> Status {
    let factors = cleared(factors);
    guard(context, |context| {
        let (poly, factors) = (given(poly, "poly")?, given(factors, "factors")?);
        *factors = Some(operation(poly, &context.options())?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_factor(
    context: Option<&mut Context>,
    poly: Option<&Poly>,
    factors: OutHandle<'_, Factorization>,
) -> Status {
    decompose(context, poly, factors, Poly::factor)
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_sqfree(
    context: Option<&mut Context>,
    poly: Option<&Poly>,
    factors: OutHandle<'_, Factorization>,
) -> Status {
    decompose(context, poly, factors, Poly::squarefree)
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_factors_count(
    context: Option<&mut Context>,
    factors: Option<&Factorization>,
    count: Out<'_, usize>,
) -> Status {
    let count = cleared(count);
    guard(context, |_| {
        *given(count, "count")? = given(factors, "factors")?.factors().len();
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_factors_unit(
    context: Option<&mut Context>,
    factors: Option<&Factorization>,
    unit: OutHandle<'_, Poly>,
) -> Status {
    let unit = cleared(unit);
    guard(context, |_| {
        *given(unit, "unit")? = Some(given(factors, "factors")?.unit().clone().into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_factors_get(
    context: Option<&mut Context>,
    factors: Option<&Factorization>,
    index: usize,
    factor: OutHandle<'_, Poly>,
    multiplicity: Out<'_, i64>,
) -> Status {
    let (factor, multiplicity) = (cleared(factor), cleared(multiplicity));
    guard(context, |_| {
        let all = given(factors, "factors")?.factors();
        let (factor, multiplicity) =
            (given(factor, "factor")?, given(multiplicity, "multiplicity")?);
        let beyond = || Failure::usage(format!("there is no factor {index} among {}", all.len()));
        let found = all.get(index).ok_or_else(beyond)?;
        (*factor, *multiplicity) = (Some(found.0.clone().into()), found.1);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_factors_free(_factors: Option<Box<Factorization>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_gcd(
    context: Option<&mut Context>,
    a: Option<&Poly>,
    b: Option<&Poly>,
    gcd: OutHandle<'_, Poly>,
    a_cofactor: OutHandle<'_, Poly>,
    b_cofactor: OutHandle<'_, Poly>,
) -> Status {
    let [gcd, a_cofactor, b_cofactor] = [gcd, a_cofactor, b_cofactor].map(cleared);
    guard(context, |context| {
        let (a, b, gcd) = (given(a, "a")?, given(b, "b")?, given(gcd, "gcd")?);
        if a_cofactor.is_none() && b_cofactor.is_none() {
            *gcd = Some(a.gcd(b, &context.options())?.into());
            return Ok(());
        }
        let parts: [Poly; 3] = a.cofactors(b, &context.options())?.into();
        for (out, part) in [Some(gcd), a_cofactor, b_cofactor].into_iter().zip(parts) {
            if let Some(out) = out {
                *out = Some(part.into());
            }
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_cancel(
    context: Option<&mut Context>,
    a: Option<&Poly>,
    b: Option<&Poly>,
    numerator: OutHandle<'_, Poly>,
    denominator: OutHandle<'_, Poly>,
) -> Status {
    let (numerator, denominator) = (cleared(numerator), cleared(denominator));
    guard(context, |context| {
        let (numerator, denominator) =
            (given(numerator, "numerator")?, given(denominator, "denominator")?);
        let options = &context.options();
        let (top, bottom) =
            RationalFunction::new(given(a, "a")?, given(b, "b")?, options)?.cleared(options)?;
        (*numerator, *denominator) = (Some(top.into()), Some(bottom.into()));
        Ok(())
    })
}
