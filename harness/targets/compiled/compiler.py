"""From a source file to a shared library, with the compiler and flags of the environment."""

import os
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from laguerre_lab.harness.errors import CompilerError, InputError

_DEFAULT_FLAGS = "-O2"
_TIMEOUT = 600  # seconds
# As in a program, a helper called `gamma` must be the file's own, and may be inlined.
_OWN_NAMES_FIRST = ["-fno-semantic-interposition", "-Wl,-Bsymbolic"]
_TO_DESCRIBE = ["-O0", "-g", "-w", "-fno-lto"]


class Language(NamedTuple):
    name: str
    compiler: str  # the variable that names it
    default: str
    flags: str  # the variable that holds them
    suffixes: str


C = Language("C", "CC", "cc", "CFLAGS", ".c")
CPP = Language("C++", "CXX", "c++", "CXXFLAGS", ".cpp .cc .cxx .c++ .C")
FORTRAN = Language(
    "Fortran",
    "FC",
    "gfortran",
    "FFLAGS",
    ".f .for .ftn .f90 .f95 .f03 .f08 .F .FOR .FTN .F90 .F95 .F03 .F08",
)


def language_of(file: str) -> Language | None:
    suffix = Path(file).suffix
    return next((one for one in (C, CPP, FORTRAN) if suffix in one.suffixes.split()), None)


@dataclass(frozen=True)
class Compiler:
    language: Language
    environment: dict[str, str]  # the variables that the user set

    @classmethod
    def of(cls, language: Language) -> "Compiler":
        names = (language.compiler, "CPPFLAGS", language.flags, "LDFLAGS", "LDLIBS")
        return cls(language, {name: os.environ[name] for name in names if name in os.environ})

    @property
    def command(self) -> list[str]:
        return self._words(self.language.compiler) or [self.language.default]

    @property
    def flags(self) -> list[str]:
        own = self._words(self.language.flags, _DEFAULT_FLAGS)
        return [*self._words("CPPFLAGS"), *own, *self._words("LDFLAGS")]

    @property
    def libraries(self) -> list[str]:
        return self._words("LDLIBS")

    def version(self) -> str:
        return self._run(["--version"]).stdout.strip().partition("\n")[0]

    def build(self, file: str, beside: str = "") -> bytes:
        """Return the library to measure. `beside` is the text of a second source file."""
        return self._library(file, self.flags, beside)

    def build_to_describe(self, file: str) -> bytes:
        """Return a library that is never run, but tells the prototypes of its functions."""
        kept = [flag for flag in self.flags if flag not in ("-s", "-Wl,-s", "-gsplit-dwarf")]
        try:
            return self._library(file, [*kept, *_TO_DESCRIBE])
        except CompilerError:
            self.build(file)  # an error is shown as the user's own flags give it
            return b""

    def _library(self, file: str, flags: list[str], beside: str = "") -> bytes:
        with tempfile.TemporaryDirectory(prefix="laguerre-lab-") as folder:
            library = Path(folder, "target.so")
            sources = [os.path.join(".", file) if file[0] in "-@" else file]
            if beside:
                sources.append(os.path.join(folder, "beside" + Path(file).suffix))
                Path(sources[-1]).write_text(beside, encoding="utf-8")
            ours = self._own_flags(folder)
            done = self._run([*flags, *ours, *sources, "-o", str(library), *self.libraries, "-lm"])
            if done.returncode:
                command = shlex.join([*self.command, *flags, *self.libraries])
                raise CompilerError(f"{file} does not compile with {command}:\n{done.stdout}")
            if not library.exists():
                raise InputError(f"{shlex.join([*self.command, *flags])} made no library of {file}")
            return library.read_bytes()

    def _own_flags(self, folder: str) -> list[str]:
        flags = ["-shared", "-fPIC"]
        if sys.platform == "linux":
            flags += _OWN_NAMES_FIRST
        if any(flag.startswith("-fvisibility=") for flag in self.flags):
            flags.append("-fvisibility=default")
        # An unchanged source must give the same bytes, whatever the temporary folder.
        if any(flag.startswith(("-g", "-flto")) for flag in self.flags):
            flags += [f"-ffile-prefix-map={folder}=.", "-gno-record-gcc-switches"]
            flags.append("-frandom-seed=0")
        if self.language is FORTRAN and not any(flag.startswith("-J") for flag in self.flags):
            flags.append(f"-J{folder}")  # for its .mod files
        return flags

    def _run(self, arguments: list[str]) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                [*self.command, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={"SOURCE_DATE_EPOCH": "0"} | dict(os.environ),  # which fixes __TIME__
                errors="replace",
                timeout=_TIMEOUT,
            )
        except OSError as error:
            raise InputError(
                f"cannot run the {self.language.name} compiler {self.command[0]}: "
                f"{error.strerror}; install one, or name it in {self.language.compiler}"
            ) from None
        except subprocess.TimeoutExpired:
            raise InputError(f"{self.command[0]} did not finish within {_TIMEOUT} s") from None

    def _words(self, variable: str, default: str = "") -> list[str]:
        text = self.environment.get(variable, default)
        try:  # on Windows a backslash is part of a path
            return shlex.split(text.replace("\\", "\\\\") if sys.platform == "win32" else text)
        except ValueError as error:
            raise InputError(f"cannot read {variable}: {error}") from None
