use gml::prelude::*;

struct Forged;

impl Computation<u8, Never, Guarded<()>> for Forged {}

fn main() {

}
