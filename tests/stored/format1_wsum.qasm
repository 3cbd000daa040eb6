OPENQASM 3.0;
include "stdgates.inc";
// inverse of: out = 0.25 * a0 - 3 * a1
//   a0   u2    kept
//   a1   u2    kept
//   out  s7f2  holds the result, ends at 0
// qasmgen: {"format": 1, "result": "out", "error_bound": 0, "registers": [{"name": "a0", "in": "u2", "out": "u2"}, {"name": "a1", "in": "u2", "out": "u2"}, {"name": "out", "in": "s7f2", "out": null}], "request": {"operation": "wsum", "weights": ["0.25", -3], "bits": 2, "inverse": true, "qasm": 3, "basis": "cp"}}
qubit[2] a0;
qubit[2] a1;
qubit[7] out;
// QFT on out[5]..out[6]
h out[6];
cp(pi/2) out[5], out[6];
h out[5];
// phases on out[5]..out[6]
cp(pi) a1[1], out[5];
cp(pi/2) a1[1], out[6];
// inverse QFT on out[5]..out[6]
p(pi) out[5];
h out[5];
cp(-pi/2) out[5], out[6];
p(pi/2) out[6];
h out[6];
// QFT on out[4]..out[5]
h out[5];
cp(pi/2) out[4], out[5];
h out[4];
// phases on out[4]..out[5]
cp(pi) a1[0], out[4];
cp(pi/2) a1[0], out[5];
// inverse QFT on out[4]..out[5]
h out[4];
p(pi) out[5];
h out[5];
// flips on out[3]
cx a1[1], out[3];
// flips on out[2]
cx a1[0], out[2];
// flips on out[1]
cx a0[1], out[1];
// flips on out[0]
cx a0[0], out[0];
