//! Convex hulls in the plane.

use crate::tuning::SIEVE_FROM;

/// A point of the integer lattice. Coordinates stay below 2^62 in size.
pub type Point = (i64, i64);

/// The vertices of the hull, counterclockwise from the least point.
///
/// Points in the interior of an edge are left out, so a segment has two vertices.
/// Andrew's monotone chain; the cost is that of sorting the points near the boundary.
pub fn convex_hull(points: &[Point]) -> Vec<Point> {
    let mut points =
        if points.len() < SIEVE_FROM.get() { points.to_vec() } else { outer_points(points) };
    points.sort_unstable();
    points.dedup();
    if points.len() <= 2 {
        return points;
    }
    let mut hull: Vec<Point> = Vec::with_capacity(points.len() + 1);
    let mut fixed = 1;
    for (index, &point) in points.iter().chain(points.iter().rev().skip(1)).enumerate() {
        while hull.len() > fixed && turn(hull[hull.len() - 2], hull[hull.len() - 1], point) <= 0 {
            hull.pop();
        }
        hull.push(point);
        if index + 1 == points.len() {
            fixed = hull.len();
        }
    }
    hull.pop();
    hull
}

/// Positive when the path turns left at `b`.
#[inline]
fn turn(a: Point, b: Point, c: Point) -> i128 {
    let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
    product(b.0 - a.0, c.1 - a.1) - product(b.1 - a.1, c.0 - a.0)
}

/// Drops the points inside the quadrilateral of four extreme ones (Akl and Toussaint).
fn outer_points(points: &[Point]) -> Vec<Point> {
    let [mut left, mut bottom, mut right, mut top] = [points[0]; 4];
    for &point in points {
        left = if point.0 < left.0 { point } else { left };
        bottom = if point.1 < bottom.1 { point } else { bottom };
        right = if point.0 > right.0 { point } else { right };
        top = if point.1 > top.1 { point } else { top };
    }
    let corners = [left, bottom, right, top, left];
    let sides: Vec<_> = corners.windows(2).filter(|side| side[0] != side[1]).collect();
    let outer = |point: &&Point| sides.iter().any(|side| turn(side[0], side[1], **point) < 0);
    points.iter().filter(outer).chain(&corners).copied().collect()
}

#[cfg(test)]
mod tests {
    use polycleave_arith::Rng;

    use super::*;

    #[test]
    fn the_hull_is_strictly_convex_and_holds_every_point() {
        let mut rng = Rng::with_seed(0);
        for _ in 0..2000 {
            let (width, height) = (rng.i64(1..12), rng.i64(1..12));
            let points: Vec<_> =
                (0..rng.usize(1..60)).map(|_| (rng.i64(0..width), rng.i64(0..height))).collect();
            let hull = convex_hull(&points);
            assert_eq!(hull.first(), points.iter().min());
            assert_eq!(hull.iter().max(), points.iter().max());
            for (i, &a) in hull.iter().enumerate() {
                let (b, c) = (hull[(i + 1) % hull.len()], hull[(i + 2) % hull.len()]);
                assert!(points.contains(&a) && points.iter().all(|&p| turn(a, b, p) >= 0));
                assert!(hull.len() < 3 || turn(a, b, c) > 0);
            }
        }
    }
}
