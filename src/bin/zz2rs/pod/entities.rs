//! The characters that `E<…>` names.

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
    divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

const OTHERS: [(&str, char); 24] = [
    ("amp", '&'),
    ("apos", '\''),
    ("bull", '•'),
    ("euro", '€'),
    ("ge", '≥'),
    ("gt", '>'),
    ("hellip", '…'),
    ("larr", '←'),
    ("lchevron", '«'),
    ("ldquo", '“'),
    ("le", '≤'),
    ("lsquo", '‘'),
    ("lt", '<'),
    ("mdash", '—'),
    ("ndash", '–'),
    ("ne", '≠'),
    ("quot", '"'),
    ("rarr", '→'),
    ("rchevron", '»'),
    ("rdquo", '”'),
    ("rsquo", '’'),
    ("sol", '/'),
    ("trade", '™'),
    ("verbar", '|'),
];

pub fn character(name: &str) -> Option<char> {
    let mut named = LATIN_1.split(' ').zip('\u{A0}'..).chain(OTHERS);
    named.find(|&(known, _)| known == name).map(|(_, found)| found).or_else(|| numbered(name))
}

/// A code point in hexadecimal, octal or decimal.
fn numbered(number: &str) -> Option<char> {
    let (digits, radix) = match number.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (number, if number.starts_with('0') { 8 } else { 10 }),
    };
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
