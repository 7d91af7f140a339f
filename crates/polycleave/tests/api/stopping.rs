//! The cancel flag and the timeout stop every method.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use polycleave::{ErrorKind, Method, Options, Poly, Reader, Result};

use crate::{field, over, poly};

type Call<'a> = &'a dyn Fn(&Options) -> Result<()>;

/// Raises the flag from inside the call, at its first event, so that no clock is involved.
#[track_caller]
fn is_cancelled(method: Method, call: Call<'_>) {
    let flag = Arc::new(AtomicBool::new(false));
    let options = Options::new().method(method).cancel(Arc::clone(&flag));
    let options = options.observer(move |_| flag.store(true, Ordering::Relaxed));
    assert_eq!(call(&options).map_err(|error| error.kind()), Err(ErrorKind::Cancelled), "{method}");
}

#[test]
fn the_flag_stops_every_method_midway() {
    let plane = poly("((x+y+1)^3 + x)*((x-y+2)^3 + y)");
    let space = poly("((x+y+z+1)^4 + x)*((x-y+2*z+2)^4 + y)");
    let gaussian = poly("((x+I*y+1)^3 + x)*((x-y+2*I)^3 + y)");
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Weighted) {
        let f = match method {
            Method::Auto | Method::Iterated | Method::Projective | Method::Homotopy => &space,
            Method::Efactor | Method::Trager => &gaussian,
            _ => &plane,
        };
        is_cancelled(method, &|options| f.factor(options).map(drop));
    }
}

#[test]
fn the_timeout_ends_work_that_would_take_hours() {
    let options = Options::new().timeout(Duration::from_millis(30));
    let timed_out = |result: Result<()>| assert_eq!(result.unwrap_err().kind(), ErrorKind::Timeout);
    let long: Poly = over(&field("2^61-1", &[], &[]), "x^200003 + x^77 + 5*x + 3");
    timed_out(long.factor(&options).map(drop));
    timed_out(Reader::new().read("(a+b+c+d+e+f+1)^40", &options).map(drop));
    let mersenne: polycleave::Integer = "2^19937-1".parse().unwrap();
    timed_out(polycleave::Field::prime_with(mersenne, &options).map(drop));
}
