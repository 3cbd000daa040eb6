// out = a * b
//   a     u2  kept
//   b     u2  kept
//   out   u4  result, starts at 0
//   work  u3  starts and ends at 0
// Gates join only neighbours on this line, and each qubit ends where it starts:
//   b[0] out[0] work[0] a[0] a[1] work[2] out[1] b[1] work[1] out[2] out[3]
// qasmgen: {"format": 1, "result": "out", "error_bound": 0, "registers": [{"name": "a", "in": "u2", "out": "u2"}, {"name": "b", "in": "u2", "out": "u2"}, {"name": "out", "in": null, "out": "u4"}, {"name": "work", "in": null, "out": "u3"}], "request": {"operation": "mul", "bits": 2, "method": "ripple", "layout": "line", "gate": "product"}, "method": "ripple", "line": ["b[0]", "out[0]", "work[0]", "a[0]", "a[1]", "work[2]", "out[1]", "b[1]", "work[1]", "out[2]", "out[3]"]}
// The arguments are these registers' qubits, in this order, each from its lowest bit.
gate product a_0, a_1, b_0, b_1, out_0, out_1, out_2, out_3, work_0, work_1, work_2 {
// step: 0 do addition {"target": "out[0:3]", "value": [[1, "a[0:1]", "b[0:1]"]], "method": "ripple"}
// step: 1 do addition {"target": "out[0:1]", "value": [[1, "b[0:1]"]], "control": "a[0]"}
// step: 2 do ands {"target": "out[0:1]", "left": "a[0]*2", "right": "b[0:1]"}
h out_0;
u1(pi/4) out_0;
cx b_0, out_0;
u1(-pi/4) out_0;
cx a_0, work_0;
cx work_0, out_0;
cx a_0, work_0;
cx work_0, out_0;
u1(pi/4) out_0;
cx a_1, a_0;
cx a_0, a_1;
cx a_1, a_0;
cx out_0, b_0;
cx b_0, out_0;
u1(-pi/4) b_0;
h b_0;
u1(-pi/2) b_0;
h out_1;
u1(pi/4) out_1;
cx b_1, out_1;
u1(-pi/4) out_1;
cx a_1, work_2;
cx work_2, out_1;
cx a_1, work_2;
cx work_2, out_1;
u1(pi/4) out_1;
cx b_1, out_1;
u1(-pi/4) out_1;
h out_1;
u1(-pi/2) out_1;
// step: 0 routed 1bsf1b
// step: 1 do addition {"target": "out[1:3]", "value": [[1, "b[0:1]"]], "old": "u1", "control": "a[1]"}
// step: 2 compute
// step: 3 do ands {"target": "work[0:1]", "left": "a[1]*2", "right": "b[0:1]"}
h work_0;
u1(pi/4) work_0;
cx out_0, work_0;
u1(-pi/4) work_0;
cx a_0, work_0;
u1(pi/4) work_0;
cx a_0, a_1;
cx a_1, a_0;
cx a_0, a_1;
cx a_1, work_2;
cx work_2, a_1;
cx a_1, work_2;
cx work_2, out_1;
cx out_1, work_2;
cx work_2, out_1;
cx out_0, work_0;
u1(-pi/4) work_0;
h work_0;
u1(-pi/2) work_0;
h work_1;
u1(pi/4) work_1;
cx work_0, a_0;
cx a_0, work_0;
cx work_0, a_0;
cx work_1, b_1;
cx b_1, work_1;
u1(-pi/4) b_1;
cx out_1, b_1;
u1(pi/4) b_1;
cx work_1, b_1;
u1(-pi/4) b_1;
h b_1;
u1(-pi/2) b_1;
// step: 0 routed 2sss1sf
// step: 2 use
// step: 3 do addition {"target": "out[1:3]", "value": [[1, "work[0:1]"]], "old": "u1"}
h a_1;
u1(pi/4) a_1;
cx work_1, out_2;
cx out_2, work_1;
cx work_1, out_2;
cx work_2, a_1;
u1(-pi/4) a_1;
cx a_0, a_1;
u1(pi/4) a_1;
cx a_1, work_2;
cx work_2, a_1;
u1(-pi/4) work_2;
h work_2;
u1(-pi/2) work_2;
cx work_2, out_1;
cx out_1, work_2;
cx work_2, out_1;
cx b_1, work_1;
cx b_1, out_1;
h b_1;
u1(pi/4) b_1;
cx work_1, b_1;
u1(-pi/4) b_1;
cx out_1, b_1;
u1(pi/4) b_1;
cx b_1, work_1;
cx work_1, b_1;
u1(-pi/4) work_1;
h work_1;
cx work_1, out_2;
cx out_2, out_3;
cx work_1, out_2;
cx out_2, out_3;
h work_1;
cx work_1, b_1;
u1(-pi/4) b_1;
cx out_1, b_1;
u1(pi/4) b_1;
cx b_1, work_1;
cx work_1, b_1;
u1(pi/4) b_1;
cx out_1, b_1;
u1(-pi/4) b_1;
h b_1;
cx b_1, work_1;
cx work_1, out_2;
cx out_2, work_1;
cx work_1, out_2;
cx b_1, out_1;
u1(pi/2) out_1;
h out_1;
u1(pi/4) out_1;
cx out_1, work_2;
cx work_2, out_1;
cx out_1, work_2;
cx work_2, a_1;
cx a_1, work_2;
u1(-pi/4) a_1;
cx a_0, a_1;
u1(pi/4) a_1;
cx work_2, a_1;
u1(-pi/4) a_1;
h a_1;
cx a_0, a_1;
cx a_1, work_2;
cx a_0, a_1;
cx a_1, work_2;
// step: 0 routed s2fs4fb(8,7)6s1sf2b
// step: 2 uncompute
// step: 3 undo ands {"target": "work[0:1]", "left": "a[1]*2", "right": "b[0:1]"}
u1(pi/2) b_1;
h b_1;
u1(pi/4) b_1;
cx work_1, b_1;
u1(-pi/4) b_1;
cx out_1, b_1;
u1(pi/4) b_1;
cx out_1, work_2;
cx work_2, out_1;
cx out_1, work_2;
cx work_2, a_1;
cx a_1, work_2;
cx work_2, a_1;
cx b_1, work_1;
cx work_1, b_1;
u1(-pi/4) work_1;
h work_1;
u1(pi/2) a_0;
h a_0;
u1(pi/4) a_0;
cx out_0, work_0;
cx work_0, a_0;
cx out_0, work_0;
cx work_0, a_0;
u1(-pi/4) a_0;
cx a_1, a_0;
u1(pi/4) a_0;
cx a_0, work_0;
cx work_0, a_0;
cx a_0, work_0;
cx out_0, work_0;
u1(-pi/4) work_0;
h work_0;
cx out_0, b_0;
cx b_0, out_0;
cx out_0, b_0;
// step: 0 routed 2ssfb1s1s
}
