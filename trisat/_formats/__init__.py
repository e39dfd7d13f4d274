"""Files, read and written: DIMACS with its dialects and weights, OPB and NNF."""
