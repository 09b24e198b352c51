"""What a binary says of its functions: their symbols, and their prototypes if it has DWARF."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from elftools.common.exceptions import DWARFError, ELFError
from elftools.elf.elffile import ELFFile

from laguerre_lab.harness.targets.compiled.prototype import VOID, Prototype, Type

_MOST_BYTES = 10**7  # of debugging information, which takes about a second a megabyte to read
_SCOPES = ("DW_TAG_namespace", "DW_TAG_module")
_ALIASES = ("DW_TAG_typedef", "DW_TAG_volatile_type", "DW_TAG_restrict_type")
_POINTERS = ("DW_TAG_pointer_type", "DW_TAG_reference_type")
# Numbers from the DWARF 5 standard, sections 7.7, 7.8 and 7.12.
_DEREFERENCE, _FRAME_BASE = 0x06, 0x91
_ENCODINGS = {4: "float", 5: "int", 6: "int", 7: "uint", 8: "uint"}
_C, _FORTRAN = (0x01, 0x02, 0x0C, 0x1D), (0x07, 0x08, 0x0E, 0x22, 0x23, 0x2D)
# Size alone does not tell an extended double from a quadruple one.
_LONG_DOUBLES = ("long double", f"real(kind={10 if np.finfo(np.longdouble).nmant == 63 else 16})")


class Contents(NamedTuple):
    symbols: list[str] | None  # of the functions that it exports, if it can be read
    prototypes: list[Prototype]  # of those that it defines, exported or not


class _Unknown(Exception):
    """The binary does not say how a parameter is passed."""


def symbols_in(binary: bytes) -> list[str] | None:
    """Return the functions that it exports, or None if it is not an ELF file."""
    try:
        tables: Any = ELFFile(io.BytesIO(binary)).iter_sections("SHT_DYNSYM")
        symbols = [symbol for table in tables for symbol in table.iter_symbols()]
    except ELFError:
        return None
    code = ("STT_FUNC", "STT_LOOS", "STT_NOTYPE")  # the second is chosen as it loads
    defined = [symbol for symbol in symbols if symbol["st_shndx"] != "SHN_UNDEF"]
    return [symbol.name for symbol in defined if symbol["st_info"]["type"] in code]


def contents_of(binary: bytes) -> Contents:
    try:
        prototypes = list(dict.fromkeys(_prototypes(ELFFile(io.BytesIO(binary)))))
    except (ELFError, DWARFError, KeyError, NotImplementedError):  # or a form that is too new
        prototypes = []
    return Contents(symbols_in(binary), prototypes)


def _prototypes(file: Any) -> Iterator[Prototype]:
    section = file.get_section_by_name(".debug_info")
    if section is None or section.data_size > _MOST_BYTES:
        return
    for unit in file.get_dwarf_info().iter_CUs():
        top = unit.get_top_DIE()
        for entry in _functions(top):
            try:
                yield _prototype(entry, _value(top, "language"))
            except _Unknown:
                continue


def _functions(scope: Any) -> Iterator[Any]:
    for entry in scope.iter_children():
        if entry.tag in _SCOPES and _name(entry) not in ("std", "__gnu_cxx"):
            yield from _functions(entry)
        elif entry.tag == "DW_TAG_subprogram":
            only_mentions = {"DW_AT_declaration", "DW_AT_abstract_origin"} & set(entry.attributes)
            if not only_mentions:
                yield entry


def _prototype(entry: Any, language: int) -> Prototype:
    declared = _follow(entry, "specification") or entry
    names, scope = [_name(declared)], declared
    while (scope := scope.get_parent()).get_parent():
        names.insert(0, _name(scope))
    parameters = []
    for child in entry.iter_children():
        if child.tag == "DW_TAG_unspecified_parameters":
            parameters.append(("", Type("...")))
        elif child.tag == "DW_TAG_formal_parameter":
            type = _type(_follow(child, "type"))
            if language in _FORTRAN:
                type = _as_fortran_passes(type, child)
            elif language in _C and type == Type("float32") and not _value(entry, "prototyped"):
                type = Type("old-style float")  # which arrives as a double
            parameters.append((_name(child), type))
    symbol = _name(entry, "linkage_name") or _name(declared, "linkage_name") or names[-1]
    result = _type(_follow(entry, "type") or _follow(declared, "type"))
    return Prototype("::".join(filter(None, names)), symbol, result, tuple(parameters))


def _as_fortran_passes(type: Type, parameter: Any) -> Type:
    """Only its place shows whether a scalar has `value`, and plainly only without optimization."""
    if type.array or not (type.is_float or type.is_integer):
        return type
    if type.pointer:
        return Type("Fortran pointer")
    place = _value(parameter, "location")
    if not isinstance(place, list) or place[0] != _FRAME_BASE:
        raise _Unknown
    offset_ends = next(k for k in range(1, len(place)) if place[k] < 0x80)
    return type._replace(pointer=place[offset_ends + 1 :] == [_DEREFERENCE])


def _type(entry: Any) -> Type:
    if entry is None:
        return VOID
    if entry.tag == "DW_TAG_base_type":
        return Type(_number(entry))
    if entry.tag not in (*_ALIASES, *_POINTERS, "DW_TAG_const_type", "DW_TAG_array_type"):
        return Type(f"{entry.tag.split('_')[2]} {_name(entry)}".strip())
    inner = _type(_follow(entry, "type"))
    if entry.tag in _ALIASES:
        return inner
    if entry.tag == "DW_TAG_const_type":
        return inner if inner.pointer else inner._replace(constant=True)
    if inner.pointer:
        return Type(inner.declare(), pointer=True)
    if _value(entry, "data_location"):
        return Type("assumed-shape array")
    return inner._replace(pointer=True, array=entry.tag == "DW_TAG_array_type")


def _number(entry: Any) -> str:
    kind, bits = _ENCODINGS.get(_value(entry, "encoding")), 8 * _value(entry, "byte_size")
    if kind and bits <= 64:
        return f"{kind}{bits}"
    return "longdouble" if _name(entry) in _LONG_DOUBLES else _name(entry)


def _value(entry: Any, attribute: str) -> Any:
    found = entry.attributes.get(f"DW_AT_{attribute}")
    return found and found.value


def _name(entry: Any, attribute: str = "name") -> str:
    name = _value(entry, attribute)
    return name.decode(errors="replace") if isinstance(name, bytes) else ""


def _follow(entry: Any, attribute: str) -> Any:
    name = f"DW_AT_{attribute}"
    return entry.get_DIE_from_attribute(name) if name in entry.attributes else None
