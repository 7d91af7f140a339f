//! Planted factors come back, by every method.

mod lifting;
