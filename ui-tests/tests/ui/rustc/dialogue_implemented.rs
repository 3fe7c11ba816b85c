use gml::dialogue::Dialogue;
use gml::{Guarded, Never};

struct Forged;

impl Dialogue<u8, u8, u8, Never, Guarded<()>> for Forged {}

fn main() {}
