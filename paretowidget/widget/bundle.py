"""The built JavaScript. A kernel sends it once; each widget carries only a small loader."""

import functools
import hashlib
import sys
from pathlib import Path
from typing import ClassVar

import anywidget
import traitlets

from .._support.errors import ParetoError

_STATIC = Path(__file__).parent.parent / "static"


@functools.cache
def source(name: str) -> str:
    try:
        return (_STATIC / name).read_text(encoding="utf-8")
    except FileNotFoundError:
        raise RuntimeError("The widget's JavaScript is not built. Run `make setup`.") from None


@functools.cache
def digest() -> str:
    return hashlib.sha256(source("widget.js").encode()).hexdigest()[:16]


class Carrier(anywidget.AnyWidget):
    """A model that is never shown, and holds the bundle for all widgets of a kernel."""

    _esm = "export default {};"
    code = traitlets.Unicode(read_only=True).tag(sync=True)

    @traitlets.default("code")
    def _bundle(self) -> str:
        return source("widget.js")


_carriers: list[Carrier] = []


def carrier() -> Carrier | None:
    """None in marimo, which closes a model when its cell re-runs, and serves code once anyway."""
    marimo = sys.modules.get("marimo")
    if marimo is not None and marimo.running_in_notebook():
        return None
    if not _carriers or _carriers[0].comm is None:
        _carriers[:] = [Carrier()]
    return _carriers[0]


class Bundled(anywidget.AnyWidget):
    """A widget whose view is in the bundle, under the name `_entry`."""

    _from_browser: ClassVar[frozenset[str]] = frozenset()
    _esm = traitlets.Unicode().tag(sync=True)
    _entry = traitlets.Unicode("editor").tag(sync=True)
    # Grows with each update, so that the browser knows when a reply's views have arrived.
    _serial = traitlets.Int().tag(sync=True)
    _digest = traitlets.Unicode().tag(sync=True)
    _carrier = traitlets.Instance(Carrier, allow_none=True).tag(
        sync=True, to_json=lambda held, _: held and f"IPY_MODEL_{held.model_id}"
    )

    def __init__(self, **traits: object) -> None:
        shared = carrier()
        code = source("loader.js" if shared else "widget.js")
        super().__init__(_esm=code, _digest=digest(), _carrier=shared, **traits)
        self.on_msg(self._receive)

    def _receive(self, _: object, content: object, buffers: object) -> None:
        if content == "send the bundle":  # from a host that cannot look the carrier up
            self.send({"bundle": source("widget.js")})
            return
        ticket = content.get("ticket") if isinstance(content, dict) else None
        reply: dict[str, object] = {"error": "The kernel was interrupted."}
        try:
            reply = {"result": self._answer(content)}
        except ParetoError as error:
            reply = {"error": str(error)}
        except Exception as error:  # most likely in one of the user's observers
            reply = {"error": f"Python raised {type(error).__name__}: {error}"}
            raise
        finally:
            reply["ticket"] = ticket if isinstance(ticket, str) else None
            self.send({**reply, "serial": self._serial})

    def _answer(self, content: object) -> object:
        """Carry out a message from the browser, and return what it should get back."""
        raise NotImplementedError

    def set_state(self, sync_data: dict[str, object]) -> None:
        """The browser may change the settings, and nothing else."""
        try:
            super().set_state({k: v for k, v in sync_data.items() if k in self._from_browser})
        except traitlets.TraitError as error:
            raise ParetoError(str(error)) from None

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self.layout.close()  # ipywidgets would keep it for as long as the kernel lives
        super().close()
