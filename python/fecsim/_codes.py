"""Codes and channels at work on arrays."""

import json
import secrets
from dataclasses import dataclass
from typing import Any, Final, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _matrices, _native, _specs
from ._arrays import Llrs, Symbols, as_llrs, as_rows, as_symbols, as_whole
from ._errors import InputError, import_extra
from ._registry import make_registry
from ._specs import SpecLike

CLEAN: Final = 0
CORRECTED: Final = 1
FAILED: Final = 2


@dataclass(frozen=True, eq=False)
class Decoded:
    """What a decoder made of a batch, with a row for each frame."""

    words: Symbols
    status: NDArray[np.uint8]
    """CLEAN, CORRECTED or FAILED."""
    messages: Symbols
    iterations: NDArray[np.uint32] | None = None
    """Of an iterative decoder."""
    message_llrs: Llrs | None = None
    """With `soft=True`."""


def _like(given: NDArray[Any], rows: NDArray[Any]) -> NDArray[Any]:
    """With the leading axes of what was given."""
    return rows.reshape(given.shape[:-1] + rows.shape[1:])


class Code:
    """A code with its decoder, from `fecsim.codec`. Threads may share it.

    Words and messages are arrays of symbols with a row for each frame; a single row, or more axes,
    will do too. Those that are C-contiguous uint8 (uint16 above 8 bits), and LLRs that are
    C-contiguous float32, are read in place.
    """

    def __init__(self, native: _native.Codec) -> None:
        self._native = native
        self._idle_decoders: list[_native.Decoder] = []
        self.spec: Final[str] = native.spec
        """The canonical spec."""
        self.n: Final[int] = native.n
        """Symbols in a word."""
        self.k: Final[int] = native.k
        """Symbols in a message."""
        self.symbol_bits: Final[int] = native.symbol_bits
        self.q: Final[int] = native.q
        """The number of values that a symbol takes."""
        self.rate: Final[float] = native.k / native.n
        self.corrects: Final[int] = native.corrects
        """So many errors are always corrected."""
        self.detects: Final[int] = native.detects
        """So many errors never pass silently."""
        self.fills: Final[int] = native.fills
        """So many erasures are always filled in."""
        self.distance: Final[int] = native.distance
        """A lower bound on the minimum distance."""

    @property
    def message_positions(self) -> NDArray[np.intp] | None:
        """Where a word holds each message symbol; None if the code is not systematic."""
        if not self._native.systematic:
            return None
        return np.array(self._native.message_positions or range(self.k), np.intp)

    def encode(self, messages: ArrayLike) -> Symbols:
        """Turns messages of shape (frames, k) into words of shape (frames, n)."""
        given = as_symbols(messages, self.k, self.q, "messages")
        return _like(given, self._native.encode(as_rows(given)))

    def decode(
        self,
        words: ArrayLike | None = None,
        erased: ArrayLike | None = None,
        *,
        llrs: ArrayLike | None = None,
        soft: bool = False,
    ) -> Decoded:
        """Decodes `words`, in which `erased` marks symbols, or `llrs`.

        An LLR is ln(P(0) / P(1)) of one bit, and a zero is an erasure. A decoder of hard decisions
        gets their signs. `soft` asks for the a-posteriori LLRs of the message bits.
        """
        if (words is None) == (llrs is None) or (llrs is not None and erased is not None):
            raise InputError("give words, perhaps with erased, or else llrs")
        lost = None
        if llrs is not None:
            self._native.require_bits()
            given = as_llrs(llrs, self.n * self.symbol_bits, "llrs")
        else:
            given = as_symbols(words, self.n, self.q, "words", "; give soft values as llrs=")
        if erased is not None:
            lost = as_symbols(erased, self.n, 2, "erased")
            if lost.shape != given.shape:
                raise InputError(f"erased: expected shape {given.shape}, not {lost.shape}")
            lost = as_rows(lost)
        try:
            decoder = self._idle_decoders.pop()
        except IndexError:
            decoder = _native.Decoder(self._native)
        mended, status, messages, posteriors, iterations = decoder.decode(
            as_rows(given), lost, llrs is not None, bool(soft)
        )
        self._idle_decoders.append(decoder)  # not after an exception, which may leave it unsound
        return Decoded(
            _like(given, mended),
            _like(given, status[:, 0]),
            _like(given, messages),
            _like(given, np.frombuffer(iterations, np.uint32)) if self._native.iterative else None,
            _like(given, posteriors) if soft else None,
        )

    def check_matrix(self, *, sparse: bool = False) -> Any:
        """H over bits, as an array of uint8 or a scipy.sparse.csr_array."""
        return self._matrix(False, sparse)

    def generator_matrix(self, *, sparse: bool = False) -> Any:
        """G over bits, as an array of uint8 or a scipy.sparse.csr_array."""
        return self._matrix(True, sparse)

    def _matrix(self, is_generator: bool, sparse: bool) -> Any:
        starts, columns = (
            np.frombuffer(part, np.int32).copy() for part in self._native.matrix(is_generator)
        )
        shape = (len(starts) - 1, self.n * self.symbol_bits)
        if sparse:
            ones = np.ones(len(columns), np.uint8)
            return import_extra("scipy.sparse", "sparse").csr_array((ones, columns, starts), shape)
        matrix = np.zeros(shape, np.uint8)
        matrix[np.repeat(np.arange(shape[0]), np.diff(starts)), columns] = 1
        return matrix

    def info(self) -> dict[str, Any]:
        """The facts that `fecsim info --format json` prints."""
        facts: dict[str, Any] = json.loads(self._native.facts())
        return facts

    def __str__(self) -> str:
        return self.spec

    def __repr__(self) -> str:
        return f"fecsim.codec({self.spec!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_code, (self.spec, _matrices.files_of([self.spec]))


def _unpickle_code(text: str, files: dict[str, bytes]) -> Code:
    _matrices.restore(files)
    return codec(text)


def _as_seed(seed: int | None) -> int:
    return secrets.randbits(63) if seed is None else as_whole(seed, 0, 2**63 - 1, "seed")


class Link:
    """A channel for the words of one code, from `fecsim.channel`.

    A seed gives the same noise on any CPU; without one, each call draws new noise.
    """

    def __init__(self, native: _native.Channel, code: Code) -> None:
        self._native = native
        self.code: Final[Code] = code
        self.spec: Final[str] = native.spec
        """The canonical spec."""

    @overload
    def transmit(
        self, words: ArrayLike, *, seed: int | None = None, erasures: Literal[False] = False
    ) -> Symbols: ...

    @overload
    def transmit(
        self, words: ArrayLike, *, seed: int | None = None, erasures: Literal[True]
    ) -> tuple[Symbols, NDArray[np.bool_]]: ...

    def transmit(
        self, words: ArrayLike, *, seed: int | None = None, erasures: bool = False
    ) -> Symbols | tuple[Symbols, NDArray[np.bool_]]:
        """The words after hard decisions; with `erasures`, also which symbols were erased."""
        sent = as_symbols(words, self.code.n, self.code.q, "words")
        received, lost = self._native.transmit(self.code._native, as_rows(sent), _as_seed(seed))
        if erasures:
            return _like(sent, received), _like(sent, lost.view(np.bool_))
        if lost.any():
            raise InputError(f"{self.spec} erases symbols; erasures=True returns them too")
        return _like(sent, received)

    def llrs(self, words: ArrayLike, *, seed: int | None = None) -> Llrs:
        """One LLR for each bit, ln(P(0) / P(1)). A symbol has its top bit first."""
        sent = as_symbols(words, self.code.n, self.code.q, "words")
        return _like(sent, self._native.llrs(self.code._native, as_rows(sent), _as_seed(seed)))

    def __str__(self) -> str:
        return self.spec

    def __repr__(self) -> str:
        return f"fecsim.channel({self.spec!r}, {self.code.spec!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return channel, (self.spec, self.code)


def codec(spec: SpecLike, /, *values: Any, **parameters: Any) -> Code:
    """Builds a code: `codec("bch(255,239)")`, `codec("bch", n=255, t=2)` or `codec("ldpc", h)`.

    The values are those of `fecsim.spec`, without sweeps.
    """
    text = _specs.spec(spec, *values, **parameters)
    # Within a plugin's constructor the code is a part of it, and so counts in its revision.
    part = None if _matrices.files_of([text]) else _native.make_part(text)
    return Code(part or make_registry().codec(text))


def channel(spec: SpecLike, code: SpecLike, /, *values: Any, **parameters: Any) -> Link:
    """Builds a channel for a code, whose rate turns Eb/N0 into noise: `channel("bsc(0.01)", code)`.

    The values are those of `fecsim.spec`, without sweeps.
    """
    built = code if isinstance(code, Code) else codec(code)
    text = _specs.spec(spec, *values, **parameters)
    return Link(make_registry().channel(text, built._native), built)
