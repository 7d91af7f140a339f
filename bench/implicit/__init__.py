"""Times factoring of input that is given unexpanded."""
