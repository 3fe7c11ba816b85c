#[gml::guarded]
struct Service;

#[gml::guarded(total)]
async fn with_arguments() {}

#[gml::guarded]
fn not_async() {
    #[total]
    while false {}
}

#[gml::guarded]
async fn with_a_mode_for_forms() {
    #![strict]
}

#[gml::guarded]
mod platforms {
    #[cfg(false)]
    async fn not_built() {
        loop {}
    }
}

fn main() {
    let _ = (Service, with_arguments, not_async, with_a_mode_for_forms);
}
