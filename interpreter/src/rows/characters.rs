//! Characters from bytes that come in pieces, in UTF-8 or UTF-16.

/// The bytes that have come and are not yet decoded.
#[derive(Clone, Debug, Default)]
pub struct Characters {
    bytes: Vec<u8>,
    at: usize,
    /// Known after two bytes.
    encoding: Option<Encoding>,
    has_ended: bool,
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    /// With how to join two bytes.
    Utf16(fn([u8; 2]) -> u16),
}

impl Characters {
    pub fn feed(&mut self, bytes: &[u8]) {
        self.bytes.drain(..std::mem::take(&mut self.at));
        self.bytes.extend(bytes);
    }

    pub fn end(&mut self) {
        self.has_ended = true;
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// `None` until all of the next character has come. What is not valid comes as U+FFFD.
    pub fn read(&mut self) -> Option<char> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => *self.encoding.insert(Encoding::of(self.peek(2)?)),
        };
        let (character, length) = match encoding {
            Encoding::Utf8 => {
                let length = self.peek(1)?.first()?.leading_ones().clamp(1, 4);
                let text = str::from_utf8(self.peek(length as usize)?).ok();
                let character = text.and_then(|text| text.chars().next());
                (character, character.map_or(1, char::len_utf8))
            }
            Encoding::Utf16(unit) => {
                let is_pair = (0xD800..0xDC00).contains(&unit(*self.peek(2)?.first_chunk()?));
                let (units, _) = self.peek(if is_pair { 4 } else { 2 })?.as_chunks();
                let character = char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).next();
                let character = character.and_then(Result::ok);
                (character, 2 * character.map_or(1, char::len_utf16))
            }
        };
        self.at += length;
        Some(character.unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// The next `count` bytes, or fewer at the end. `None` if they are still to come.
    fn peek(&self, count: usize) -> Option<&[u8]> {
        let rest = &self.bytes[self.at..];
        rest.get(..count).or(self.has_ended.then_some(rest))
    }
}

impl Encoding {
    /// From the first two bytes.
    fn of(start: &[u8]) -> Encoding {
        match start {
            [0xFF, 0xFE] | [_, 0] => Encoding::Utf16(u16::from_le_bytes),
            [0xFE, 0xFF] | [0, _] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Utf8,
        }
    }
}
