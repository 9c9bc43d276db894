"""The obligations in other checkers' languages: SMT-LIB, and Coq with the build of its proof."""
