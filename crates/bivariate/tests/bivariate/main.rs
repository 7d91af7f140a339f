//! Planted factors come back, by every method.

mod examples;
mod lifting;
mod plant;
mod properties;
