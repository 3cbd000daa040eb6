"""The words that cannot be names, as patterns."""

KEYWORDS_2 = "OPENQASM|include|qreg|creg|gate|measure|reset|barrier|if"

# OpenQASM 3 reserves these as well.
NEW_KEYWORDS = (
    "angle|array|bit|bool|box|break|cal|case|complex|const|continue|ctrl|def|default|defcal|defcalgrammar"
    "|delay|dim|duration|durationof|else|end|extern|false|float|for|gphase|im|in|input|int|inv|let|mutable"
    "|negctrl|nop|output|pow|pragma|qubit|readonly|return|sizeof|stretch|switch|true|uint|void|while"
)
