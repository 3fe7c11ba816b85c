// At the end of the input the buffer stays as it was, so whatever looks at it gives the same answer.
fn searches(socket: &mut TcpStream) -> io::Result<Vec<u8>> {
    let (mut head, mut chunk) = (Vec::new(), [0; 512]);
    loop {
        let length = socket.read(&mut chunk)?; //~ zero-read
        head.extend_from_slice(&chunk[..length]);
        if head.windows(4).any(|it| it == b"\r\n\r\n") {
            return Ok(head);
        }
    }
}

async fn parses(socket: &mut TcpStream, buffer: &mut BytesMut) -> io::Result<Message> {
    loop {
        socket.read_buf(buffer).await?; //~ zero-read
        if let Ok(message) = serde_json::from_slice(&*buffer) {
            return Ok(message);
        }
    }
}

async fn decodes(socket: &mut TcpStream, mut buffer: BytesMut, mut codec: LinesCodec) -> Result<String> {
    loop {
        socket.read_buf(&mut buffer).await?;
        if let Some(line) = codec.decode(&mut buffer)? { //~ zero-read
            return Ok(line);
        }
    }
}

async fn reads_when_parsing_fails(socket: &mut TcpStream, mut buffer: BytesMut) -> io::Result<Record> {
    loop {
        match Record::parse(&buffer[1..]) {
            Ok(record) => return Ok(record),
            Err(_) => drop(socket.read_buf(&mut buffer).await?), //~ zero-read
        }
    }
}

impl Decoder {
    fn poll_next(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<Frame>> {
        loop {
            if let Some(frame) = self.codec.decode(&mut self.buffer)? {
                return Poll::Ready(Ok(frame));
            }
            ready!(poll_read_buf(Pin::new(&mut self.socket), cx, &mut self.buffer))?; //~ zero-read
        }
    }
}
