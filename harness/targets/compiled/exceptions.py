"""C++ to stand between us and a function, since an exception would end the process."""

from collections.abc import Sequence

from laguerre_lab.harness.targets.compiled.prototype import VOID, Prototype

THROWN = "laguerre_lab_thrown"  # the text of the last exception
THROWN_BYTES = 256

_HEAD = f"""
#include <cstring>
#include <exception>
extern "C" {{ char {THROWN}[{THROWN_BYTES}]; }}
#ifdef __cpp_exceptions
static void keep(const char *text) {{
    std::strncpy({THROWN}, *text ? text : "an exception", {THROWN_BYTES - 1});
}}
#endif
"""
_CATCHER = """
extern "C" {result} {catcher}_inner({parameters}) __asm__("{symbol}");
extern "C" {result} {catcher}({parameters});
{result} {catcher}({parameters}) {{
#ifdef __cpp_exceptions
    try {{ return {catcher}_inner({arguments}); }}
    catch (const std::exception &error) {{ keep(error.what()); }}
    catch (...) {{ keep(""); }}
    return {nothing};
#else
    return {catcher}_inner({arguments});
#endif
}}
"""


def catcher_of(prototype: Prototype) -> str:
    return f"laguerre_lab_{prototype.dtype}"


def catchers(prototypes: Sequence[Prototype]) -> str:
    """Return the source of a function for each, which calls it and keeps what it throws."""
    return _HEAD + "".join(
        _CATCHER.format(
            result=prototype.result.declare(),
            catcher=catcher_of(prototype),
            parameters=prototype.listed,
            symbol=prototype.symbol,
            arguments=", ".join(name for name, _ in prototype.parameters),
            nothing="" if prototype.result.name == VOID.name else "0",
        )
        for prototype in prototypes
    )
