OPENQASM 2.0;
include "qelib1.inc";
// b = a + b
//   a  u3        kept
//   b  u3 -> u4  result
// qasmgen: {"format": 1, "result": "b", "error_bound": 0, "registers": [{"name": "a", "in": "u3", "out": "u3"}, {"name": "b", "in": "u3", "out": "u4"}], "request": {"operation": "add", "bits": 3, "basis": "cp", "optimize": "none"}}
qreg a[3];
qreg b[4];
// QFT on b[0]..b[3]
h b[3];
cu1(pi/2) b[2], b[3];
cu1(pi/4) b[1], b[3];
cu1(pi/8) b[0], b[3];
h b[2];
cu1(pi/2) b[1], b[2];
cu1(pi/4) b[0], b[2];
h b[1];
cu1(pi/2) b[0], b[1];
h b[0];
// phases on b[0]..b[3]
cu1(pi) a[0], b[0];
cu1(pi/2) a[0], b[1];
cu1(pi/4) a[0], b[2];
cu1(pi/8) a[0], b[3];
cu1(pi) a[1], b[1];
cu1(pi/2) a[1], b[2];
cu1(pi/4) a[1], b[3];
cu1(pi) a[2], b[2];
cu1(pi/2) a[2], b[3];
// inverse QFT on b[0]..b[3]
h b[0];
cu1(-pi/2) b[0], b[1];
h b[1];
cu1(-pi/4) b[0], b[2];
cu1(-pi/2) b[1], b[2];
h b[2];
cu1(-pi/8) b[0], b[3];
cu1(-pi/4) b[1], b[3];
cu1(-pi/2) b[2], b[3];
h b[3];
