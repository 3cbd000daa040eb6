# Copy this into your project. `make -j` generates and verifies each circuit in CIRCUITS, and
# `make circuits/mul_12.verified` any other that a rule below fits.

QASMGEN ?= qasmgen
OPTIONS ?= --qasm 2
CIRCUITS ?= add_8 add_16 mul_4 mul_8 addmod_13
DIR ?= circuits

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:  # keeps a circuit that was made only on the way to its verdict

all: $(CIRCUITS:%=$(DIR)/%.qasm) $(CIRCUITS:%=$(DIR)/%.verified)

$(DIR)/add_%.qasm: $(MAKEFILE_LIST)
	$(QASMGEN) add --bits $* $(OPTIONS) -o $@

$(DIR)/addmod_%.qasm: $(MAKEFILE_LIST)
	$(QASMGEN) add --modulus $* $(OPTIONS) -o $@

$(DIR)/mul_%.qasm: $(MAKEFILE_LIST)
	$(QASMGEN) mul --bits $* $(OPTIONS) -o $@

# wsum_taps takes its weights from taps.csv, and is made again when that changes.
$(DIR)/wsum_%.qasm: %.csv $(MAKEFILE_LIST)
	$(QASMGEN) wsum --weights-file $< --bits 4 $(OPTIONS) -o $@

# Holds the verdict. A wrong circuit stops make, and leaves no such file.
%.verified: %.qasm
	$(QASMGEN) verify $< > $@ || { cat $@; exit 1; }

clean:
	rm -f $(DIR)/*.verified $(CIRCUITS:%=$(DIR)/%.qasm)
