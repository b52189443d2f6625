//! The scripts under test. This is a library, so their comments go through rustdoc too.

#![deny(missing_docs)]

zuzu_runtime::include_zuzu!(arithmetic);
zuzu_runtime::include_zuzu!(awkward);
zuzu_runtime::include_zuzu!(guest);
zuzu_runtime::include_zuzu!(ledger);
zuzu_runtime::include_zuzu!(orders);
zuzu_runtime::include_zuzu!(parts_counter);
zuzu_runtime::include_zuzu!(rules);
zuzu_runtime::include_zuzu!(service);
zuzu_runtime::include_zuzu!(shapes);
zuzu_runtime::include_zuzu!(
    /// A whole script, with a `__main__`.
    tour
);
