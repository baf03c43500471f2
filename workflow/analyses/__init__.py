"""What a person sees of each analysis, in a folder each. `registry` lists them."""
