"""The clause sets other than the shared trie: a clause list, a plain trie and a lazy trie."""
