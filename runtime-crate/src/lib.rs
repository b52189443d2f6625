//! Support for compiled ZuzuScript programs.
