"""The structures that shared tries are measured against: a clause list and a plain trie."""
