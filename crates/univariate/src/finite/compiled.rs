//! The entry points, compiled once for each of the two kinds of field.
//!
//! A generic function is compiled again in every crate that calls it. The public functions only
//! look up their field's copy here.

use std::any::Any;

use polycleave_arith::{BigField, Context, FiniteField, Fq, Result, Ring};

use super::{Parts, distinct_degree, factor, irreducible, roots, squarefree};

type Entry<F, T> = fn(&F, &[<F as Ring>::Elem], &mut Context) -> Result<T>;

pub struct Compiled<F: FiniteField> {
    pub factor: Entry<F, Parts<F::Elem, u32>>,
    pub roots: Entry<F, Vec<(F::Elem, u32)>>,
    pub squarefree: Entry<F, Parts<F::Elem, u32>>,
    pub distinct_degree: Entry<F, Parts<F::Elem, usize>>,
    pub is_irreducible: Entry<F, bool>,
}

static WORD: Compiled<Fq> = Compiled { factor: factor::factor_in_words, ..Compiled::GENERIC };
static BIG: Compiled<BigField> = Compiled::GENERIC;

impl<F: FiniteField> Compiled<F> {
    const GENERIC: Self = Self {
        factor: factor::factor,
        roots: roots::roots,
        squarefree: squarefree::checked,
        distinct_degree: |field, f, cx| Ok(distinct_degree::with_frobenius(field, f, cx)?.0),
        is_irreducible: irreducible::is_irreducible,
    };

    pub fn get() -> &'static Self {
        let all: [&'static dyn Any; 2] = [&WORD, &BIG];
        all.iter().find_map(|entries| entries.downcast_ref()).expect("there are two kinds of field")
    }
}
