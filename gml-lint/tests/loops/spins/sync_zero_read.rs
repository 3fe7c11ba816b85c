// A thread reads for ever at the end of its input.
fn tally(mut pipe: impl std::io::Read, total: &mut usize) -> std::io::Result<()> {
    let mut chunk = [0; 64];
    loop {
        let got = pipe.read(&mut chunk)?;
        if got == 0 { //~ zero-read
            continue;
        }
        *total += got;
    }
}
