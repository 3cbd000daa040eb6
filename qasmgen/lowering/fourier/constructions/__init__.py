"""Each kind of block as sums on the Fourier transform."""
