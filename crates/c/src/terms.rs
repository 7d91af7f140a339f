//! From and to arrays of exponents and limbs.

use std::ffi::CString;

use polycleave::{Field, Integer, Poly, Rational};

use crate::context::{Context, Failure, Result, Status, guard};
use crate::pointers::{Array, OutHandle, Text, c_string, cleared, given};

/// `polycleave_integer`.
#[repr(C)]
pub struct Limbs {
    size: isize,
    limbs: Array<u64>,
}

/// `polycleave_terms`.
#[repr(C)]
pub struct Terms {
    length: usize,
    variables: usize,
    symbols: usize,
    names: Array<Text>,
    exponents: Array<u32>,
    numerators: Array<Limbs>,
    denominators: Array<Limbs>,
}

/// Terms, followed by what their pointers refer to. C sees only the first member.
#[repr(C)]
pub struct OwnedTerms {
    terms: Terms,
    names: (Vec<Text>, Vec<CString>),
    exponents: Vec<u32>,
    integers: [Integers; 2],
}

/// Integers whose limbs lie in one array.
struct Integers {
    each: Vec<Limbs>,
    _limbs: Vec<u64>,
}

/// Negates a number in two's complement.
fn negate(bytes: &mut [u8]) {
    let mut carry = true;
    for byte in bytes {
        (*byte, carry) = (!*byte).overflowing_add(carry.into());
    }
}

impl Limbs {
    fn read(&self) -> Result<Integer> {
        // SAFETY: the header says that `size`, without its sign, is the length of `limbs`.
        let limbs = unsafe { self.limbs.read(self.size.unsigned_abs(), "limbs") }?;
        let mut bytes: Vec<_> =
            limbs.iter().flat_map(|limb| limb.to_le_bytes()).chain([0]).collect();
        if self.size < 0 {
            negate(&mut bytes);
        }
        Ok(Integer::from_le_bytes(&bytes))
    }
}

impl Integers {
    fn new(values: impl Iterator<Item = Integer>) -> Self {
        let (mut limbs, mut positions) = (Vec::new(), Vec::new());
        for value in values {
            let mut bytes = value.to_le_bytes();
            let sign = if value < Integer::default() { -1 } else { 1 };
            if sign < 0 {
                negate(&mut bytes);
            }
            let length = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last / 8 + 1);
            bytes.resize(8 * length, 0);
            positions.push((limbs.len(), sign * length as isize));
            limbs.extend(bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)));
        }
        let view = |(start, size)| Limbs { size, limbs: Array::borrowing(&limbs[start..]) };
        Self { each: positions.into_iter().map(view).collect(), _limbs: limbs }
    }
}

impl Terms {
    fn read(&self, field: &Field, context: &Context) -> Result<Poly> {
        let of_field = field.generators().len() + field.parameters().len();
        if self.symbols.checked_sub(of_field) != Some(self.variables) {
            let message =
                format!("symbols must be variables plus {of_field}, for the field {field}");
            return Err(Failure::usage(message));
        }
        let denominators = if self.denominators.is_null() { 0 } else { self.length };
        // SAFETY: these are the lengths that the header gives for the arrays.
        let (names, exponents, numerators, denominators) = unsafe {
            (
                self.names.names(self.variables, "names")?,
                self.exponents.read(self.length.saturating_mul(self.symbols), "exponents")?,
                self.numerators.read(self.length, "numerators")?,
                self.denominators.read(denominators, "denominators")?,
            )
        };
        let terms = numerators.iter().enumerate().map(|(term, numerator)| {
            let coefficient = match denominators.get(term) {
                Some(denominator) => Rational::new(numerator.read()?, denominator.read()?)?,
                None => numerator.read()?.into(),
            };
            Ok((&exponents[term * self.symbols..][..self.symbols], coefficient))
        });
        let terms = terms.collect::<Result<Vec<_>>>()?;
        Ok(Poly::from_terms(field, names, terms, &context.options())?)
    }
}

impl OwnedTerms {
    fn new(poly: &Poly) -> Result<Self> {
        if poly.denominator().is_some() {
            return Err(Failure::usage("a parameter is in a denominator; cancel clears it"));
        }
        let strings: Vec<_> = poly.symbols().map(|name| c_string(name.into())).collect();
        let names: Vec<_> = strings.iter().map(|name| Text::borrowing(name)).collect();
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (monomial, coefficient) in poly.terms() {
            exponents.extend(monomial);
            coefficients.push(coefficient);
        }
        let is_whole = coefficients.iter().all(|c| c.denominator() == 1.into());
        let fractions = if is_whole { &[] } else { &coefficients[..] };
        let numerators = Integers::new(coefficients.iter().map(Rational::numerator));
        let denominators = Integers::new(fractions.iter().map(Rational::denominator));
        // Moving a vector leaves its items where they are.
        let terms = Terms {
            length: coefficients.len(),
            variables: poly.variables().len(),
            symbols: names.len(),
            names: Array::borrowing(&names),
            exponents: Array::borrowing(&exponents),
            numerators: Array::borrowing(&numerators.each),
            denominators: if is_whole { Array::NULL } else { Array::borrowing(&denominators.each) },
        };
        Ok(Self { terms, names: (names, strings), exponents, integers: [numerators, denominators] })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_poly_from_terms(
    context: Option<&mut Context>,
    field: Option<&Field>,
    terms: Option<&Terms>,
    poly: OutHandle<'_, Poly>,
) -> Status {
    let poly = cleared(poly);
    guard(context, |context| {
        let (field, poly) = (given(field, "field")?, given(poly, "poly")?);
        *poly = Some(given(terms, "terms")?.read(field, context)?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_poly_to_terms(
    context: Option<&mut Context>,
    poly: Option<&Poly>,
    terms: OutHandle<'_, OwnedTerms>,
) -> Status {
    let terms = cleared(terms);
    guard(context, |_| {
        let (poly, terms) = (given(poly, "poly")?, given(terms, "terms")?);
        *terms = Some(OwnedTerms::new(poly)?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_terms_free(_terms: Option<Box<OwnedTerms>>) {}
