# shellcheck shell=bash disable=SC2154
# Sourced by bin/shatter: puts Spark together from Maven's jars, once, and submits the job to it.

use_settings "${SPARK_CONF_DIR:-$root/conf}/spark-defaults.conf"

master=$(setting --master spark.master)
master=${master:-${MASTER:-local[*]}}
yarn='' spark_version=3.5.10
local_masters='^local(\[(\*|[1-9][0-9]*)(, *[0-9]+)?\]|-cluster\[[0-9 ]+,[0-9 ]+,[0-9 ]+\])?$'
if [ "$master" = yarn ]; then
  # The release that the tests run on YARN.
  yarn=yarn spark_version=3.5.9
elif [[ $master =~ $local_masters ]]; then
  [ "$(setting --deploy-mode spark.submit.deployMode)" != cluster ] ||
    fail 2 "--deploy-mode cluster needs a cluster's --master, not $master"
elif [[ $master != spark://* ]]; then
  fail 2 "--master $master: the embedded Spark takes local[N], local-cluster[N,CORES,MB], \
spark://HOST:PORT or yarn; set SPARK_HOME for any other"
fi

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  fail 1 "no java in JAVA_HOME or on the PATH; Shatter needs Java 17 or later"
# Unlike -version, this starts no JVM.
java_version=17
if [[ $("$java" -fullversion 2>&1) =~ version\ \"(1\.)?([0-9]+) ]]; then
  java_version=${BASH_REMATCH[2]}
fi
[ "$java_version" -ge 17 ] ||
  fail 1 "$java is Java $java_version; set JAVA_HOME to Java 17 or later"

# The Hadoop of a Spark before 4.2 calls Subject.getSubject, which Java 23 turns off and 24 removes.
if [ "$java_version" -ge 23 ]; then spark_version=4.3.0; fi
spark_version=${SHATTER_SPARK_VERSION:-$spark_version}
if [ "$java_version" -ge 24 ] && [[ $spark_version =~ ^(3|4\.[01])\. ]]; then
  fail 2 "Spark $spark_version does not start on Java $java_version; set JAVA_HOME to Java 17, \
or SHATTER_SPARK_VERSION to 4.2.0 or later"
fi
case $spark_version in 3.*) scala_version=2.12 ;; *) scala_version=2.13 ;; esac
cache=${SHATTER_CACHE:-${XDG_CACHE_HOME:-${HOME:-$root}/.cache}/shatter}
case $cache in /*) ;; *) cache=$PWD/$cache ;; esac
spark_home=$cache/spark-$spark_version${yarn:+-yarn}

# OpenBLAS keeps large buffers on the stack. The JVM's own warnings would go to standard output.
jvm_options=(-Xss16m -XX:+UseG1GC -Xlog:disable -XX:+IgnoreUnrecognizedVMOptions)
# A heap that shrinks after each collection pays for fresh pages on every large tile.
jvm_options+=(-XX:MaxHeapFreeRatio=100)
# So does one that grows to save collections, though dead tiles take next to no time to collect.
jvm_options+=(-XX:GCTimeRatio=4 -XX:-G1UseAdaptiveIHOP -XX:InitiatingHeapOccupancyPercent=65)
jvm_options+=(-XX:+UnlockExperimentalVMOptions -XX:G1MaxNewSizePercent=10)
# Every core is busy, and optimizing Spark's lukewarm code would take an eighth of them.
jvm_options+=(-XX:Tier4InvocationThreshold=100000 -XX:Tier4CompileThreshold=300000)
# Half of what is left would go to inlining Java's recursive serialization into itself.
jvm_options+=(-XX:CompileCommand=quiet '-XX:CompileCommand=dontinline,java.io.Object*::*')
jvm_options+=(-XX:TypeProfileLevel=0 -Dlog4j2.disable.jmx=true)
case $OSTYPE in linux*) jvm_options+=(-XX:+UseTransparentHugePages) ;; esac

# What spark-submit opens.
opens=(-Djdk.reflect.useDirectMethodHandle=false -Dio.netty.tryReflectionSetAccessible=true
  --enable-native-access=ALL-UNNAMED --add-opens=java.security.jgss/sun.security.krb5=ALL-UNNAMED)
for package in java.lang java.lang.invoke java.lang.reflect java.io java.net java.nio java.util \
  java.util.concurrent java.util.concurrent.atomic jdk.internal.ref sun.nio.ch sun.nio.cs \
  sun.util.calendar; do
  opens+=("--add-opens=java.base/$package=ALL-UNNAMED")
done
if [ "$java_version" -ge 24 ]; then
  opens+=(--sun-misc-unsafe-memory-access=allow)
else
  opens+=(--add-opens=java.base/sun.security.action=ALL-UNNAMED)
fi

fetch_spark() {
  [ ! -f "$spark_home/RELEASE" ] || return 0
  rm -rf "${spark_home:?}/jars"
  maven "fetching Spark $spark_version into $spark_home" \
    --file "$root/conf/embedded-spark/pom.xml" dependency:copy-dependencies \
    -Dspark.version="$spark_version" -Dscala.binary.version="$scala_version" \
    ${yarn:+-Pyarn} -DoutputDirectory="$spark_home/jars"
  # Spark takes a folder with this file and jars/ for its home.
  touch "$spark_home/RELEASE"
}

# Records the classes that a small job loads, so that later JVMs map them instead of parsing them.
# Shatter's own jar stays off that class path, so the archive outlives a rebuild.
archive_classes() {
  [ ! -f "$archive" ] || return 0
  echo "shatter: preparing a faster start, once ..."
  local scratch
  scratch=$(mktemp -d "$spark_home/training.XXXXXX")
  awk 'BEGIN { for (i = 1; i <= 1600; i++) printf "%d%s", 1000 * rand(), i % 40 ? "," : "\n" }' \
    >"$scratch/a.csv"
  SPARK_LOCAL_IP=127.0.0.1 "$java" "${jvm_options[@]}" "${opens[@]}" -Xmx1g \
    -XX:ArchiveClassesAtExit="$scratch/classes.jsa" -cp "$spark_home/jars/*" \
    -Dlog4j2.configurationFile="$root/conf/log4j2.properties" -Dspark.ui.enabled=false \
    org.apache.spark.deploy.SparkSubmit --master 'local[2]' "$jar" \
    eig "file:$scratch/a.csv" -o "file:$scratch/result" --block-size 16 --leaf-size 25 \
    >/dev/null 2>&1 || true
  # A JVM that cannot make an archive only starts more slowly; the empty file says it was tried.
  touch "$scratch/classes.jsa"
  mv -f "$scratch/classes.jsa" "$archive"
  rm -rf "$scratch"
}

run_embedded() {
  [ -f "$spark_home/RELEASE" ] || locked "$spark_home/lock" fetch_spark

  # An archive fits one build of one JVM, and one recipe.
  archive=$spark_home/classes-$(cksum <<<"$(ls -iL "$java") $(declare -f archive_classes)" | tr ' ' -).jsa
  if [ -z "$SHATTER_NO_ARCHIVE$yarn" ] && [ -w "$spark_home" ] && [ ! -f "$archive" ]; then
    locked "$spark_home/lock" archive_classes
  fi
  # JDK 17 crashes when a flight recording starts on such an archive.
  if [ -s "$archive" ] && [[ "$SHATTER_JAVA_OPTS ${spark_options[*]}" != *FlightRecording* ]]; then
    jvm_options+=("-XX:SharedArchiveFile=$archive")
  fi

  # Not by the class path, where Spark's YARN client would stumble over a space in the folder's name.
  local logging=$SPARK_CONF_DIR/log4j2.properties
  [ -f "$logging" ] || logging=$root/conf/log4j2.properties
  jvm_options+=("-Dlog4j2.configurationFile=$logging")

  local heap extra_options folder resource=$jar class_path="$spark_home/jars/*"
  heap=$(setting --driver-memory spark.driver.memory)
  read -r -a extra_options <<<"$SHATTER_JAVA_OPTS $(setting '' spark.driver.defaultJavaOptions) \
    $(setting --driver-java-options spark.driver.extraJavaOptions)"

  # System properties rank below every setting of the user's.
  local defaults=(-XX:MaxRAMPercentage=65 -XX:InitialRAMPercentage=6)
  if [[ $master == local* ]]; then
    # Every JVM is on this machine, so the jar need not be shipped and nothing listens outside.
    resource=spark-internal class_path+=:$jar
    export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
    defaults+=(-Dspark.ui.enabled=false)
  fi
  if [[ $master == local-cluster* ]]; then
    defaults+=("-Dspark.executor.extraClassPath=$class_path"
      "-Dspark.executor.defaultJavaOptions=$(printf '"%s" ' "${jvm_options[@]}") $SHATTER_JAVA_OPTS")
    # Spark ignores --executor-memory for this master, but not the property.
    local memory
    memory=$(setting --executor-memory spark.executor.memory)
    if [ -z "$memory" ]; then memory=${master##*,} && memory=${memory//[!0-9]/}m; fi
    spark_options+=(--conf "spark.executor.memory=$memory")
    # The executors' logs.
    find "$spark_home/work" -mindepth 1 -maxdepth 1 -mtime +1 -exec rm -rf {} + 2>/dev/null || true
  fi
  for folder in "$(setting --driver-class-path spark.driver.extraClassPath)" "$SPARK_CONF_DIR" \
    "$HADOOP_CONF_DIR" "$YARN_CONF_DIR"; do
    class_path+=${folder:+:$folder}
  done

  # A scheduler's bare environment would leave Java unable to name files outside ASCII.
  if [ -z "$LC_ALL$LC_CTYPE$LANG" ]; then export LC_CTYPE=C.UTF-8; fi
  # OpenBLAS's own threads are never used, but each would reserve a buffer of 128 MiB.
  export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
  export SPARK_HOME=$spark_home SPARK_SCALA_VERSION=$scala_version
  exec "$java" "${jvm_options[@]}" "${opens[@]}" "${defaults[@]}" ${heap:+"-Xmx${heap%[bB]}"} \
    "${extra_options[@]}" -cp "$class_path" org.apache.spark.deploy.SparkSubmit \
    --class shatter.jobs.Main "${spark_options[@]}" "$resource" "${arguments[@]}"
}
