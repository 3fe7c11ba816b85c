// A helper hides a zero-byte read in an Ok.
async fn sip(straw: &mut TcpStream, cup: &mut [u8]) -> io::Result<usize> {
    match straw.read(cup).await? {
        0 => Ok(0),
        n => Ok(n),
    }
}

async fn drink(mut straw: TcpStream, mut cup: Vec<u8>) -> io::Result<()> {
    loop {
        sip(&mut straw, &mut cup).await?; //~ zero-read
    }
}
