"""Bad input gets status 2 and a message that names the value and the fix."""

import pytest

from tests.support import refusal


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("add", "needs --bits"),
        ("add --bits 0", "0 is too small"),
        ("add --bits 2.5", "whole number, not '2.5'"),
        ("add --bits four", "'four'"),
        ("add --bits 1,2,3", "one or two"),
        ("add --bits 2,3 --const 1", "--bits 2,3"),
        ("add --bits 4 --const 0.3 -p 2", "3/10 is not a multiple of 0.25"),
        ("add --bits 4 --out-bits 3", "--out-of-place"),
        ("add --bits 8 --modulus 13", "--out-of-place"),
        ("add --bits 4 --accumulate", "--out-of-place"),
        ("add --modulus 13 --signed", "--signed has no meaning"),
        ("add --modulus 1", "2 or more"),
        ("add --modulus 8 --out-bits 3", "--out-bits has no meaning"),
        ("add --modulus 8 -p 1", "-p 1 has no meaning"),
        ("add --bits 4 --rounding floor", "--rounding"),
        ("add --bits 4 --epsilon -1", "-1 is not a distance"),
        ("add --bits 4 --qasm 2 --dialect braket", "Leave out --qasm 2"),
        ("add --bits 4 --measure --measure-all", "Give one"),
        ("mul --bits 4 --const 1.5", "whole number, not '1.5'"),
        ("mul --bits 4 --in-place", "needs --const and --modulus"),
        ("mul --const 6 --modulus 15 --in-place", "common factor 3"),
        ("modexp --base 10 --modulus 15", "common factor 5"),
        ("modexp --bits 4 --base 3", "needs --modulus"),
        ("compare --bits 4", "needs --op"),
        ("mean --count 3 --bits 2 --rounding exact", "--rounding floor"),
        ("mean --count 4 --bits 2 -p 1 --rounding exact", "Use -p 2"),
        ("mean --count 3 --bits 2 --rounding weights", "Add -p"),
        ("wsum --bits 2", "--weights"),
        ("wsum --bits 2 --weights 1,,2", "--weights"),
        ("wsum --bits 2 --weights 1 --column w", "needs --weights-file"),
        ("wsum --weights 1/2 --modulus 7", "steps of 1/2"),
        ("expr a --var a", "NAME:TYPE"),
        ("expr a --var a:f4", "'f4' is not a type"),
        ("expr a --var a:u1 --var a:u2", "declared twice"),
        ("expr a<1 --var a:u2 --modulus 3", "--modulus has no meaning"),
        ("expr a --var a:u2 --signed", "--var a:s4"),
        ("expr a+1 --var a:u2 --phase", "from 1 to 4"),
        ("expr 1>2 --phase", "Add one with --var"),
        ("expr a/2 --var a:u1 --phase", "0 or 1"),
        ("expr a<1 --var a:u2 --phase --accumulate", "--phase has no out"),
        ("compare --bits 2 --op lt --phase --out-bits 2", "--out-bits has no meaning"),
        ("compare --bits 2 --op lt --phase --measure", "--measure-all"),
        ("wsum --weights 1,2 --bits 1 --phase", "both --op and --const"),
        ("wsum --weights 1,2 --bits 1 --op le", "both --op and --const"),
        ("dot --count 1 --bits 1 --const 3", "both --op and --const"),
        ("wsum --weights 1,2 --bits 1 --op le --const 1 -p 1", "--precision has no meaning"),
        ("dot --count 1 --op le --const 1 --modulus 5", "--modulus has no meaning"),
        ("div --bits 4 --const 0", "divides by zero"),
        ("div --bits 4 --const 1.5", "not a multiple of 1"),
        ("div --bits 4 --out-bits 3", "--out-bits 4 or more"),
        ("sqrt --bits 5 --out-bits 2", "--out-bits 3 or more"),
        ("mull --bits 2", "Did you mean mul?"),
    ],
)
def test_a_request_with_no_meaning(command, words):
    assert words in refusal(command)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("add --bits 3 --input a=8", "holds 0 to 7"),
        ("add --bits 3 --input b=8", "holds 0 to 7"),
        ("add --bits 3 -p 1 --input a=0.25", "multiples of 0.5"),
        ("add --bits 3 --input c=1", "no register 'c'"),
        ("add --bits 3 --input a", "NAME=VALUE"),
        ("add --bits 3 --input a=1 --input a=2", "given twice"),
        ("add --modulus 13 --input b=14", "0 to 12"),
        ("add --modulus 13 --input a=all", "0 to 12"),
        ("mul --modulus 13 --accumulate --input out=13", "0 to 12"),
        ("mul --bits 2 --input out=1", "must start at 0"),
        ("sum --count 3 --bits 2 --input a=1,2", "give 3 values"),
    ],
)
def test_an_input_that_does_not_fit(command, words):
    assert words in refusal(command)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("add --bits 4097", "4,096"),
        ("add --bits 4096", "--out-bits"),
        ("add --modulus 2^5000", "4,096"),
        ("expr a --var a:u5000", "4,096"),
        ("sum --count 100001 --bits 1", "100,000"),
        ("dot --count 50001 --bits 1", "100,000"),
        ("add --bits 4 --const 9^9^9^9", "16,384 bits"),
        ("add --bits 4 --const 1e999999999", "16,384 bits"),
        ("expr a^9000 --var a:u4 --modulus 7", "16,384 bits"),
        ("sum --count 100000 --bits 4000", "200 million"),
        ("mul --bits 2000 --accumulate", "200 million"),
        ("mul --bits 300 --optimize none", "200 million"),
        ("modexp --base 3 --modulus 2^2048-1157", "200 million"),
        ("modexp --base 3 --modulus 2^2048", "200 million"),
        ("expr a^8 --var a:u64", "200 million"),
        ("expr a^8/3 --var a:u64", "200 million"),
        ("expr a*a*a<5 --var a:u1000", "200 million"),
        ("div --bits 4096 --signed", "4,097 qubits"),
        ("expr isqrt(a<<16383) --var a:u4", "16,384 bits"),
        ("expr pow(a,2^9000-1,7) --var a:u4", "5,000 parts"),
        ("expr pow(a,2^99,2^4096-1) --var a:u4096", "200,000 bits"),
    ],
)
def test_a_request_past_a_limit(command, words):
    assert words in refusal(command)
