// total = a * b + a, for a = 3 and b = 2
qreg a[2];
qreg b[2];
qreg total[4];
creg result[4];
x a;
x b[1];
mul2 a[0], a[1], b[0], b[1], total[0], total[1], total[2], total[3];
add4 a[0], a[1], total[0], total[1], total[2], total[3];
measure total -> result;
