"""From a source file or a shared library to a target."""

import hashlib
import re
import shlex
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from laguerre_lab.algorithms.quantities import Gives, Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.child import Child, ChildLost
from laguerre_lab.harness.targets.compiled import trial
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.compiled.choice import Request
from laguerre_lab.harness.targets.compiled.compiler import CPP, FORTRAN, C, Compiler, language_of
from laguerre_lab.harness.targets.compiled.debug_info import contents_of, symbols_in
from laguerre_lab.harness.targets.compiled.exceptions import catchers
from laguerre_lab.harness.targets.compiled.place import Place
from laguerre_lab.harness.targets.compiled.roles import domain_of
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.libraries import hashes_of, is_installed
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.probe import oscillates
from laguerre_lab.harness.targets.spelling import Spelling
from laguerre_lab.harness.targets.target import IMPORT_TIMEOUT, Target

_TRIAL_TIMEOUT = 2.0  # seconds, for some 200 values of degree 7
_TO_EXPORT = {
    C: "remove `static` or `inline` from it",
    CPP: "it is static, inline or a template, so add a function that calls it, as in "
    'extern "C" {wrapper} {{ return {name}({arguments}); }}',
    FORTRAN: "make it a public procedure of a module, or an external one",
}


def compiled_target(
    place: Place, spelling: Spelling, quantity: Quantity, arguments: Arguments
) -> Target:
    """Return the target, which holds the library. A source file is compiled now."""
    request = Request(
        place.file, place.name, spelling.listed, quantity.gives is Gives.RULE, arguments
    )
    language = language_of(place.file)
    if language:
        compiler = Compiler.of(language)
        binary, libraries = _from_source(request, compiler)
        build: dict[str, Any] = {
            "compiler": shlex.join(compiler.command),
            "compiler_version": compiler.version(),
            "flags": shlex.join([*compiler.flags, *compiler.libraries]),
            "environment": compiler.environment,
        }
    else:
        binary, libraries = _from_library(request)
        build = {"library": binary.path}
    build["sha256"] = hashlib.sha256(binary.data).hexdigest()
    domains = {domain_of(prototype, arguments) for prototype in binary.prototypes}
    return Target(
        place.name,
        quantity,
        Kind.RULE if request.rule else Kind.BLACK_BOX,
        binary,
        typed=spelling.with_list,
        dtypes=tuple(prototype.dtype for prototype in binary.prototypes),
        summary="; ".join(map(str, binary.prototypes)),
        digest=digest(binary.prototypes, build["sha256"]),
        domain=domains.pop() if len(domains) == 1 else None,
        build=build,
        libraries=libraries,
        arguments=arguments,
        takes_dtype=request.rule,
    )


def _from_source(request: Request, compiler: Compiler) -> tuple[Binary, dict[str, str]]:
    file = _existing(request.file)
    contents = contents_of(compiler.build_to_describe(file))
    prototypes, beside = request.described(contents), ""
    if prototypes:
        beside = catchers(prototypes) if compiler.language is CPP else ""
    elif contents.symbols is not None and (contents.prototypes or not request.has_types):
        raise _not_exported(request, compiler, [p.name for p in contents.prototypes])
    elif request.has_types:
        prototypes = request.assumed(contents.symbols)
    else:
        raise InputError(
            f"cannot read the prototype of {request.name} from what {compiler.command[0]} makes; "
            f"give its types, as in {request.with_usual_list()}"
        )
    data = compiler.build(file, beside)
    exported = symbols_in(data)
    if exported is not None and any(p.symbol not in exported for p in prototypes):
        raise _not_exported(request, compiler, [])
    with tempfile.TemporaryDirectory(prefix="laguerre-lab-") as folder, _loading(request) as child:
        built = Path(folder, "target.so")
        built.write_bytes(data)
        _, needed = child.call(trial.locate, str(built), timeout=IMPORT_TIMEOUT)
        binary = Binary(
            built.name, data, tuple(prototypes), _own(needed), request.arguments.parameters
        )
        child.call(trial.check_loads, binary, timeout=IMPORT_TIMEOUT)
    return binary, hashes_of(needed)


def _from_library(request: Request) -> tuple[Binary, dict[str, str]]:
    name = request.file
    if Path(name).name != name or Path(name).exists():
        name = str(Path(_existing(name)).absolute())
    with _loading(request) as child:
        file, needed = child.call(trial.locate, name, timeout=IMPORT_TIMEOUT)
        data = file.read_bytes()
        contents = contents_of(data)
        described = request.described(contents)
        prototypes = described or request.assumed(contents.symbols)
        binary = Binary(
            str(file), data, tuple(prototypes), _own(needed), request.arguments.parameters
        )
        child.call(trial.check_loads, binary, timeout=IMPORT_TIMEOUT)
    if not (described or request.listed or request.rule):
        binary = replace(binary, guessed=True)
        with suppress(ChildLost):  # the measurement will show that
            binary = _in_its_own_type(binary, request)
    return binary, hashes_of(needed)


def _in_its_own_type(binary: Binary, request: Request) -> Binary:
    """Keep the one of the assumed prototypes that works, if a trial can tell."""
    usual, others = binary.prototypes[0], []
    if request.arguments.alpha_is_optional:
        n, alpha, x = usual.parameters
        others = [usual._replace(parameters=parameters) for parameters in ((n, x, alpha), (n, x))]
    for prototype in (*binary.prototypes, *others[:1]):
        candidate = replace(binary, prototypes=(prototype,), guessed=False)
        with Child() as child:  # a new one, since a wrong call may leave the processor confused
            if not child.call(
                oscillates, candidate, request.arguments, prototype.dtype, timeout=_TRIAL_TIMEOUT
            ):
                continue
        if prototype not in others:
            return candidate
        # At alpha = 0 the two are alike, and a wrong guess would give nonsense.
        lists = [*(other.listed for other in others), "int n, int alpha, double x"]
        names = [quoted(f"{request.file}:{request.name}({listed})") for listed in lists]
        raise InputError(
            f"it cannot be called as {usual}, since x seems to come second; name it as {names[0]}, "
            f"or if it takes no α, as {names[1]}, or if α is an integer, as {names[2]}"
        )
    return binary


@contextmanager
def _loading(request: Request) -> Iterator[Child]:
    try:
        with Child() as child:
            yield child
    except ChildLost as lost:
        raise InputError(f"{request.file} does not load: {lost.message}") from None
    except (OSError, AttributeError) as error:
        cause = re.sub(r"^\S*(target\.so|laguerre-lab-\S*): ", "", str(error))
        if "undefined symbol" in cause and language_of(request.file):
            cause += "; name the library or the file that defines it in LDLIBS, as in LDLIBS=-lgsl"
        raise InputError(f"{request.file} does not load: {cause}") from None


def _not_exported(request: Request, compiler: Compiler, names: list[str]) -> InputError:
    text = Path(_existing(request.file)).read_text(encoding="utf-8", errors="replace")
    own = re.escape(request.name.rpartition("::")[2])
    if compiler.language is FORTRAN:
        defined = re.search(rf"\b(function|subroutine)\s+{own}\b", text, re.IGNORECASE)
    else:
        defined = re.search(rf"\b{own}\s*\([^(){{}};]*\)[\w\s]*{{", text)
    if not defined:
        return request.missing([name.rpartition("::")[2] for name in names if name != "main"])
    advice = _TO_EXPORT[compiler.language].format(
        name=request.name,
        wrapper=replace(request, rule=False).usual_prototype("mine"),
        arguments=", ".join(request.arguments.of(Kind.BLACK_BOX)),
    )
    return InputError(f"{request.name} cannot be called from outside {request.file}: {advice}")


def _existing(name: str) -> str:
    file = Path(name).expanduser()
    try:
        file.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    return str(file)


def _own(files: set[Path]) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in sorted(files) if not is_installed(file)}
