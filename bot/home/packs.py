"""The rule packs: the built-in ones and the operator's own, each read when first needed."""

import re
import time
from collections.abc import Iterator
from pathlib import Path

import flows
from bot.home.settings import read_toml_text
from flows.banding import limits
from flows.load import load_pack
from flows.mistakes import TomlError, suggestion
from flows.pack import Pack, Rule
from scoring.catalogue import METHODS
from scoring.parameters import ParameterError, with_defaults

BUILT_IN = Path(flows.__file__).with_name("packs")
EXAMPLES = BUILT_IN.with_name("examples")
RESCAN_SECONDS = 1.0

Stamp = tuple[Path, int, int]


class UnknownPackError(LookupError):
    """There is no usable pack of that name; the message says what there is."""


def pack_id(name: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")


def read_pack(path: Path) -> Pack:
    """Raises TomlError, each of whose problems names the file."""
    try:
        pack = load_pack(read_toml_text(path), pack_id(path.stem))
        problems = [p for n, rule in enumerate(pack.rule, 1) for p in method_problems(rule, f"rule[{n}]")]
        if pack.id != pack_id(path.stem):
            problems.append(
                f"id: a pack is named by its file. Remove this key, or rename the file to {pack.id}.toml."
            )
    except TomlError as error:
        problems = list(error.problems)
    if problems:
        raise TomlError(*(f"{path.name}: {problem}" for problem in problems))
    return pack


def method_problems(rule: Rule, key: str) -> Iterator[str]:
    if not rule.method:
        return
    if (method := METHODS.get(rule.method)) is None:
        yield f'{key}.method: there is no "{rule.method}". {suggestion(rule.method, METHODS)}'
        return
    for name, value in rule.parameters.items():
        if name not in method.parameters:
            yield f"{key}.parameters.{name}: no such parameter. {suggestion(name, method.parameters)}"
            continue
        try:
            with_defaults(rule.method, {name: value})
        except ParameterError as error:
            yield f"{key}.parameters: {error}."
    for name in {name for band in rule.bands for name in limits(band.under) | limits(band.up_to)}:
        if name not in method.components:
            yield f'{key}.bands: the method gives no "{name}". {suggestion(name, method.components)}'


class Packs:
    """A file in `folder` replaces the built-in pack of its name, and is noticed while serving."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._stamps: dict[str, Stamp] = {}
        self._read: dict[str, Pack | TomlError] = {}
        self._scanned = -RESCAN_SECONDS
        self._version = 0

    @property
    def version(self) -> int:
        """Changes when any pack's file does."""
        if time.monotonic() - self._scanned >= RESCAN_SECONDS:
            self.rescan()
        return self._version

    def rescan(self) -> None:
        self._scanned = time.monotonic()
        stamps = {}
        for path in (*_toml_files(BUILT_IN), *_toml_files(self.folder)):
            try:
                found = path.stat()
                stamps[pack_id(path.stem)] = (path, found.st_mtime_ns, found.st_size)
            except OSError:
                stamps[pack_id(path.stem)] = (path, 0, 0)
        if stamps != self._stamps:
            self._read = {
                name: pack for name, pack in self._read.items() if stamps.get(name) == self._stamps[name]
            }
            self._stamps, self._version = stamps, self._version + 1

    def files(self) -> dict[str, Path]:
        _ = self.version
        return {name: stamp[0] for name, stamp in self._stamps.items()}

    def _load(self, name: str) -> Pack | TomlError:
        if name not in self._read:
            try:
                self._read[name] = read_pack(self._stamps[name][0])
            except TomlError as error:
                self._read[name] = error
        return self._read[name]

    def get(self, name: str) -> Pack:
        """By id or by name."""
        _ = self.version
        wanted = name if name in self._stamps else pack_id(name)
        if wanted in self._stamps:
            if isinstance(pack := self._load(wanted), TomlError):
                raise UnknownPackError(
                    f'The rules for "{wanted}" are unavailable until their file is mended: {pack}'
                )
            return pack
        for pack in self.all():
            if pack.name.casefold() == name.strip().casefold():
                return pack
        raise UnknownPackError(f'There are no rules for "{name[:60]}". {suggestion(name[:60], self._stamps)}')

    def all(self) -> list[Pack]:
        """Those that load: entry rules before the rest, and the operator's own first."""
        packs = [pack for name in self.files() if isinstance(pack := self._load(name), Pack)]
        return sorted(
            packs, key=lambda pack: (pack.rates_destination, self._stamps[pack.id][0].parent == BUILT_IN)
        )

    def own(self) -> list[Pack]:
        names = (name for name, path in self.files().items() if path.parent != BUILT_IN)
        return [pack for name in names if isinstance(pack := self._load(name), Pack)]

    def problems(self) -> list[str]:
        broken = (error for name in self.files() if isinstance(error := self._load(name), TomlError))
        return [problem for error in broken for problem in error.problems]


def _toml_files(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except PermissionError:
        # It may replace any built-in pack with a stricter one, so each is reported as unreadable.
        return [folder / path.name for path in BUILT_IN.glob("*.toml")]
    except OSError:
        return []
    # Editors and archivers leave hidden twins beside a file.
    return [path for path in paths if path.suffix.lower() == ".toml" and not path.name.startswith((".", "~"))]
