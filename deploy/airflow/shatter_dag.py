"""Diagonalizes each day's matrix on YARN. For Airflow 3.3 with the Apache Spark provider 6.3.

The connection spark_default names the master (yarn) and the deploy mode (cluster). SHATTER_HOME
names the unpacked distribution, wherever Airflow parses or runs this file.

Let later tasks depend on this one, and not on a sensor for _SUCCESS: when a day is computed anew,
the old file stays until the new result is complete. It holds the run and the try that wrote it.
"""

import os
import re
from datetime import datetime, timedelta, timezone
from pathlib import Path

from airflow.providers.apache.spark.hooks.spark_submit import SparkSubmitHook
from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG, Context
from airflow.sdk.exceptions import AirflowException, AirflowFailException

HOME = Path(os.environ.get("SHATTER_HOME", "/opt/shatter"))

# A run that is started by hand may have no logical date, and then no ds.
# It takes the day on which it was started, also when it is retried.
DAY = "{{ (dag_run.logical_date or dag_run.run_after) | ds }}"


def settings(file: Path) -> dict[str, str]:
    """A file's one-line settings. As a properties_file it would replace the site's defaults."""
    line = re.compile(r"^[ \t]*(spark\.[^\s=:]+)[ \t]*[=:]?[ \t]*(.*?)[ \t]*$", re.MULTILINE)
    return dict(line.findall(file.read_text(encoding="utf-8")))


class ShatterOperator(SparkSubmitOperator):
    """Does not retry bad input (exit code 2) or a missed tolerance (3), which would recur."""

    final: str | None = None

    def execute(self, context: Context) -> None:
        try:
            super().execute(context)
        except AirflowException as failure:
            if self.final:
                raise AirflowFailException(self.final) from failure
            raise

    def _get_hook(self) -> SparkSubmitHook:
        # spark-submit exits 1 after any failure. Shatter's code is in the diagnostics that it
        # prints, which the provider logs but leaves out of its exception.
        hook = super()._get_hook()
        read = hook._process_spark_submit_log
        hook._process_spark_submit_log = lambda lines: read(map(self._watch, lines))
        return hook

    def _watch(self, line: str) -> str:
        if found := re.search(r"shatter: .* \(exit code [23]\)", line):
            self.final = found.group()
        return line


with DAG(
    "shatter",
    schedule="@daily",
    start_date=datetime(2026, 1, 1, tzinfo=timezone.utc),
    max_active_runs=1,
) as dag:
    ShatterOperator(
        task_id="eig",
        name=f"shatter eig {DAY}",
        application=str(HOME / "lib/shatter.jar"),
        conf={
            **settings(HOME / "conf/small-cluster.conf"),
            # A site may have told spark-submit not to wait, and the task would succeed at once.
            "spark.yarn.submit.waitAppCompletion": "true",
        },
        application_args=[
            "eig",
            f"hdfs:///matrices/{DAY}.parquet",
            f"--output=hdfs:///spectra/{DAY}",
            "--format=parquet",
            # A retry goes on from here.
            f"--checkpoint-dir=hdfs:///checkpoints/{DAY}",
            # Clearing the task in Airflow computes the day anew.
            "--overwrite",
            "--run-id={{ run_id }}/{{ ti.try_number }}",
        ],
        # The default refuses to run unless the connection also names YARN's REST address.
        durable=False,
        retries=2,
        retry_delay=timedelta(minutes=10),
    )
