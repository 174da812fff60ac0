#!/usr/bin/env bash
# Diagonalizes a matrix on YARN in cluster mode, and waits. Exits 0 only if the result is verified.
# Run it again after a failure: it goes on from the checkpoint beside the result.
#
#   deploy/yarn/submit.sh hdfs:///data/a.parquet hdfs:///results/a [OPTION...]
#
# HADOOP_CONF_DIR names the cluster. Options are Shatter's or Spark's, and a --properties-file among
# them takes the place of conf/small-cluster.conf.
set -euo pipefail

if [ $# -lt 2 ] || [ -z "${HADOOP_CONF_DIR:-}${YARN_CONF_DIR:-}" ]; then
  echo "usage: HADOOP_CONF_DIR=FOLDER $0 MATRIX RESULT_FOLDER [OPTION...]" >&2
  exit 2
fi
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
matrix=$1
result=${2%/}
shift 2

exec "$root/bin/shatter" eig "$matrix" -o "$result" --checkpoint-dir "$result.checkpoint" \
  --master yarn --deploy-mode cluster --name "shatter eig $matrix" \
  --properties-file "$root/conf/small-cluster.conf" "$@"
