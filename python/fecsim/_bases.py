"""What codecs and channels in Python derive from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ._arrays import Symbols, as_whole
from ._codes import Code, codec
from ._errors import InputError
from ._specs import SpecLike

_MAX_FRAME_BITS = 2**24


@dataclass(frozen=True)
class Parameter:
    """Says more of a parameter of `__init__`: `p: Annotated[float, Parameter(min=0, max=1)]`."""

    help: str = ""
    min: float | None = None
    max: float | None = None
    log: bool = False
    """Whether a plot shows it on a logarithmic axis."""


class Codec:
    """A code or a decoder of your own. A subclass defines `decode`, and perhaps `encode`.

    `decode(self, words)` gets a batch of shape (frames, n), which it may change, and returns
    `(words, statuses)` or a `Decoded`. A parameter named `llrs` gets the LLRs, and one named
    `erased` the erasures. If the words do not hold the message, it returns
    `(words, statuses, messages)`, and None for the words stands for the encoded messages.
    """

    thread_safe: ClassVar[bool] = False
    """Whether several threads may be within one object's methods at once."""

    decode: Callable[..., Any]

    def __init__(
        self,
        n: int | None = None,
        k: int | None = None,
        *,
        encoder: SpecLike | None = None,
        q: int | None = None,
        corrects: int = 0,
        detects: int = 0,
        fills: int = 0,
        distance: int | None = None,
        bounded_distance: bool = False,
        codeword_independent: bool = False,
        iterative: bool = False,
    ) -> None:
        """Give `n`, `k` and, for symbols, the number `q` of their values; or else an `encoder`.

        The rest are claims, which `fecsim.verify` tests and the methods rely on. So many errors
        are always corrected (`corrects`) or never silent (`detects`), and so many erasures filled
        in (`fills`). `bounded_distance`: the decoder fails on all other words.
        `codeword_independent`: the code is linear and the outcome the same for every codeword,
        which allows the faster `pattern` method. An `iterative` decoder returns a `Decoded` with
        its iterations.
        """
        if isinstance(n, str):
            raise InputError(
                f"Codec is the base of your own classes; a built-in code is fecsim.codec({n!r})"
            )
        self.encoder: Any = (
            encoder if encoder is None or isinstance(encoder, Code) else codec(encoder)
        )
        """The `Code` that encodes, or None."""
        own = self.encoder
        if own is not None:
            for name, size in (("n", n), ("k", k), ("q", q)):
                if size not in (None, getattr(own, name)):
                    raise InputError(f"{name} is {size}, but {getattr(own, name)} in {own}")
            n, k, q, distance = own.n, own.k, own.q, distance or own.distance
        self.n = as_whole(n, 1, _MAX_FRAME_BITS, "n")
        self.k = as_whole(k, 1, self.n, "k")
        self.q = as_whole(2 if q is None else q, 2, 2**16, "q")
        self.symbol_bits = (self.q - 1).bit_length()
        self._claims = {
            "corrects": as_whole(corrects, 0, self.n, "corrects"),
            "detects": as_whole(detects, 0, self.n, "detects"),
            "fills": as_whole(fills, 0, self.n, "fills"),
            "distance": as_whole(1 if distance is None else distance, 1, self.n, "distance"),
            "bounded_distance": bool(bounded_distance),
            "codeword_independent": bool(codeword_independent),
            "iterative": bool(iterative),
        }
        if self.n * self.symbol_bits > _MAX_FRAME_BITS:
            raise InputError(f"a frame may have at most {_MAX_FRAME_BITS} bits")

    def encode(self, messages: Symbols) -> Any:
        """Turns messages of shape (frames, k) into words of shape (frames, n)."""
        return self.encoder.encode(messages)


class Channel:
    """A channel of your own. A subclass defines `transmit`, `llrs` or both.

    They take all chance from `rng`, and treat each frame on its own. `n`, `symbol_bits`, `q` and
    `rate` are those of the code, and are there before `__init__` runs.
    """

    thread_safe: ClassVar[bool] = False
    """Whether several threads may be within one object's methods at once."""
    on_symbols: ClassVar[bool] = False
    """Whether `transmit` gets the code's symbols, of any alphabet, in place of their bits."""

    n: int
    symbol_bits: int
    q: int
    rate: float
    _symmetric = False

    def __init__(self, *, symmetric: bool = False) -> None:
        """`symmetric` claims that the noise does not depend on what is sent.

        That allows the faster `pattern` method, and `fecsim.verify` tests it.
        """
        self._symmetric = bool(symmetric)

    def transmit(self, words: Symbols, rng: np.random.Generator) -> Any:
        """Returns the received words, or `(received, erased)`. By default, the signs of `llrs`."""
        raise NotImplementedError

    def llrs(self, words: Symbols, rng: np.random.Generator) -> Any:
        """Returns ln(P(0) / P(1)) for each of the bits."""
        raise NotImplementedError
