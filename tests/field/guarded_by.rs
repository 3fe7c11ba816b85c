//! Loops that pass under `#[guarded_by(..)]`.

use std::future::ready;

use gml::prelude::*;

use crate::common::picture;

fn heartbeat() -> impl Computation<u64, Never, Guarded<()>> {
    gml! { raises [guarded done]; yield 0; raise done }
}

#[test]
fn any_of_the_operations_named_guards_a_path() {
    let mixed = gml! {
        #[guarded_by(wait, yield)]
        for n in 1.. {
            if n == 4 { break }
            if n == 2 { guard wait(ready(())) } else { yield n }
        }
    };
    assert_eq!(picture(mixed), "1.3$");
}

#[test]
fn an_operation_is_named_by_its_last_path_segment() {
    let qualified = gml! {
        let mut n = 0;
        #[guarded_by(wait)]
        while n < 2 { n += 1; yield n; guard gml::ops::wait(ready(())); }
    };
    assert_eq!(picture(qualified), "1.2.$");
}

#[test]
fn a_users_operation_can_be_named_on_a_handleit() {
    let beating = gml! {
        #[guarded_by(heartbeat)]
        handleit n = 1 in { yield n; if n < 3 { heartbeat() & raise n(n + 1) } }
    };
    assert_eq!(picture(beating), "10203$");
}

#[test]
fn inner_and_outer_loops_keep_the_usual_rule() {
    let nested = gml! {
        for round in 1.. {
            if round == 2 { break }
            yield round;
            let mut left = 2;
            #[guarded_by(wait)]
            while left > 0 {
                let mut n = left;
                while n > 0 { yield n; n -= 1 }
                left -= 1;
                guard wait(ready(()));
            }
        }
    };
    assert_eq!(picture(nested), "121.1.$");
}
