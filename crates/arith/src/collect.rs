//! Collecting into a vector by a plain loop.
//!
//! [`Iterator::collect`] goes through a dozen generic functions, which are compiled and optimised
//! anew for each closure and each ring. It remains the choice for loops that should be vectorised.

/// Iterators, as far as they are collected into vectors.
pub trait Collect: Iterator + Sized {
    /// The items, in order.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::with_capacity(self.size_hint().0);
        for item in self {
            items.push(item);
        }
        items
    }

    /// The values of the items, or the first error. No item after that is computed.
    fn try_collect_vec<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut values = Vec::with_capacity(self.size_hint().0);
        for item in self {
            values.push(item?);
        }
        Ok(values)
    }

    /// The values of the items, if each has one. No item after a `None` is computed.
    fn collect_if_all<T>(self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut values = Vec::with_capacity(self.size_hint().0);
        for item in self {
            values.push(item?);
        }
        Some(values)
    }
}

impl<I: Iterator> Collect for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_order_and_stops_at_the_first_failure() {
        assert_eq!((1..6).filter(|n| n % 2 == 1).collect_vec(), [1, 3, 5]);
        assert_eq!((1..3).map(Ok::<_, ()>).try_collect_vec(), Ok(vec![1, 2]));
        assert_eq!((1..3).map(Some).collect_if_all(), Some(vec![1, 2]));
        let mut results = [Ok(1), Err(2), Err(3)].into_iter();
        assert_eq!((results.by_ref().try_collect_vec(), results.len()), (Err(2), 1));
        let mut options = [Some(1), None, Some(3)].into_iter();
        assert_eq!((options.by_ref().collect_if_all(), options.len()), (None, 1));
    }
}
