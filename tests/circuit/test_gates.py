from qasmgen.circuit.gates import inverted, phase


def test_a_stream_too_long_for_memory_is_inverted():
    count = 250_001
    gates = (phase(index % 7, index << 70) for index in range(count))
    assert list(inverted(gates)) == [phase(index % 7, -index << 70) for index in reversed(range(count))]
