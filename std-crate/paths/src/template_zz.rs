//! `std/template/zz`: templates whose tags are ZZPath expressions.

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

use crate::{path_zz, template_z};

exports! {
    ZZTemplate = lazy(class),
}

fn class() -> Value {
    ClassBuilder::new("ZZTemplate")
        .child_of(&template_z::exports::ZTemplate.class())
        .method("_compile_path", |_, args| template_z::new_path(&path_zz::exports::ZZPath, args))
        .build()
}
