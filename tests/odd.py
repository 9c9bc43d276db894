"""Names that must stay text in every format, and a trace with them and with every kind of step."""

import itertools

import oracle

NAMES = [
    "<script>document.title='ran'</script>",
    r"\input{nothing} $x^_% & #~",
    "=1+1",
    "\x1b[31mred\u202e",
    "Zürich 東京 \udc80",
    "a|b*c*" + "long" * 200,
]
ARRIVALS = [*itertools.pairwise(NAMES), *oracle.path(85), *oracle.words("ab " * 9 + "a"), ()]
