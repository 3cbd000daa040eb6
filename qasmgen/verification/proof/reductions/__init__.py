"""The Fourier method's remainders, comparisons and scalings, each proved from the sums that make it."""
