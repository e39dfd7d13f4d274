"""What the tests share: oracles, generators and the corpus."""
