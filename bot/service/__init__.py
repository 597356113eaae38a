"""One process: starting, the nightly schedule, health and stopping."""
