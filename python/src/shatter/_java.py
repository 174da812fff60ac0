"""Finds Java and the jar, and sizes a JVM that is started for Shatter."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from shatter._errors import ShatterError

DISTRIBUTION = Path(__file__).parent / "distribution"
JAR = DISTRIBUTION / "lib/shatter.jar"

_OLDEST_JAVA = 17

# The rest is for Python's own copy of the arrays, and for OpenBLAS's buffers.
_HEAP_SHARE = 0.5


def require_java() -> None:
    """Refuses in one line a Java that Spark would fail on with many."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(os.path.join(home, "bin", "java") if home else "java")
    if java is None:
        place = f"in JAVA_HOME ({home})" if home else "on the PATH"
        raise ShatterError(f"there is no java {place}; Shatter needs Java {_OLDEST_JAVA} or later")
    # Unlike -version, this starts no JVM.
    said = subprocess.run([java, "-fullversion"], capture_output=True, text=True, check=False)
    version = re.search(r'version "([^"]+)"', said.stderr + said.stdout)
    if version:
        require_version(version[1], java)
    elif said.returncode != 0:
        raise ShatterError(f"{java} does not run; Shatter needs Java {_OLDEST_JAVA} or later")


def require_version(version: str, whose: str) -> None:
    """Takes a version such as 1.8.0_402 or 17.0.2."""
    major = re.match(r"(?:1\.)?(\d+)", version)
    if major and int(major[1]) < _OLDEST_JAVA:
        raise ShatterError(
            f"{whose} is Java {major[1]}; set JAVA_HOME to Java {_OLDEST_JAVA} or later"
        )


def launch_environment(arguments: Sequence[str] = ()) -> dict[str, str]:
    """Variables for spark-submit, which ranks them below every setting of the user's."""
    # OpenBLAS keeps large buffers on the stack, and fresh pages for each tile are slow.
    defaults = ["-Xss16m", "-XX:MaxHeapFreeRatio=100"]
    # spark-submit takes Python for a shell, and would draw a bar for each stage that takes long.
    defaults.append("-Dspark.ui.showConsoleProgress=false")
    site = os.environ.get("SPARK_CONF_DIR") or os.environ.get("SPARK_HOME", "") + "/conf"
    if not Path(site, "log4j2.properties").is_file():
        defaults.append(f"-Dlog4j2.configurationFile={DISTRIBUTION / 'conf/log4j2.properties'}")
    heap = f"{max(1024, int(_HEAP_SHARE * machine_memory()) >> 20)}m"
    local = {}
    if not _may_name_a_master(arguments):
        # Every JVM is on this machine, so nothing listens outside.
        defaults.append("-Dspark.ui.enabled=false")
        local["SPARK_LOCAL_IP"] = os.environ.get("SPARK_LOCAL_IP", "127.0.0.1")
    return local | {
        "SPARK_SUBMIT_OPTS": f"{shlex.join(defaults)} {os.environ.get('SPARK_SUBMIT_OPTS', '')}",
        "SPARK_DRIVER_MEMORY": os.environ.get("SPARK_DRIVER_MEMORY", heap),
    }


def _may_name_a_master(arguments: Sequence[str]) -> bool:
    variables = ("MASTER", "SPARK_HOME", "SPARK_CONF_DIR", "PYSPARK_SUBMIT_ARGS")
    signs = ("--master", "spark.master", "--properties-file")
    return any(map(os.environ.get, variables)) or any(
        sign in argument for argument in arguments for sign in signs
    )


def machine_memory() -> int:
    """The bytes of this machine, or of this container if it has fewer."""
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        limit = Path("/sys/fs/cgroup", name)
        if os.access(limit, os.R_OK) and (text := limit.read_text().strip()).isdigit():
            sizes.append(int(text))
    return min(sizes)
