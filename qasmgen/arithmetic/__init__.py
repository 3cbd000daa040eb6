"""What is computed: numbers, types, polynomials and operations. No gates."""
