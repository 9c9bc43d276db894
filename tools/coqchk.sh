#!/bin/sh
# `make coqchk`: build the Coq proof, and have Coq's stand-alone checker go over it and over the
# library under it. Given a folder in which the proof is built, it starts from there.
# Python only writes the level table as a Coq file, which is data that Coq then checks.
set -eu
if ! command -v coqc >/dev/null; then # Rocq may have only its one command
    coqc() { rocq compile "$@"; }
    coqchk() { rocq check "$@"; }
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if [ $# -gt 0 ]; then
    cp "$1"/*.v "$1"/*.vo "$scratch"
    cd "$scratch"
else
    cd "$(dirname "$0")/.."
    cp proofs/coq/*.v proofs/coq/_CoqProject "$scratch"
    if grep -q '^ShippedTable' "$scratch/_CoqProject"; then
        .venv/bin/python -m certify.export.coq_table proofs/degree-3-table.json \
            >"$scratch/ShippedTable.v"
    fi
    cd "$scratch"
    for file in $(tr -d '\r' <_CoqProject | grep -E '^[A-Za-z0-9_]+\.v$'); do
        coqc -q -Q . Certify "$file"
    done
fi

# Hold the theorem of each statement to that statement in Spec.v.
statement='(theorem|lemma|claim|definition)_[0-9]+|(fractional|integral)_degree_d|separation'
statement="$statement|degree_3_(algorithm|bound)|vertex_weights"
{
    echo 'From Certify Require Spec Main.'
    sed -En "s/^Definition ($statement) .*/\1/p" Spec.v |
        sed 's/.*/Definition & : Spec.& := Main.&_holds./'
} >Held.v
coqc -q -Q . Certify Held.v

# The summary names all that was not checked, in any file that was loaded. The library's axioms are
# among that, used or not. Nothing of the proof's own may be.
coqchk -silent -o -Q . Certify Certify.Held >summary 2>&1 || { cat summary >&2; exit 1; }
if grep 'Certify\.' summary >&2; then
    echo "The proof admits or assumes the above." >&2
    exit 1
fi
echo "coqchk accepts all $(grep -c _holds Held.v) statements, and the proof adds no axiom of its own."
