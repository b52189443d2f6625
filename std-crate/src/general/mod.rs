//! Text, numbers, time and other modules that need nothing from outside the process.
