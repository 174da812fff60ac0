"""Runs one call of the library: its progress, its cancellation, and its failures as Python's."""

import json
import logging
import shutil
import signal
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from numpy.linalg import LinAlgError
from pyspark.errors import IllegalArgumentException
from tqdm import tqdm

from shatter import _reply
from shatter._errors import ResultTooLarge, ShatterError, ShatterWarning, ToleranceNotMet
from shatter._inputs import Inputs, MatrixLike, hadoop_path, is_local, owner, require_doubles
from shatter._java import machine_memory
from shatter._options import Options, for_library, require_known
from shatter._reply import Reply
from shatter._session import Java, jvm, session

T = TypeVar("T")

_SECONDS_BEFORE_BAR = 2.0
_LONGEST_PAUSE = 0.05


def run(
    operation: str,
    matrices: Sequence[MatrixLike | None],
    publish: Callable[[Reply], T],
    options: Options,
    drop: bool = False,
    **own: Any,  # noqa: ANN401
) -> T:
    """Returns what ``publish`` makes of the result, whose matrices ``drop`` leaves out.

    ``own`` are the keywords that only this operation takes.
    """
    require_known(options)
    if matrices[0] is None:
        raise ValueError("A must be a matrix, not None")
    given = [matrix for matrix in matrices if matrix is not None]
    if own.get("digits") is not None:
        require_doubles(given)
    gather = options.get("gather")
    gather = all(map(is_local, given)) if gather is None else bool(gather)
    spark = session(owner(given))
    with tempfile.TemporaryDirectory(prefix="shatter-") as name:
        folder = Path(name)
        room = min(machine_memory(), shutil.disk_usage(folder).free)
        call = jvm().shatter.jobs.python.Call(spark._jsparkSession, name, room)
        inputs = Inputs(spark, call.uploads(), folder, options)
        with _refusals():
            asked = for_library({**options, **own})
            made = inputs.of(given)
        target = hadoop_path(own["target"]) if "target" in own else ""
        fate = "drop" if drop else "gather" if gather else "keep"
        with _cancelled_on_leaving(call), _noting_ctrl_c() as presses:
            call.start(operation, made, asked, target, fate)
            _follow(call, operation, options.get("progress"), presses)
        ended = json.loads(call.reply())
        if "failure" in ended:
            raise _failure(ended["failure"], inputs.unnamed(ended["message"]), ended["trace"])
        if "result" not in ended:
            raise ToleranceNotMet(ended["shortfall"])
        reply = _reply.read(
            ended["result"], folder, call, spark, gather and "ungathered" not in ended
        )
    for note in reply.notes:
        logging.getLogger("shatter").info("%s", note)
    for warning in reply.warnings:
        warnings.warn(warning, ShatterWarning, stacklevel=3)
    if "shortfall" in ended:
        raise ToleranceNotMet(ended["shortfall"], publish(reply))
    if "ungathered" in ended:
        way_out = "give gather=False and shatter.save them; this error's result has them so"
        raise ResultTooLarge(f"{ended['ungathered']}; {way_out}", publish(reply))
    return publish(reply)


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except IllegalArgumentException as refusal:
        raise ValueError(str(refusal).partition("\n\nJVM stacktrace")[0]) from None


@contextmanager
def _cancelled_on_leaving(call: Java) -> Iterator[None]:
    """After Ctrl-C, waits until the call's jobs have ended and its tiles are freed."""
    try:
        yield
    except BaseException:
        call.cancel()
        while call.poll():
            time.sleep(_LONGEST_PAUSE)
        call.close()
        raise


@contextmanager
def _noting_ctrl_c() -> Iterator[list[int]]:
    """Holds Ctrl-C back until the block ends.

    PySpark's handler would cancel the jobs of every thread, and breaks a Py4J call that it meets.
    """
    presses: list[int] = []
    handler = signal.getsignal(signal.SIGINT)
    usual = handler is signal.default_int_handler or "pyspark" in getattr(handler, "__module__", "")
    if not usual or threading.current_thread() is not threading.main_thread():
        yield presses
        return
    signal.signal(signal.SIGINT, lambda number, frame: presses.append(number))
    try:
        yield presses
    finally:
        signal.signal(signal.SIGINT, handler)
    if presses:
        raise KeyboardInterrupt


def _follow(call: Java, operation: str, shown: bool | None, presses: list[int]) -> None:
    """Draws the bar until the call has ended, or Ctrl-C is pressed."""
    if shown is None:
        shown = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    pause = 0.002
    with tqdm(disable=not shown, delay=_SECONDS_BEFORE_BAR, leave=False, miniters=0) as bar:
        while not presses and (state := call.poll()):
            found, size, stage = state.split(" ", 2)
            bar.total = int(size)
            counted = "|{bar}| {n}/{total} " if bar.total else ""
            bar.bar_format = f"{operation}: {counted}[{{elapsed}}] {{desc}}"
            bar.set_description_str(stage, refresh=False)
            bar.n = int(found)
            bar.update(0)
            time.sleep(pause)
            pause = min(_LONGEST_PAUSE, 1.5 * pause)


def _failure(kind: str, message: str, trace: str) -> Exception:
    logging.getLogger("shatter").debug("%s", trace)
    if kind == "input":
        return ValueError(message)
    if kind == "numerical":
        return LinAlgError(message)
    if kind == "storage":
        return OSError(message)
    if kind == "memory":
        return MemoryError(
            "Spark is out of memory; raise spark.executor.memory (spark.driver.memory on a local "
            "master) before the session starts, or lower leaf_size"
        )
    # Nobody foresaw any other, and it may have taken hours to meet: the trace is all there is.
    return ShatterError(message if kind == "cancelled" else trace)
