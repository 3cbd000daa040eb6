OPENQASM 2.0;
include "qelib1.inc";
// a = QFT(a)
//   a  u4  result
// qasmgen: {"format": 1, "result": "a", "error_bound": 0, "registers": [{"name": "a", "in": "u4", "out": "u4"}], "request": {"operation": "qft", "bits": 4, "basis": "cp", "optimize": "none"}}
qreg a[4];
// QFT on a[0]..a[3]
h a[3];
cu1(pi/2) a[2], a[3];
cu1(pi/4) a[1], a[3];
cu1(pi/8) a[0], a[3];
h a[2];
cu1(pi/2) a[1], a[2];
cu1(pi/4) a[0], a[2];
h a[1];
cu1(pi/2) a[0], a[1];
h a[0];
// flips on a[0]..a[1]
cx a[3], a[0];
cx a[2], a[1];
// flips on a[3]..a[2]
cx a[0], a[3];
cx a[1], a[2];
// flips on a[0]..a[1]
cx a[3], a[0];
cx a[2], a[1];
