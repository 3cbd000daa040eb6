DITQASM 2.0;
// b = a + b
// qasmgen: {"format": 1, "result": "b", "error_bound": 0, "registers": [{"name": "a", "in": "u1d3", "out": "u1d3"}, {"name": "b", "in": "u1d3", "out": "u2d3"}], "request": {"operation": "add", "dimension": 3, "digits": 1}}
qreg a [1][3];
qreg b [2][3,3];
h b[1];

ls (-2*pi/9) b[0], b[1];
h b[1];
h b[1];
x b[1];
x b[1];
ls (2*pi/9) b[0], b[1];
x b[1];
h b[1];
h b[1];

h b[0];
h b[0];
csum a[0], b[0];
ls (2*pi/9) a[0], b[0];
x b[0];
x b[0];
ls (-2*pi/9) a[0], b[0];
x b[0];
h b[0];
h b[0];
csum a[0], b[0];


ls (-2*pi/9) a[0], b[1];
h b[1];
h b[1];
x b[1];
x b[1];
ls (2*pi/9) a[0], b[1];
x b[1];
h b[1];
h b[1];

csum a[0], b[0];

ls (2*pi/9) b[0], b[1];
h b[1];
h b[1];
x b[1];
x b[1];
ls (-2*pi/9) b[0], b[1];
x b[1];
h b[1];
h b[1];

h b[1];
h b[1];
csum a[0], b[1];
x b[1];
ls (-2*pi/9) a[0], b[1];
x b[1];
ls (-4*pi/9) a[0], b[1];
x b[1];
h b[1];
h b[1];
csum a[0], b[1];


h a[0];
h a[0];
csum b[0], a[0];
x a[0];
ls (-2*pi/9) b[0], a[0];
x a[0];
ls (-4*pi/9) b[0], a[0];
x a[0];
h a[0];
h a[0];
csum b[0], a[0];

h b[0];
h b[0];
csum a[0], b[0];
x b[0];
ls (2*pi/9) a[0], b[0];
x b[0];
ls (4*pi/9) a[0], b[0];
x b[0];
h b[0];
h b[0];
csum a[0], b[0];

h b[1];
h b[1];
h b[1];
