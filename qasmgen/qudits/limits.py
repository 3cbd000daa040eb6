"""The stated limits of qudit circuits."""

MAX_DIMENSION = 1024
MAX_PAPER_GATES = 200_000  # Fourier and phase gates, before a format spells them out
MAX_FILE_GATES = 1_000_000  # of DITQASM
MAX_FILE_MEGABYTES = 200  # of JSON
MAX_AMPLITUDES = 1 << 22  # in the joint state of entangled qudits, or of the qudits of one gate
