// Each gets no data at the end of its input, and makes nothing of that.
fn json_lines(path: &Path) -> Result<()> {
    let mut reader = BufReader::new(OpenOptions::new().read(true).open(path)?);
    loop {
        let mut line = String::new();
        reader.read_line(&mut line).wrap_read(path)?;
        let Ok(entry) = serde_json::from_str(&line) else { continue }; //~ zero-read
        apply(entry);
    }
}

fn text(terminal: &mut Terminal, buffer: &mut [u8]) {
    loop {
        let length = terminal.reader().read(buffer).unwrap();
        if str::from_utf8(buffer.get(..length).unwrap()).unwrap() == "quit" { //~ zero-read
            return;
        }
    }
}

impl Header {
    fn poll_fill(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        while self.length < 8 {
            let mut unfilled = ReadBuf::new(&mut self.bytes[self.length..]);
            ready!(Pin::new(&mut self.socket).poll_read(cx, &mut unfilled))?; //~ zero-read
            self.length += unfilled.filled().len();
        }
        Poll::Ready(Ok(()))
    }
}
