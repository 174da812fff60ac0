"""Whole programs, each in a process of its own."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pyspark
import pytest
import shatter

COMMAND = str(Path(sys.executable).with_name("shatter"))
SOLVE = (sys.executable, "-c", "import shatter; shatter.eig([[1]])")


def run(*command: str, place: Path, **variables: str) -> subprocess.CompletedProcess[str]:
    environment = os.environ | variables
    return subprocess.run(
        command, cwd=place, env=environment, capture_output=True, text=True, check=False
    )


def complaints(ended: subprocess.CompletedProcess[str]) -> list[str]:
    """Spark 4 starts its JVM with a module that Java warns of."""
    return [line for line in ended.stderr.splitlines() if "incubator" not in line]


def test_the_worked_example_prints_what_the_page_says(tmp_path: Path) -> None:
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    example = re.search(
        r"## A worked example.*?```python\n(.*?)```.*?```\n(.*?)```", page, re.DOTALL
    )
    assert example
    ended = run(sys.executable, "-c", example[1], place=tmp_path)
    assert (ended.stdout, complaints(ended)) == (example[2], [])


def test_the_command_solves_a_file(tmp_path: Path) -> None:
    np.save(tmp_path / "a.npy", np.diag([1.0, 2.0]))
    ended = run(COMMAND, "eig", "a.npy", "-o", "result", place=tmp_path)
    assert (ended.returncode, complaints(ended)) == (0, [])
    assert f'"{shatter.__version__}"' in (tmp_path / "result/report.json").read_text()


def test_executors_in_other_processes_get_the_jar_and_the_arrays(tmp_path: Path) -> None:
    program = """
import numpy as np, shatter
from pyspark.sql import SparkSession
spark = SparkSession.builder.master("local-cluster[1,1,1024]").getOrCreate()
a = np.arange(12).reshape(4, 3) * (1 + 2j)
assert np.allclose(shatter.matmul(a, a.T, block_size=2), a @ a.T)
assert shatter.load(a, gather=False).count() == 12
"""
    home = tmp_path / "spark"  # Its worker writes here.
    home.mkdir()
    for name in ("bin", "jars", "python"):
        (home / name).symlink_to(Path(pyspark.__file__).with_name(name))
    ended = run(
        *SOLVE[:2],
        program,
        place=tmp_path,
        SPARK_HOME=str(home),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_SCALA_VERSION="2.12" if pyspark.__version__ < "4" else "2.13",
    )
    assert ended.returncode == 0, ended.stderr[:3000]


def test_a_session_with_another_jar_and_little_room_for_results(tmp_path: Path) -> None:
    zipfile.ZipFile(tmp_path / "other.jar", "w").close()
    program = """
import sys, numpy as np, shatter
from pyspark.sql import SparkSession
assert "pyspark.mllib" not in sys.modules
spark = SparkSession.builder.config("spark.driver.maxResultSize", "1m").getOrCreate()
spark.sql("ADD JAR other.jar")
try:
    shatter.load(np.ones((900, 900)))
except shatter.ResultTooLarge as error:
    print(error, error.result.count())
"""
    ended = run(*SOLVE[:2], program, place=tmp_path, SPARK_LOCAL_IP="127.0.0.1")
    assert re.search("maxResultSize; give gather=False.* 810000", ended.stdout), ended.stderr


def test_a_jar_of_another_release_is_named(tmp_path: Path) -> None:
    own = Path(shatter.__file__).parent / "distribution/lib/shatter.jar"
    with zipfile.ZipFile(own) as source, zipfile.ZipFile(tmp_path / "site.jar", "w") as site:
        site.writestr("META-INF/MANIFEST.MF", "Implementation-Version: 0.1.0\n")
        for name in source.namelist():
            if name.startswith("shatter/"):
                site.writestr(name, source.read(name))
    ended = run(*SOLVE, place=tmp_path, PYSPARK_SUBMIT_ARGS="--jars site.jar pyspark-shell")
    assert "site.jar, which is release 0.1.0" in ended.stderr.splitlines()[-1]


@pytest.mark.parametrize(("version", "words"), [("", "there is no java"), ("1.8.0", "is Java 8")])
def test_a_missing_or_old_java_is_one_line(tmp_path: Path, version: str, words: str) -> None:
    if version:
        (tmp_path / "bin").mkdir()
        java = tmp_path / "bin/java"
        java.write_text(f"#!/bin/sh\necho 'openjdk full version \"{version}\"' >&2\n")
        java.chmod(0o755)
    said = run(COMMAND, "--help", place=tmp_path, JAVA_HOME=str(tmp_path)).stderr
    assert words in said
    assert said.count("\n") == 1
    assert words in run(*SOLVE, place=tmp_path, JAVA_HOME=str(tmp_path)).stderr.splitlines()[-1]


def test_spark_connect_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SPARK_REMOTE", "local")
    with pytest.raises(shatter.ShatterError, match="Spark Connect"):
        shatter.eig([[1]])
