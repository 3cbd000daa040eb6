"""How a measured erasure stands among gates (Gidney, arXiv:1709.06648).

`h w; measure w -> m; if (m == 1) cz u, v; reset w;` takes |w⟩ to |0⟩, and outcome 1 leaves the sign
(−1)^(w ⊕ uv). That is just what `ccx u, v, w` does if w is then measured in the same way, with no correction.
So both outcomes are right exactly if that Toffoli leaves w at 0. Any other `z` or `cz` becomes a flip too.
"""

from qasmgen.reader.program import Matrix

# Neither is unitary, and neither ever has controls.
ERASED: Matrix = (1, 0, 0, 0)  # the wire must be 0 here on every input; it is its own inverse
DROPPED: Matrix = (
    1,
    1,
    0,
    0,
)  # one outcome alone: the wire becomes 0, whatever it held; proofs never meet it

ERASURES = (ERASED, DROPPED)
