//! Splits a log into lines, as they come and byte for byte.

use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use crate::limits::LOG_LINE_BYTES;

const LINES_IN_FLIGHT: usize = 256;

/// Each line keeps its ending, which is LF, CRLF or CR.
pub(crate) struct Lines<R>(R);

impl<R: BufRead> Lines<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self(reader)
    }

    fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while line.len() < LOG_LINE_BYTES && line.last() != Some(&b'\n') {
            let waiting = self.0.fill_buf()?;
            if waiting.is_empty() || (line.last() == Some(&b'\r') && waiting[0] != b'\n') {
                break;
            }
            let end = waiting.iter().position(|byte| b"\r\n".contains(byte));
            let taken = end.map_or(waiting.len(), |end| end + 1);
            line.extend(&waiting[..taken]);
            self.0.consume(taken);
        }
        Ok(line)
    }
}

impl<R: BufRead + Send + 'static> Lines<R> {
    /// Reads on another thread, so that waiting for a line can time out.
    pub(crate) fn in_background(mut self) -> Receiver<io::Result<Vec<u8>>> {
        let (sender, receiver) = mpsc::sync_channel(LINES_IN_FLIGHT);
        thread::spawn(move || self.try_for_each(|line| sender.send(line)));
        receiver
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read()
            .map(|line| (!line.is_empty()).then_some(line))
            .transpose()
    }
}
