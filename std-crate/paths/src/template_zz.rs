//! `std/template/zz`: templates whose tags are ZZPath expressions.

use zuzu_std_core::prelude::*;

use crate::path_zz::ZZPath;
use crate::template_z::{ZTemplate, new_path};

module! {
    /// Templates whose tags are ZZPath expressions.
    classes: ZZTemplate;
}

/// A ZTemplate whose tags are ZZPath expressions.
#[library::class(extends = ZTemplate)]
impl ZZTemplate {
    /// The path for the text of a tag.
    pub fn _compile_path(&self, source: &Value) -> Result<ZZPath> {
        new_path(ZZPath::CLASS, source)
    }
}
