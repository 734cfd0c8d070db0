"""What a header or a title says: its role, and the unit beside it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from fjsp_desktop.files.cells import time_unit
from fjsp_desktop.files.shops import synonyms
from fjsp_desktop.files.shops.roles import DURATIONS, FIELD_OF, LAYERS, RATES, Content, Role
from fjsp_desktop.model import FIELDS

MACHINE_PREFIX = "Machine: "
"""Before a header, it says that the rest is a machine's name, whatever that looks like."""

_BRACKETED = re.compile(r"(.*?)\s*[(\[（]([^()\[\]]*)[)\]）]\s*[:*]?", re.DOTALL)
_AFTER_NAME = re.compile(r"\s+in\s+|\s*[,/]\s*|[\s_]+")
_RATE_UNIT = re.compile(
    r"(?:in )?(?P<amount>kwh|kw|w|kg|g|t|lbs?)[ _-]?(?:co2?[ -]?(?:eq?|äq)?)?"
    r"(?:(?: ?/ ?|[ _](?:per|pro|par|por)[ _])(?P<per>\w+)\.?)?"
    r"|(?:co2e? ?)?(?:/ ?|(?:per|pro)[ _])(?P<only_per>\w+)"
)
_PIECE, _PER = (words.replace(" ", "|") for words in (synonyms.PIECE_WORDS, synonyms.PER_WORDS))
_PER_PIECE = re.compile(rf"\b(?:(?:{_PER}) (?:{_PIECE})|each)\b")
_PIECES_PER = re.compile(rf"(?:\w+ )*?(?:{_PIECE}|output|qty|quantity) (?:{_PER}) (\w+)")
_UNIT_OF = re.compile(r"(.+?) (?:unit of meas(?:ure)?(?: code)?|time units?|units?|uom|einheit)")
_MEASURED = (*DURATIONS, *RATES, Role.MACHINE_RATE, Role.RELEASE, Role.DUE, Role.START, Role.END)
_NAMED = (Role.JOB, Role.OPERATION, Role.STEP, Role.MACHINE, Role.PART, Role.WORK_CENTRE)
_NUMBERED = re.compile(r"[013-9]|(?<!co)2", re.IGNORECASE)
_RECORD_ID = re.compile(r"/(\.?id|external id)$", re.IGNORECASE)
_PLACES = {Role.MACHINE, Role.WORK_CENTRE}
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z][a-zD])")
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_LONGEST = 120


@dataclass(frozen=True)
class Header:
    """`name` is the text without its unit. Of two headers for a role, the lower `rank` wins.

    `unit_of` is the role whose unit the column gives, as in `Setup time unit`. A time counts in
    `scale` of its unit, as one in `1/100 h` does, and is that of so many `pieces`.
    """

    text: str
    name: str
    unit: str = ""
    role: str | None = None
    rank: int = 0
    unit_of: str | None = None
    scale: float = 1.0
    pieces: float = 1.0


def words(text: str) -> list[str]:
    """The words of a text in lower case and without accents. `OperationSeq` has two."""
    text = _CAMEL_CASE.sub(" ", text)
    if text.isascii():
        return _ASCII_WORD.findall(text.lower())
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def header_key(text: str) -> str:
    """What two spellings of one header have in common."""
    return "".join(words(text))


def _known_headers() -> dict[str, tuple[str, int]]:
    known = {header_key(role): (str(role), 0) for role in Role if role != Role.IGNORE}
    for role, field in FIELD_OF.items():
        for text in (role, FIELDS[field].label, *FIELDS[field].headers):
            known.setdefault(header_key(text), (role, 0))
    for role, tiers in synonyms.SYNONYMS.items():
        for rank, tier in enumerate(tiers):
            known |= dict.fromkeys(map(header_key, tier.split(",")), (role, rank))
    known[header_key(Role.MACHINE_TIMES)] = Role.TIME, 1
    return known


_ROLES = _known_headers()
_BEFORE = tuple(f + of for f in synonyms.FILLERS for of in ("", "de", "d", "di", "da", "do", "du"))
_TITLES = {
    header_key(word): kind for kind, own in synonyms.TITLE_WORDS.items() for word in own.split()
}
_TOTALS = frozenset(words(synonyms.TOTAL_WORDS))


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    """The role and the unit that a header names, if any."""
    text = text.strip()
    if text.startswith(MACHINE_PREFIX):
        return Header(text, text.removeprefix(MACHINE_PREFIX).strip(), "", Role.MACHINE_TIMES)
    if len(text) > _LONGEST:
        return Header(text, text)
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and (found := _with_brackets(text, bracketed[1], bracketed[2].strip())):
        return found
    is_numbered = _NUMBERED.search(text) and header_key(text) not in _ROLES
    return Header(text, text) if is_numbered else _unbracketed(text)


def _with_brackets(text: str, name: str, unit: str) -> Header | None:
    if not (known := _role(name)) or is_unit(unit) or is_per_piece(unit):
        timed = None if _NUMBERED.search(name) else _timed(f"{name} {unit}")
        if timed and (not known or known[0] != timed.role):
            return replace(timed, text=text, name=name)
    if not known and not is_unit(unit) and (inner := parse_header(name)).role:
        is_timed = inner.role in DURATIONS and not inner.unit
        return replace(inner, text=text, unit=unit if is_timed else inner.unit)
    if known == (Role.WEIGHT, 0) and rate_unit(unit):
        return Header(text, name, unit, Role.IGNORE)
    if known:
        # In `Run hours (planned)`, the brackets hold a remark.
        is_remark = not any(map(time_unit, words(unit))) and ":" not in unit
        stated = _time_unit_in(name, known[0]) if is_remark and not is_per_piece(unit) else ""
        return Header(text, name, stated or unit, *known)
    if name and is_per_piece(unit):
        return Header(text, name, unit)
    if name and is_unit(unit) and (len(unit) > 1 or unit in "sh"):  # `Lathe (M)` is a name.
        return Header(text, name, unit)
    return None


def _unbracketed(text: str) -> Header:
    if unit_of := synonyms.UNIT_COLUMNS.get(header_key(text)):
        return Header(text, text, "", Role.TIME_UNIT, unit_of=unit_of)
    if known := _role(text, loosely=False):
        is_power = any(word in text.lower() for word in synonyms.POWER_WORDS)
        is_power |= known[0] in RATES and words(text)[:1] == ["p"]
        unit = text if is_unit(text) else "kW" * is_power
        return Header(text, text, unit or _time_unit_in(text, known[0]), *known)
    for gap in _AFTER_NAME.finditer(text):
        name, unit = text[: gap.start()], text[gap.end() :]
        if (known := _role(name)) and known[0] in _MEASURED and is_unit(unit):
            is_per = known[0] in RATES and named_time_unit(unit)
            if not (is_per and known[1] > 1):  # `Processing minutes` is a time.
                return Header(text, name, f"/{unit}" if is_per else unit, *known)
    if (rate := rate_unit(text)) and all(rate):
        return Header(text, text, text, Role.CARBON_RATE, 2)
    if found := _timed(text) or _about_another(text):
        return found
    return Header(text, text, "", *(_role(text) or (None, 0)))


def _time_unit_in(text: str, role: str) -> str:
    """The `hours` of `Run hours`. `Std` is hours only in German, and else the standard."""
    last = words(text)[-1:]
    if last == ["std"] and not re.search("(?i)zeit|dauer|rüst|ruest| in ", text):
        return ""
    return last[0] if role in DURATIONS and last and time_unit(last[0]) else ""


def _timed(text: str) -> Header | None:
    """A duration put together of words, such as `run_hours_per_unit`, or pieces per hour."""
    line = " ".join(words(text.replace("/", " per ")))
    if (rate := _PIECES_PER.fullmatch(line)) and time_unit(rate[1]):
        return Header(text, text, rate[1], Role.OUTPUT_RATE)
    line, per_piece = _PER_PIECE.subn("", line)
    own = [word for word in line.split() if word not in ("in", "en", "em")]
    units = [word for word in own if time_unit(word) and word not in ("std", "m", "d")]
    rest = [word for word in own if word not in units]
    if len(units) > 1 or not (units or per_piece):
        return None
    role, rank = _role(" ".join(rest), loosely=False) or (None, 1)
    for timed, fitting in synonyms.TIMED_WORDS.items():
        if role not in DURATIONS and set(fitting.split()).issuperset(rest) and (rest or per_piece):
            role, rank = timed, 1
            break
    if per_piece and role in (Role.TIME, Role.PIECE_TIME) and (rest or units):
        return Header(text, text, "".join(units), Role.PIECE_TIME)
    is_measured = not per_piece and role in (*DURATIONS, Role.RELEASE, Role.DUE)
    return Header(text, text, units[0], role, rank) if is_measured else None


def _about_another(text: str) -> Header | None:
    """The unit of another column, a changeover's family, or the last part of an export's path."""
    line = " ".join(own := words(text))
    if match := _UNIT_OF.fullmatch(line):
        role = (_role(match[1]) or _role(f"{match[1]} time") or (None,))[0]
        if role in DURATIONS:
            return Header(text, text, "", Role.TIME_UNIT, unit_of=role)
    for role, ends in (Role.PREVIOUS, synonyms.FROM_WORDS), (Role.FOLLOWING, synonyms.TO_WORDS):
        rest = [word for word in own if word not in ends.split()]
        if len(rest) == len(own) - 1 > 0 and set(synonyms.FAMILY_WORDS.split()).issuperset(rest):
            return Header(text, text, "", role)
    if (path := _RECORD_ID.sub("", text)) != text and (inner := parse_header(path)).role in _NAMED:
        return replace(inner, text=text, name=text)
    parent, last = ["", *text.split("/")][-2:]
    if {parse_header(own).role for own in (parent, last) if own and own != text} == _PLACES:
        return Header(text, text, "", Role.WORK_CENTRE)
    if header_key(parent).removesuffix("s").removesuffix("id") in _ROLES:
        inner = parse_header(last)
        if inner.role == Role.JOB:  # Odoo calls the operations of an order its work orders.
            return Header(text, text, "", Role.OPERATION)
        if header_key(last) in ("name", "displayname"):
            is_step = header_key(parent).startswith("workorder")
            inner = parse_header("operation" if is_step else parent)
        return replace(inner, text=text, name=text) if inner.role else None
    return None


def is_unit(text: str) -> bool:
    """Whether the text is a unit of time or of a rate."""
    return bool(
        named_time_unit(text) or rate_unit(text) or re.fullmatch(r"h+:mm(:ss)?|mm:ss", text)
    )


def is_per_piece(text: str) -> bool:
    """Whether a unit or a title says "per piece", as `min/pc` does."""
    return _PER_PIECE.search(" ".join(words(text[:_LONGEST].replace("/", " per ")))) is not None


def named_time_unit(text: str) -> tuple[str, float] | None:
    """The name and the seconds of a unit written `min`, `in minutes` or `min/piece`."""
    if len(text) > 3 and is_per_piece(text):
        text = words(text)[0]
    return time_unit(text.lower().removeprefix("in ").strip())


def rate_unit(text: str) -> tuple[str, str] | None:
    """What a rate counts and per what: `kg CO₂e/h` gives `kg` and `h`. Either may be empty."""
    match = _RATE_UNIT.fullmatch(unicodedata.normalize("NFKC", text).lower().strip())
    if not match:
        return None
    per = match["per"] or match["only_per"] or ""
    return None if per and not time_unit(per) else (match["amount"] or "", per)


def title_content(title: str) -> str | None:
    """What a sheet's name or a table's title says that it holds."""
    if (role := parse_header(title).role) in LAYERS:
        return Content.CHANGEOVERS if "changeover" in title.lower() else role
    own = words(re.sub(r"(?i)set[- ]up", "setup", title[:_LONGEST]))
    kinds = [_TITLES[word] for word in own if word in _TITLES]
    if Content.TIMES in kinds and is_per_piece(title):
        return Role.PIECE_TIME
    for kind in (Content.IGNORE, Content.CHANGEOVERS, Role.SETUP):
        if kind in kinds:
            return kind
    for kind in (Content.DOWNTIME, Content.STANDBY_RATES):
        if kind in kinds and kinds[0] != Content.TIMES:
            return kind
    return kinds[0] if kinds else None


def names_machines(title: str) -> bool:
    """Whether a title, such as `Machine order`, is about machines or routes and nothing else."""
    roles = [parse_header(word).role for word in words(title[:_LONGEST])]
    is_about = not {Role.MACHINE, Role.STEP}.isdisjoint(roles) or "rout" in title.lower()
    is_about |= title.startswith(("机器", "设备"))
    return is_about and len(roles) <= 3 and Role.TIME not in roles and "report" not in words(title)


def title_unit(title: str) -> str:
    """The unit in a title such as `Times (h)` or `All times in hours`."""
    title = title[:_LONGEST]
    found = re.findall(r"[(\[]([^()\[\]]+)[)\]]", title) + re.findall(r"\b(?:in|en) (\S+)", title)
    implied = "kW" if any(word in synonyms.POWER_WORDS for word in words(title)) else ""
    return next((str(unit) for unit in found if is_unit(unit)), implied)


def is_total(label: str) -> bool:
    """Whether a row's label, such as `Total` or `J1 subtotal`, marks a summary."""
    return not _TOTALS.isdisjoint(words(label[:_LONGEST].lower()))


def _role(text: str, *, loosely: bool = True) -> tuple[str, int] | None:
    """`loosely` also takes a header that only ends like one that is no machine's."""
    own = words(text)
    if (key := "".join(own)) in _ROLES:
        return _ROLES[key]
    if text.strip() in ("#", "№"):
        return Role.IGNORE, 0
    bare = [key.removesuffix(filler) for filler in synonyms.FILLERS if key.endswith(filler)]
    bare += [key.removeprefix(filler) for filler in _BEFORE if key.startswith(filler)]
    for rest in filter(_ROLES.__contains__, bare):
        role, rank = _ROLES[rest]
        # Two letters and a filler make many a name, such as `Fan`.
        is_clear = len(rest) > 2 or len(own) > 1 or not key.isascii() or rest in ("op", "wo", "mc")
        if role in (*_NAMED, Role.IGNORE, "family") and is_clear:
            return role, rank
    # Every word must fit, as `CO2 laser` is a machine.
    for role, (telling, fitting) in synonyms.PHRASES.items():
        known = {*telling.split(), *fitting.split()}
        if known.issuperset(own) and not set(telling.split()).isdisjoint(own):
            return role, 1
    is_other = loosely and len(own) > 1 and own[-1] in synonyms.OTHER_NOUNS
    return (Role.IGNORE, 0) if is_other else None
