"""From bytes to text. A code page other than Windows-1252 is named, and never guessed."""

import codecs
import re
from itertools import islice, pairwise
from pathlib import Path

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = "cp1251 cp1250 cp932 cp949 gb18030 cp1253 big5 euc_jp koi8_r cp866 cp1255 cp1256"
_COMMON_PART = {"gb18030": "gb2312", "cp949": "euc_kr"}
_RARE = {"cp949": "[^\uac00-\ud7a3]"}  # names are in Hangul
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_PUNCTUATION = "’‘“”„‚–—…«»´°ºª²³¹½¼¾€£§®©™·•¡¿×\xa0\xad"
_SAMPLE = 2_000


def marked_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the zero bytes of plain letters show it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, encoding: str | None, path: Path, has_names: bool) -> str:
    known = marked_encoding(data) or ("utf-8" if data.startswith(codecs.BOM_UTF8) else encoding)
    try:
        return data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}") from None
    except UnicodeError as error:
        if known:
            raise InputError(f"it is not valid {known} text ({error})") from None
    text = data.decode("cp1252", "replace")
    if b"\0" in data:
        raise InputError("it is not a text file")
    _require_one_encoding(data)
    words = [found[0] for found in islice(_WORD.finditer(data), _SAMPLE)]
    if has_names and ("\ufffd" in text or not _is_western(words)):
        advice = _likely_encodings(data)
        raise InputError(f"it is neither UTF-8 nor Windows-1252. {advice}. Or save it as UTF-8")
    notice(f"{path}: read as Windows-1252; if names look wrong, save it as UTF-8")
    return text


def _require_one_encoding(data: bytes) -> None:
    """A stray byte in UTF-8 must not turn every other accent of the file into two letters."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * stray:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"line {line}: it holds a byte that is not UTF-8, unlike the rest")


def _is_western(words: list[bytes]) -> bool:
    """Western words have an accent here and there. Other scripts give runs of them, and signs."""
    odd = [word for word in words if _is_odd(word.decode("cp1252", "replace"))]
    return 2 * _high_bytes(odd) <= _high_bytes(words)


def _is_odd(word: str) -> bool:
    if re.search(r"[A-Za-z][£³¹¿¡×½¼¾][a-z]|^£[^\W\d]", word):
        return True
    core = word.strip(_PUNCTUATION)
    signs = any(not (letter.isalpha() or letter in _PUNCTUATION) for letter in core)
    run = max(map(len, re.findall(r"[^\0-\x7f]+", word)), default=0)
    latin = any(letter.isascii() for letter in word)
    return (signs and len(word) > 1) or run >= 4 or (run >= 2 and not latin and bool(core))


def _high_bytes(words: list[bytes]) -> int:
    return sum(byte > 127 for word in words for byte in word)


def _likely_encodings(data: bytes) -> str:
    """A few names are too little to be sure of, so each likely code page comes with a sample."""
    from charset_normalizer import from_bytes

    cells = [cell for cell in re.split(rb'[,;\t"\r\n]+', data[: 2**22]) if not cell.isascii()]
    sample, pages = b" ".join(dict.fromkeys(cells[:_SAMPLE])), _CODE_PAGES.split()
    ranked = [match.encoding for match in from_bytes(sample, cp_isolation=pages, threshold=0.5)]
    likely = [page for page in dict.fromkeys(ranked + pages) if _reads_as_words(sample, page)]
    readings = [
        f"--encoding {page} reads {quoted(cells[0].decode(page, 'ignore')[:20])}"
        for page in (likely or ranked)[:4]
    ]
    return "; ".join(readings) or "Name its code page with --encoding"


def _reads_as_words(sample: bytes, page: str) -> bool:
    """Whether it gives common letters, with no capital in the middle of a word."""
    try:
        text = sample.decode(_COMMON_PART.get(page, page))
    except UnicodeError:
        return False
    foreign = [letter for letter in text if not letter.isascii()]
    rare = _RARE.get(page, "[\uff61-\uff9f]")
    odd = sum(not letter.isalpha() or bool(re.match(rare, letter)) for letter in foreign)
    odd += sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    odd += len(foreign) * (page == "cp1250" and bool(re.search(r"[^\0-\x7f]{4}", text)))
    return 10 * odd <= len(foreign)
