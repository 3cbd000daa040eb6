OPENQASM 3.0;
include "stdgates.inc";
// out = max(a, b) // 2
//   a     u2  kept
//   b     u2  kept
//   out   u1  result, starts at 0
//   work  u4  starts and ends at 0
// qasmgen: {"format": 1, "result": "out", "error_bound": 0, "registers": [{"name": "a", "in": "u2", "out": "u2"}, {"name": "b", "in": "u2", "out": "u2"}, {"name": "out", "in": null, "out": "u1"}, {"name": "work", "in": null, "out": "u4"}], "request": {"operation": "expr", "text": "max(a, b) // 2", "var": ["a:u2", "b:u2"], "qasm": 3, "basis": "ccx", "uncompute": "measure"}, "method": "ripple"}
qubit[2] a;
qubit[2] b;
qubit[1] out;
qubit[4] work;
bit[1] m;
// step: 0 compute
// step: 1 do compare {"target": "work[0]", "difference": [[1, "a[0:1]"], [-1, "b[0:1]"]], "relation": "lt", "method": "ripple"}
x a[0];
ccx a[0], b[0], work[3];
x a[1];
cx a[1], b[1];
cx a[1], work[3];
ccx work[3], b[1], work[0];
cx a[1], work[0];
cx a[1], work[3];
cx a[1], b[1];
h work[3];
m[0] = measure work[3];
if (m == 1) cz a[0], b[0];
reset work[3];
x a[0];
x a[1];
// step: 1 do holds {"word": "work[0]", "node": "_0"}
// step: 1 compute
// step: 2 do flips {}
cx b[0], a[0];
cx b[1], a[1];
// step: 1 use
// step: 2 do ands {"target": "work[1:2]", "left": "work[0]*2", "right": "a[0:1]"}
ccx work[0], a[0], work[1];
ccx work[0], a[1], work[2];
// step: 1 uncompute
// step: 2 undo flips {}
cx b[1], a[1];
cx b[0], a[0];
// step: 1 do flips {}
cx a[0], work[1];
cx a[1], work[2];
// step: 1 do holds {"word": "work[1:2]", "node": "_1"}
// step: 1 do holds {"word": "work[2]", "node": "_2"}
// step: 0 use
// step: 1 do flips {}
cx work[2], out[0];
// step: 0 uncompute
// step: 1 undo holds {"word": "work[2]", "node": "_2"}
// step: 1 undo holds {"word": "work[1:2]", "node": "_1"}
// step: 1 undo flips {}
cx a[1], work[2];
cx a[0], work[1];
// step: 1 compute
// step: 2 do flips {}
cx b[0], a[0];
cx b[1], a[1];
// step: 1 use
// step: 2 undo ands {"target": "work[1:2]", "left": "work[0]*2", "right": "a[0:1]"}
h work[2];
m[0] = measure work[2];
if (m == 1) cz work[0], a[1];
reset work[2];
h work[1];
m[0] = measure work[1];
if (m == 1) cz work[0], a[0];
reset work[1];
// step: 1 uncompute
// step: 2 undo flips {}
cx b[1], a[1];
cx b[0], a[0];
// step: 1 undo holds {"word": "work[0]", "node": "_0"}
// step: 1 undo compare {"target": "work[0]", "difference": [[1, "a[0:1]"], [-1, "b[0:1]"]], "relation": "lt", "method": "ripple"}
x a[1];
x a[0];
ccx a[0], b[0], work[3];
cx a[1], b[1];
cx a[1], work[3];
cx a[1], work[0];
h work[0];
m[0] = measure work[0];
if (m == 1) cz work[3], b[1];
reset work[0];
cx a[1], work[3];
cx a[1], b[1];
x a[1];
h work[3];
m[0] = measure work[3];
if (m == 1) cz a[0], b[0];
reset work[3];
x a[0];
