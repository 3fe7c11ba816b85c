// Each finds the end of its input, though not by a plain test of the length.
fn empty_line(reader: &mut BufReader<File>, line: &mut String) -> io::Result<()> {
    loop {
        line.clear();
        reader.read_line(line)?;
        if line.trim().is_empty() {
            return Ok(());
        }
    }
}

fn short_read(file: &mut File, buffer: &mut [u8]) -> io::Result<()> {
    while file.read(buffer)? == buffer.len() {}
    Ok(())
}

fn nothing_added(file: &mut File, buffer: &mut [u8], mut total: usize) -> io::Result<()> {
    loop {
        let before = total;
        total += file.read(buffer)?;
        if total == before {
            return Ok(());
        }
    }
}

fn interrupted(mut reader: impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(why) if why.kind() == ErrorKind::Interrupted => continue,
            other => return other,
        }
    }
}

async fn empty_buffer_turns_the_arm_off(socket: &mut TcpStream, buffer: &mut BytesMut, mut is_open: bool) {
    loop {
        select! {
            _ = socket.read_buf(buffer), if is_open => {
                if buffer.is_empty() {
                    is_open = false;
                }
                buffer.clear();
            }
            _ = sleep(PAUSE) => {}
        }
    }
}

fn cleared_before_the_read(reader: &mut impl BufRead, line: &mut String) {
    while is_heading(line) {
        line.clear();
        reader.read_line(line).ok();
    }
}

fn reads_a_slice(mut bytes: &[u8], chunk: &mut [u8]) {
    while !bytes.is_empty() {
        let length = bytes.read(chunk).unwrap();
        hash(&chunk[..length]);
    }
}

async fn leaves_without_a_frame(socket: &mut TcpStream, mut buffer: BytesMut, mut codec: LinesCodec) -> Result<()> {
    loop {
        socket.read_buf(&mut buffer).await?;
        let Some(line) = codec.decode(&mut buffer)? else { return Ok(()) };
        show(line);
    }
}

async fn parser_may_remember(socket: &mut TcpStream, mut buffer: BytesMut, mut parser: Parser) -> Result<()> {
    loop {
        socket.read_buf(&mut buffer).await?;
        if parser.is_stuck_after(&mut buffer) {
            return Ok(());
        }
    }
}

fn is_given_a_count(input: InputStream, all: &mut Vec<u8>) -> Result<()> {
    loop {
        let bytes = input.read(1024)?;
        all.extend_from_slice(&bytes);
    }
}
