//! Reads and writes the resources of Sierra SCI 1.1 games.
