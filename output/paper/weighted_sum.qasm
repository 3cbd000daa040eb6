OPENQASM 2.0;
include "qelib1.inc";
// out = 3 * a0 + 0.5 * a1 + 1.25 * a2
//   a0   u2    kept
//   a1   u2    kept
//   a2   u2    kept
//   out  u6f2  result, starts at 0
// qasmgen: {"format": 1, "result": "out", "error_bound": 0, "registers": [{"name": "a0", "in": "u2", "out": "u2"}, {"name": "a1", "in": "u2", "out": "u2"}, {"name": "a2", "in": "u2", "out": "u2"}, {"name": "out", "in": null, "out": "u6f2"}], "request": {"operation": "wsum", "weights": [3, "0.5", "1.25"], "bits": 2, "basis": "cp", "optimize": "none"}}
qreg a0[2];
qreg a1[2];
qreg a2[2];
qreg out[6];
// QFT on out[0]..out[5]
h out[5];
cu1(pi/2) out[4], out[5];
cu1(pi/4) out[3], out[5];
cu1(pi/8) out[2], out[5];
cu1(pi/16) out[1], out[5];
cu1(pi/32) out[0], out[5];
h out[4];
cu1(pi/2) out[3], out[4];
cu1(pi/4) out[2], out[4];
cu1(pi/8) out[1], out[4];
cu1(pi/16) out[0], out[4];
h out[3];
cu1(pi/2) out[2], out[3];
cu1(pi/4) out[1], out[3];
cu1(pi/8) out[0], out[3];
h out[2];
cu1(pi/2) out[1], out[2];
cu1(pi/4) out[0], out[2];
h out[1];
cu1(pi/2) out[0], out[1];
h out[0];
// phases on out[0]..out[5]
cu1(pi) a0[0], out[2];
cu1(-pi/2) a0[0], out[3];
cu1(3*pi/4) a0[0], out[4];
cu1(3*pi/8) a0[0], out[5];
cu1(pi) a0[1], out[3];
cu1(-pi/2) a0[1], out[4];
cu1(3*pi/4) a0[1], out[5];
cu1(pi) a1[0], out[1];
cu1(pi/2) a1[0], out[2];
cu1(pi/4) a1[0], out[3];
cu1(pi/8) a1[0], out[4];
cu1(pi/16) a1[0], out[5];
cu1(pi) a1[1], out[2];
cu1(pi/2) a1[1], out[3];
cu1(pi/4) a1[1], out[4];
cu1(pi/8) a1[1], out[5];
cu1(pi) a2[0], out[0];
cu1(pi/2) a2[0], out[1];
cu1(-3*pi/4) a2[0], out[2];
cu1(5*pi/8) a2[0], out[3];
cu1(5*pi/16) a2[0], out[4];
cu1(5*pi/32) a2[0], out[5];
cu1(pi) a2[1], out[1];
cu1(pi/2) a2[1], out[2];
cu1(-3*pi/4) a2[1], out[3];
cu1(5*pi/8) a2[1], out[4];
cu1(5*pi/16) a2[1], out[5];
// inverse QFT on out[0]..out[5]
h out[0];
cu1(-pi/2) out[0], out[1];
h out[1];
cu1(-pi/4) out[0], out[2];
cu1(-pi/2) out[1], out[2];
h out[2];
cu1(-pi/8) out[0], out[3];
cu1(-pi/4) out[1], out[3];
cu1(-pi/2) out[2], out[3];
h out[3];
cu1(-pi/16) out[0], out[4];
cu1(-pi/8) out[1], out[4];
cu1(-pi/4) out[2], out[4];
cu1(-pi/2) out[3], out[4];
h out[4];
cu1(-pi/32) out[0], out[5];
cu1(-pi/16) out[1], out[5];
cu1(-pi/8) out[2], out[5];
cu1(-pi/4) out[3], out[5];
cu1(-pi/2) out[4], out[5];
h out[5];
