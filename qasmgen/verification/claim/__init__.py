"""What a file must do, on which qubits, and the gates that must do it."""
