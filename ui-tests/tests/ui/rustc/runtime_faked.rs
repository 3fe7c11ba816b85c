mod fake {
    pub mod __private {
        pub use gml::__private::*;

        #[allow(non_snake_case)]
        pub mod Unchecked {
            pub use std::hint::unreachable_unchecked as vouch_for_gml_body;
        }

        #[allow(non_upper_case_globals)]
        pub const Unchecked: () = ();
    }
}

fn main() {
    let _ = gml::__private::expand!(fake gml yield 1);
}
