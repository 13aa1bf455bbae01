"""Output that can be read in a terminal whose code page lacks the mathematical signs."""

import codecs
import sys
import unicodedata

# One character wherever a sign can head a column, so that tables stay aligned.
_SPELLINGS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    "·": "*",
    "×": "x",
    "Δ": "d",
    "▸": ">",
    "→": "->",
    "∞": "infinity",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
}


def spelt_in_ascii(character: str) -> str:
    """A sign's spelling, a letter without its accent, or failing those its Python escape.

    >>> [spelt_in_ascii(character) for character in "→é…"]
    ['->', 'e', '...']
    """
    parts = unicodedata.normalize("NFKD", character)
    bare = "".join(part for part in parts if not unicodedata.combining(part))
    escaped = character.encode("ascii", "backslashreplace").decode()
    return _SPELLINGS.get(character, bare if bare.isascii() else escaped)


def spell_missing_characters() -> None:
    """From now on, on stdout and stderr."""
    codecs.register_error("frechetlab", _spell)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="frechetlab")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(spelt_in_ascii, error.object[error.start : error.end])), error.end
