use super::string::next_special;
use crate::digits::push_integer;

/// Writes JSON, and puts the commas in.
#[derive(Default)]
pub(crate) struct Writer {
    out: Vec<u8>,
    after_value: bool,
    /// A space after each comma and colon, and nothing but ASCII.
    like_python: bool,
}

impl Writer {
    pub(crate) fn with_capacity(bytes: usize) -> Self {
        Self {
            out: Vec::with_capacity(bytes),
            ..Self::default()
        }
    }

    /// Python reads a file in the system's code page unless told otherwise, so what it may read is ASCII.
    pub(crate) fn like_python() -> Self {
        Self {
            like_python: true,
            ..Self::default()
        }
    }

    fn separator(&mut self, byte: u8) {
        self.out.push(byte);
        if self.like_python {
            self.out.push(b' ');
        }
    }

    fn begin_value(&mut self) {
        if std::mem::replace(&mut self.after_value, true) {
            self.separator(b',');
        }
    }

    /// Writes a value that is JSON already.
    pub(crate) fn raw(&mut self, json: &str) {
        self.begin_value();
        self.out.extend_from_slice(json.as_bytes());
    }

    pub(crate) fn integer(&mut self, number: impl Into<i64>) {
        self.begin_value();
        push_integer(&mut self.out, number.into());
    }

    /// Writes a string whose content `fill` appends: UTF-8, with any escapes in place.
    pub(crate) fn quoted(&mut self, fill: impl FnOnce(&mut Vec<u8>)) {
        self.begin_value();
        self.out.push(b'"');
        fill(&mut self.out);
        self.out.push(b'"');
    }

    pub(crate) fn string(&mut self, text: &str) {
        self.quoted(|out| {
            let mut rest = text.as_bytes();
            loop {
                let (plain, special) = rest.split_at(next_special(rest, 0));
                out.extend_from_slice(plain);
                match special.first() {
                    None => break,
                    Some(b'\n') => out.extend_from_slice(b"\\n"),
                    Some(b'\r') => out.extend_from_slice(b"\\r"),
                    Some(b'\t') => out.extend_from_slice(b"\\t"),
                    Some(&byte @ (b'"' | b'\\')) => out.extend_from_slice(&[b'\\', byte]),
                    Some(byte) => out.extend_from_slice(format!("\\u{byte:04x}").as_bytes()),
                }
                rest = &special[1..];
            }
        });
    }

    pub(crate) fn or_null<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T)) {
        match value {
            Some(value) => write(self, value),
            None => self.raw("null"),
        }
    }

    /// Inlined, so that a key that is a literal is copied without a search for escapes.
    #[inline(always)]
    pub(crate) fn key(&mut self, key: &str) -> &mut Self {
        if key.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            self.begin_value();
            self.out.push(b'"');
            self.out.extend_from_slice(key.as_bytes());
            self.out.push(b'"');
        } else {
            self.string(key);
        }
        self.separator(b':');
        self.after_value = false;
        self
    }

    /// Writes a member if it has a value.
    #[inline(always)]
    pub(crate) fn member<T>(
        &mut self,
        key: &str,
        value: Option<T>,
        write: impl FnOnce(&mut Self, T),
    ) {
        if let Some(value) = value {
            write(self.key(key), value);
        }
    }

    fn bracketed(&mut self, [open, close]: [u8; 2], fill: impl FnOnce(&mut Self)) {
        self.begin_value();
        self.out.push(open);
        self.after_value = false;
        fill(self);
        self.out.push(close);
        self.after_value = true;
    }

    pub(crate) fn object(&mut self, fill: impl FnOnce(&mut Self)) {
        self.bracketed(*b"{}", fill);
    }

    pub(crate) fn tuple(&mut self, fill: impl FnOnce(&mut Self)) {
        self.bracketed(*b"[]", fill);
    }

    pub(crate) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        self.tuple(|out| items.into_iter().for_each(|item| write(out, item)));
    }

    pub(crate) fn finish(self) -> String {
        let json = String::from_utf8(self.out).expect("only text was written");
        if !self.like_python || json.is_ascii() {
            return json;
        }
        let spell = |unit: u16| match u8::try_from(unit) {
            Ok(byte @ ..0x80) => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        };
        json.encode_utf16().map(spell).collect()
    }
}
