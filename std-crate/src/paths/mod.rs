//! Path languages, and the templates built on them.
