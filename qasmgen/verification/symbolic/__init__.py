"""Gates run on symbols, for proofs and trials alike."""
