//! The defect: the denominator that the integral closure has over the order (section 3).

use polycleave_arith::integer::ops::Abs;
use polycleave_arith::{Context, Result};

use crate::Polynomial;
use crate::engine::{self, Job};
use crate::order::Order;

/// A multiple of the defect, over generators and parameters (Theorems 1 and 2, Remark 1).
///
/// The discriminant is the norm of the different. Its integer content is kept whole, so that no
/// integer is factored; of the rest, only the root of the largest square that divides it.
pub(crate) fn defect(order: &Order, cx: &mut Context) -> Result<Polynomial> {
    let (base, discriminant) = (&order.base, order.norm(&order.different(cx)?, cx)?);
    let mut defect = Polynomial::constant(order.symbols(), discriminant.content().abs(), base);
    if !discriminant.is_constant() {
        for (part, multiplicity) in engine::over_base(base, Job::Squarefree, &[&discriminant], cx)?
        {
            defect = base.product(&defect, &order.pow(&part, multiplicity / 2, cx)?, cx)?;
        }
    }
    Ok(defect)
}
