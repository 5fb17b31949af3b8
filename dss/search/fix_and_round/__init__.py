"""From some integer decisions to a whole plan: fix them, let simplex set the quantities, and round the rest."""
