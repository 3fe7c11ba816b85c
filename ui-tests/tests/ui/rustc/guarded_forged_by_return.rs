use gml::prelude::*;

macro_rules! forge {
    () => {
        return Outcome::<Never, _>::Raise(Guarded::<()>::Here(()))
    };
}

fn forged() -> impl Computation<u8, Never, Guarded<()>> {
    gml! { raises [guarded e]; forge!() }
}

fn main() {
    let _ = forged();
}
