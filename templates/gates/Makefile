# Builds program.qasm from two generated gates and the hand-written main.qasm.
# The gates are pasted in, since few toolchains follow an include.

QASMGEN ?= qasmgen

.DELETE_ON_ERROR:

program.qasm: mul2.inc add4.inc main.qasm
	printf 'OPENQASM 2.0;\ninclude "qelib1.inc";\n' | cat - $^ > $@

mul2.inc: Makefile
	$(QASMGEN) mul --bits 2 --gate mul2 -o $@
	$(QASMGEN) verify $@

add4.inc: Makefile
	$(QASMGEN) add --bits 2,4 --out-bits 4 --gate add4 -o $@
	$(QASMGEN) verify $@
