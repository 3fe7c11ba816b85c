// The end of the input is no error.
async fn echo(mut socket: TcpStream, buffer: &mut [u8]) -> io::Result<()> {
    loop {
        let length = socket.read(buffer).await?; //~ zero-read
        socket.write_all(&buffer[..length]).await?;
    }
}

fn prompt() {
    loop {
        let mut line = String::new();
        io::stdin().read_line(&mut line).unwrap();
        match line.trim() {
            "quit" => break,
            command => run(command), //~ zero-read
        }
    }
}

async fn fill(reader: &mut Reader, buffer: &mut [u8]) -> io::Result<()> {
    let mut filled = 0;
    while filled < buffer.len() {
        filled += reader.read(&mut buffer[filled..]).await?; //~ zero-read
    }
    Ok(())
}

async fn skip(reader: &mut impl AsyncBufRead, mut left: usize) -> io::Result<()> {
    while left > 0 {
        let length = reader.fill_buf().await?.len().min(left); //~ zero-read
        reader.consume(length);
        left -= length;
    }
    Ok(())
}

async fn stays_readable(socket: TcpStream, buffer: &mut [u8]) -> io::Result<()> {
    loop {
        socket.readable().await?;
        match socket.try_read(buffer) {
            Ok(length) => show(length), //~ zero-read
            Err(why) if why.kind() == ErrorKind::WouldBlock => continue,
            Err(why) => return Err(why),
        }
    }
}

fn feeds_a_decoder(mut input: Stdin, decoder: &mut Decoder, buffer: &mut [u8]) -> Result<()> {
    loop {
        let length = input.read(buffer)?; //~ zero-read
        decoder.received(&buffer[..length]);
        while let Some(frame) = decoder.decode()? {
            show(frame);
        }
    }
}

impl Connection {
    fn parse(&mut self) -> Result<Option<Frame>> {
        decode(&mut self.buffer)
    }

    async fn frame(&mut self) -> Result<Frame> {
        loop {
            if let Some(frame) = self.parse()? {
                return Ok(frame);
            }
            self.socket.read_buf(&mut self.buffer).await?; //~ zero-read
        }
    }
}
