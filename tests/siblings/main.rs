//! The sibling languages: Praia, langur, Zaid and Code of Copper.

mod limits;
mod scripts;
#[path = "../command/support.rs"]
#[allow(dead_code)]
mod support;
