OPENQASM 2.0;
include "qelib1.inc";
// b = a + b (mod 3)
//   a     u2  kept, must be in 0..2
//   b     u2  result, must be in 0..2
//   work  u1  starts and ends at 0
// qasmgen: {"format": 1, "result": "b", "error_bound": 0, "registers": [{"name": "a", "in": "u2", "out": "u2", "below": "3"}, {"name": "b", "in": "u2", "out": "u2", "below": "3"}, {"name": "work", "in": null, "out": "u1"}], "request": {"operation": "add", "modulus": 3}}
qreg a[2];
qreg b[2];
qreg work[1];
// step: 0 do modular-addition {"target": "b[0:1]", "value": [[1, "a[0:1] <0x3"]], "modulus": 3, "old": "u2", "method": "fourier"}
// step: 1 do update {"target": "b[0:1],work[0]"}
// QFT on b[0]..work[0]
u1(-pi/4) b[1];
cx b[0], b[1];
h work[0];
u1(-pi/4) work[0];
cx b[1], work[0];
u1(-pi/8) work[0];
cx b[0], work[0];
u1(pi/2) b[1];
h b[1];
u1(pi/4) b[1];
cx b[0], b[1];
u1(3*pi/8) b[0];
h b[0];
// phases on b[0]..work[0]
u1(3*pi/8) work[0];
cx a[0], work[0];
u1(-pi/4) b[1];
cx a[0], b[1];
u1(-pi/8) work[0];
cx a[0], work[0];
u1(-pi/4) b[1];
cx a[0], b[1];
cx a[1], work[0];
cx a[0], b[0];
cx a[1], b[1];
u1(-pi/4) work[0];
cx a[1], work[0];
u1(-pi/2) b[0];
cx a[0], b[0];
u1(-pi/2) b[1];
cx a[1], b[1];
// inverse QFT on b[0]..work[0]
u1(-pi/2) b[0];
h b[0];
u1(-pi/2) b[1];
cx b[0], b[1];
u1(-pi/4) b[1];
h b[1];
u1(-pi/4) work[0];
cx b[0], work[0];
u1(pi/8) work[0];
cx b[1], work[0];
u1(-pi/4) work[0];
h work[0];
u1(-pi/2) b[1];
cx b[0], b[1];
u1(-pi/2) work[0];
cx b[1], work[0];
u1(7*pi/8) a[0];
u1(3*pi/4) a[1];
u1(-3*pi/8) b[0];
u1(pi/4) b[1];
u1(pi/2) work[0];
// step: 1 do update {"target": "b[0:1]"}
// QFT on b[0]..b[1]
u1(-pi/2) b[1];
cx b[0], b[1];
u1(pi/2) b[1];
h b[1];
u1(pi/4) b[1];
cx b[0], b[1];
u1(pi/4) b[0];
h b[0];
// phases on b[0]..b[1]
u1(-pi/4) b[1];
cx a[0], b[1];
cx a[0], b[0];
u1(pi/4) b[1];
cx a[0], b[1];
u1(pi/2) b[0];
cx a[0], b[0];
cx work[0], b[1];
cx work[0], b[0];
u1(pi/4) b[1];
cx work[0], b[1];
u1(pi/2) b[0];
cx work[0], b[0];
// inverse QFT on b[0]..b[1]
u1(pi) b[0];
h b[0];
u1(-pi/4) b[1];
cx b[0], b[1];
u1(-pi/4) b[1];
h b[1];
u1(-pi/2) b[1];
cx b[0], b[1];
// flips on b[1]
u1(pi/2) b[1];
cx a[1], b[1];
u1(-3*pi/4) a[0];
u1(-pi/4) b[0];
u1(-3*pi/4) work[0];
// step: 1 do update {"target": "b[0:1],work[0]"}
// QFT on b[0]..work[0]
u1(-pi/2) work[0];
cx b[1], work[0];
u1(-pi/4) b[1];
cx b[0], b[1];
u1(pi/2) work[0];
h work[0];
u1(pi/4) work[0];
cx b[1], work[0];
u1(-pi/8) work[0];
cx b[0], work[0];
u1(pi/2) b[1];
h b[1];
u1(pi/4) b[1];
cx b[0], b[1];
u1(3*pi/8) b[0];
h b[0];
// phases on b[0]..work[0]
u1(-pi/8) work[0];
cx a[0], work[0];
u1(-pi/4) b[1];
cx a[0], b[1];
u1(-pi/8) work[0];
cx a[0], work[0];
u1(-pi/4) b[1];
cx a[0], b[1];
cx a[1], work[0];
cx a[0], b[0];
cx a[1], b[1];
u1(-pi/4) work[0];
cx a[1], work[0];
u1(-pi/2) b[0];
cx a[0], b[0];
u1(-pi/2) b[1];
cx a[1], b[1];
// inverse QFT on b[0]..work[0]
u1(pi/2) b[0];
h b[0];
u1(pi) b[1];
cx b[0], b[1];
u1(-pi/4) b[1];
h b[1];
u1(-pi/2) work[0];
cx b[0], work[0];
u1(pi/8) work[0];
cx b[1], work[0];
u1(-pi/4) work[0];
h work[0];
u1(-pi/2) b[1];
cx b[0], b[1];
u1(-pi/2) work[0];
cx b[1], work[0];
u1(7*pi/8) a[0];
u1(3*pi/4) a[1];
u1(-3*pi/8) b[0];
u1(pi/4) b[1];
u1(pi/2) work[0];
