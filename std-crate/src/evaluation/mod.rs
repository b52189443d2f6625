//! Running code that is only known at run time.
