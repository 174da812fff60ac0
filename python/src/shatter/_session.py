"""Finds or starts a Spark session, and gives it Shatter's classes."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any
from weakref import WeakSet

from py4j.protocol import Py4JError  # type: ignore[import-untyped]
from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession

from shatter._errors import ShatterError
from shatter._java import JAR, launch_environment, require_java, require_version

# An object in the JVM, whose members Py4J finds at run time.
Java = Any

_CONNECT = (
    "Shatter calls Spark's JVM, and a Spark Connect session has none; use a classic session "
    "(without SPARK_REMOTE or .remote()), or submit the shatter command to the cluster"
)

# That of shatter.jobs.python.Call.
_PROTOCOL = 3

_lock = threading.Lock()
_supplied: WeakSet[SparkContext] = WeakSet()


def session(given: object = None) -> SparkSession:
    """The given session, the active one or a new local one, ready to run Shatter."""
    with _lock:
        spark = given or _running() or _start()
        if not isinstance(spark, SparkSession) or ".connect." in type(spark).__module__:
            raise ShatterError(_CONNECT)
        context = spark.sparkContext
        if context not in _supplied:
            if _load_classes() and not context._jsc.isLocal():
                context._jsc.addJar(JAR.as_uri())
            _supplied.add(context)
        return spark


def jvm() -> Java:
    """The root of Java's packages."""
    return SparkContext._jvm


def _running() -> SparkSession | None:
    if "SPARK_REMOTE" in os.environ or "SPARK_CONNECT_MODE_ENABLED" in os.environ:
        raise ShatterError(_CONNECT)
    if SparkContext._active_spark_context is None:
        return None
    # A session is active only in the thread that made it.
    return SparkSession.getActiveSession() or SparkSession.builder.getOrCreate()


def _start() -> SparkSession:
    if jvm() is None:
        require_java()
        with _environment(launch_environment()):
            SparkContext._ensure_initialized()
    _load_classes()
    conf = SparkConf().setAll(list(jvm().shatter.jobs.python.OwnSession.prepare().items()))
    return SparkSession.builder.config(conf=conf).getOrCreate()


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)


def _load_classes() -> bool:
    """Adds the jar where --jars would have, so a local executor shares the driver's classes.

    Returns whether the classes are this package's, and not those of a jar that the site supplies.
    """
    require_version(jvm().System.getProperty("java.specification.version"), "this session's JVM")
    url = jvm().java.io.File(str(JAR)).toURI().toURL()
    loader = _application_loader()
    found = loader.getResource("shatter/api/Eigensolver.class")
    if found is None:
        if not _takes_jars(loader):
            raise ShatterError(
                f"this session takes no jar while it runs; start it with --jars {JAR}"
            )
        loader.addURL(url)
        return True
    if found.getPath().startswith(url.toString()):
        return True
    _require_same_release(loader, found.getPath().partition("!")[0])
    return False


def _takes_jars(loader: Java) -> bool:
    mutable = jvm().Class.forName("org.apache.spark.util.MutableURLClassLoader")
    return bool(mutable.isInstance(loader))


def _application_loader() -> Java:
    """The loader that spark-submit made, which local executors ask too.

    ADD JAR gives this thread a child of it, whose classes those executors would not find.
    """
    found = loader = jvm().Thread.currentThread().getContextClassLoader()
    while loader is not None:
        if _takes_jars(loader):
            found = loader
        loader = loader.getParent()
    return found


def _require_same_release(loader: Java, jar: str) -> None:
    release = loader.loadClass("shatter.api.Eigensolver").getPackage().getImplementationVersion()
    try:
        protocol = jvm().shatter.jobs.python.Call.protocol()
    except (Py4JError, TypeError):  # The method is missing, or the class.
        protocol = None
    own = version("shatter")
    if protocol != _PROTOCOL or release not in (own, None):
        theirs = "another build" if release in (own, None) else f"release {release}"
        raise ShatterError(
            f"this session has loaded {jar}, which is {theirs} of Shatter, and the Python package "
            f"is release {own}; start the session with {JAR} in its place, or without it, or "
            "install the package that came with that jar"
        )
