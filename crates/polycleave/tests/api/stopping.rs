//! The cancel flag and the timeout stop every method.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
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

/// The observer stands in for a step that cannot be interrupted.
#[test]
fn a_call_returns_without_a_step_that_is_stuck() {
    for threads in [0, 1, 2] {
        let flag = Arc::new(AtomicBool::new(false));
        let (events, seen) = mpsc::channel();
        let (release, stuck) = mpsc::channel::<()>();
        let (raised, stuck) = (Arc::clone(&flag), Mutex::new(stuck));
        let options =
            Options::new().threads(threads).cancel(Arc::clone(&flag)).observer(move |_| {
                raised.store(true, Ordering::Relaxed);
                events.send(()).unwrap();
                _ = stuck.lock().unwrap().recv();
            });
        // Peeling is tried first, and reports at once.
        let hours = over(&field("2^61-1", &[], &[]), "(x*y)^200003 + (x*y)^77 + 5*x*y + 3");
        assert_eq!(hours.factor(&options).unwrap_err().kind(), ErrorKind::Cancelled);
        // The work must end, and in silence, although the flag is ready for the next call.
        flag.store(false, Ordering::Relaxed);
        drop((release, options));
        assert_eq!(seen.iter().count(), 1);
    }
}

#[test]
fn a_timeout_changes_no_answer_at_any_size() {
    let (plain, timed) = (Options::new(), Options::new().timeout(Duration::from_secs(3600)));
    for text in [
        "x^2 - y^2",
        "x^601 - y^601",
        "(x + 2^600)*(y + 1)",
        "(x^41 - 1)*(y^41 - 1)*(z^41 - 1)/((x - 1)*(y - 1)*(z - 1))",
        "(x + y + z + 1)^18*x",
    ] {
        let f = Reader::new().read(text, &timed).unwrap().into_poly().unwrap();
        assert_eq!(f, poly(text));
        assert_eq!(f.factor(&timed), f.factor(&plain));
    }
    assert_eq!(poly("x + 1").pow(600, &timed), poly("x + 1").pow(600, &plain));
    let refusal = |options| Reader::new().read("x^99999999", options).unwrap_err().to_string();
    assert_eq!(refusal(&timed), refusal(&plain));
}

#[test]
fn calls_from_every_thread_of_a_pool_do_not_wait_for_one_another() {
    let options = Options::new().cancel(Arc::default());
    let long = "+ x*y ".repeat(200_000);
    let sums = rayon::broadcast(|_| Reader::new().read(&long, &options)?.into_poly());
    assert!(sums.into_iter().all(|sum| sum == Ok(poly("200000*x*y"))));
}
