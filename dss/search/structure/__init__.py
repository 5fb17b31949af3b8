"""The structure of a model as the search sees it: its balances, supply network and sequences, and its parts."""
