"""The searches of a worker. Each is built once, and then takes one path after another."""
