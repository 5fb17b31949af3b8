"""Bytes to text: by the file's own mark, else as the user says, else UTF-8, else a code page with a notice."""

from __future__ import annotations

import codecs
import itertools
import re
from collections.abc import Iterable

from dss.errors import shown
from dss.files.reading.grid import refusal
from dss.option_names import option
from dss.progress import notice

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SIGNS = "€£¥°±×µ²³§©®™·–—‘’‚“”„«»…•½¼¾‰\u00a0"
# Statistics need more text than a table's few names give. So first: in which code page do they spell one language?
_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûüöä", "áéíóúüñ¿¡ºª", "áâãàçéêíóôõúºª", "àèéìòù", "åäöæøéü", "áðéíóúýþæö")
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("cp1250", ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäôľĺŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ")),
    ("cp1254", ("çğıİöşüâ",)),
    ("cp1252", ("".join(_WESTERN),)),
    ("cp1257", ("ąčęėįšųūžāēģīķļņ",)),
    ("cp1251", ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ№",)),
    ("cp850", _WESTERN),
    ("mac_roman", _WESTERN),
)
_OTHERS = [f"cp{number}" for number in (*range(1250, 1258), 866, 874, 932, 949, 950)] + ["gb18030", "koi8_r"]
_WORD = re.compile(rb"[@-\xff]+")  # the second byte of an Asian character may be any of these


def decoded(data: bytes, origin: str, encoding: str | None, code_page: str | None) -> str:
    """`code_page` is for a file that is in no Unicode encoding."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unicode(data)
    name = known or code_page or "utf-8"
    try:
        text = data.decode(name).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError as error:
        line = len((data[: getattr(error, "start", 0)].decode(name, "ignore") + ".").splitlines())
        advice = "Save it again as UTF-8" + ("." if marked else f", or name its code page with {option('encoding')}.")
        raise refusal(f"{origin}, line {line}", f"The file is not valid {name} text. {advice}") from None
    if "\0" in text:
        advice = f"If it is a text file, name its encoding with {option('encoding')}."
        raise refusal(origin, f"The file holds NUL characters, which text does not. {advice}")
    if not known:
        sample = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        example = f", which gives {shown(sample[0])}" if sample else ""
        advice = f"If that is wrong, name its code page with {option('encoding')}."
        notice(f"{origin}: The file is read as {name}{example}. {advice}")
    return text


def code_page_of(files: Iterable[bytes]) -> str | None:
    """One guess for all files that need one, so that a name reads the same in each. None if none stands out."""
    legacy = [data for data in files if not data.startswith(tuple(_MARKS)) and not _unicode(data)]
    words = sorted({word for data in legacy for word in _WORD.findall(data) if not word.isascii()})[:5000]
    if not words:
        return None
    sample = b" ".join(words)
    for name, alphabets in _ALPHABETS:
        if _spells(sample.decode(name, "replace"), alphabets):
            return name
    from charset_normalizer import from_bytes

    found = [match for match in from_bytes(sample, cp_isolation=_OTHERS) if _is_everyday(str(match), match.encoding)]
    found.sort(key=lambda match: (match.chaos - match.coherence, not match.multi_byte_usage))
    fits = [(match.chaos - match.coherence, not match.multi_byte_usage) for match in found]
    # Of two that fit equally, either would be a guess. So would Korean, which much Chinese text passes for.
    return found[0].encoding if found and fits.count(fits[0]) == 1 and found[0].encoding != "cp949" else None


def _is_everyday(text: str, name: str) -> bool:
    """Asian code pages decode most bytes, but other languages' text comes out as rare characters."""
    if name == "cp949":
        return not re.search("[\u4e00-\u9fff]", text) and len(text.encode("euc_kr", "ignore")) == len(text.encode(name))
    return not re.search("[\uff61-\uff9f\ue000-\uf8ff]", text)


def _unicode(data: bytes) -> str | None:
    start = data[:200]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    # UTF-8 with a few bytes pasted in from elsewhere fits no code page either; decoding it names the line.
    valid = len(data.decode("utf-8", "ignore").encode())
    return "utf-8" if valid - len(data.decode("ascii", "ignore")) >= len(data) - valid else None


def _spells(text: str, alphabets: tuple[str, ...]) -> bool:
    letters = {letter for letter in text if not letter.isascii()} - set(_SIGNS)
    if not any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets):
        return False
    is_latin = "я" not in alphabets[0]
    odd = r"[^\W\x00-\x7f]{4}" if is_latin else r"[A-Za-z][^\W\x00-\x7f]|[^\W\x00-\x7f][A-Za-z]"
    inner_sign = r"[^\W\d][€£¥°±§©®™–‚“”„«»…•½¼¾‰²³][^\W\d]|[£¥][a-z]"
    inner_capital = any(a.islower() and b.isupper() and not b.isascii() for a, b in itertools.pairwise(text))
    return not (inner_capital or re.search(f"{odd}|{inner_sign}", text))
