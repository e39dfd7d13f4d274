"""The shared trie: its node store, its operations, and the values that users hold."""
