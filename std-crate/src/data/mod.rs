//! Data formats and digests.
