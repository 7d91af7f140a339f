//! What is done to each univariate image.

use polycleave_arith::{Context, FiniteField};
use polycleave_modular::{Outcome, require};
use polycleave_poly::dense;
use polycleave_univariate::finite;

/// An operation that commutes with evaluation at almost every point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// The gcd of two inputs. Either cofactor does as well, and may have fewer terms.
    Gcd,
    /// The root of this index, which the characteristic does not divide.
    Root(u32),
    /// The square-free parts that are repeated.
    RepeatedParts,
}

/// What a part of the result is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Gcd,
    /// The quotient of this input by the gcd.
    Cofactor(usize),
    /// A divisor of this multiplicity.
    Repeated(u32),
    /// It stands for a `p`-th power in the images, and is 1. An irreducible polynomial in `t^p` has
    /// such images too, and no divisor to find.
    Suspect,
}

/// One divisor of an input, as its images show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub role: Role,
    /// The degree of its images.
    pub spread: usize,
}

impl Part {
    /// The input that it divides.
    pub fn source(self) -> usize {
        if let Role::Cofactor(input) = self.role { input } else { 0 }
    }
}

/// The parts of one image, and all their coefficients one after another.
pub(super) type Parts<E> = (Vec<Part>, Vec<E>);

impl Operation {
    /// Applies the operation to one image of each input.
    ///
    /// A part is scaled as if multiplied by the top term of its cofactor, so that its terms are
    /// among those of its source, unless they cancel there. A trivial result has no parts.
    pub(super) fn apply<F: FiniteField>(
        self,
        field: &F,
        images: &[Vec<F::Elem>],
        cx: &mut Context,
    ) -> Outcome<Parts<F::Elem>> {
        let f = &images[0];
        // With both ends in place, the image of every divisor keeps its degree.
        require(!field.is_zero(&f[0]))?;
        let (mut parts, mut coefficients) = (Vec::new(), Vec::new());
        let mut push = |role, part: Vec<F::Elem>| {
            parts.push(Part { role, spread: dense::degree(&part) });
            coefficients.extend(part);
        };
        let scaled = |monic| dense::scaled(field, monic, &f[f.len() - 1]);
        match self {
            Self::Gcd => {
                let other = dense::trimmed(field, images[1].clone());
                require(other.len() == images[1].len())?;
                let common = dense::gcd(field, f, &other, cx)?;
                if common.len() > 1 {
                    let [left, right] = [f, &other].map(|f| dense::div_rem(field, f, &common).0);
                    push(Role::Gcd, scaled(common));
                    push(Role::Cofactor(0), left);
                    push(Role::Cofactor(1), right);
                }
            }
            Self::Root(index) => {
                let found = finite::squarefree(field, f, cx)?;
                if found.iter().all(|(_, multiplicity)| multiplicity % index == 0) {
                    let powers = found.iter().map(|(part, m)| dense::pow(field, part, m / index));
                    push(Role::Repeated(index), scaled(dense::product(field, powers)));
                }
            }
            Self::RepeatedParts => {
                for (part, multiplicity) in finite::squarefree(field, f, cx)? {
                    if field.is_zero(&field.small(multiplicity.into())) {
                        push(Role::Suspect, scaled(vec![field.one()]));
                    } else if multiplicity > 1 {
                        push(Role::Repeated(multiplicity), scaled(part));
                    }
                }
            }
        }
        Ok((parts, coefficients))
    }
}
