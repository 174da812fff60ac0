"""Diagonalizes each day's matrix on YARN. For Airflow 3 with the Apache Spark provider.

The connection spark_default names the master (yarn) and the deploy mode (cluster).
"""

from datetime import datetime, timedelta

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG

with DAG("shatter", schedule="@daily", start_date=datetime(2026, 1, 1), max_active_runs=1):
    SparkSubmitOperator(
        task_id="eig",
        name="shatter eig {{ ds }}",
        application="/opt/shatter/lib/shatter.jar",
        properties_file="/opt/shatter/conf/small-cluster.conf",
        application_args=[
            "eig",
            "hdfs:///matrices/{{ ds }}.parquet",
            "--output=hdfs:///spectra/{{ ds }}",
            "--format=parquet",
            # A retry goes on from here.
            "--checkpoint-dir=hdfs:///checkpoints/{{ ds }}",
            # Clearing the task in Airflow computes the day anew.
            "--overwrite",
        ],
        retries=2,
        retry_delay=timedelta(minutes=10),
    )
