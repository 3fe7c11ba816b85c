use gml::prelude::*;

mod hiding {
    pub struct Quiet;

    impl Quiet {
        pub async fn put<T>(self, _: T) -> std::future::Ready<()> {
            std::future::ready(())
        }
    }

    #[allow(non_upper_case_globals)]
    pub const gml_port: (Quiet,) = (Quiet,);
}

fn main() {
    let _ = gml! {
        use hiding::*;
        yield 1;
    };
}
