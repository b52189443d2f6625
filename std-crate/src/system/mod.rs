//! Files, processes, databases and the network.
