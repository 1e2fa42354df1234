//! Text resources: strings that each end with a zero byte.

/// The strings of a text resource, without their zeros. The last may lack its zero.
pub fn read(resource: &[u8]) -> impl Iterator<Item = &[u8]> {
    resource
        .split_inclusive(|&byte| byte == 0)
        .map(|string| string.strip_suffix(&[0]).unwrap_or(string))
}

/// A text resource of these strings.
pub fn write<S: AsRef<[u8]>>(strings: impl IntoIterator<Item = S>) -> Vec<u8> {
    let mut resource = Vec::new();
    for string in strings {
        resource.extend_from_slice(string.as_ref());
        resource.push(0);
    }
    resource
}
