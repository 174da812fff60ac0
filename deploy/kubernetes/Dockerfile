# One image for the driver and the executors. From the root of the unpacked distribution:
#   docker build -f deploy/kubernetes/Dockerfile -t shatter:0.2.0 .
# From a checkout, after 'mvn package', add --build-arg JAR=jobs/target/shatter.jar.
#
# The base needs Java 17 and, for the bundled OpenBLAS, glibc 2.28 or later. Add the connector of
# your object store, if you use one, to /opt/spark/jars.
ARG SPARK_IMAGE=spark:3.5.6-scala2.12-java17-ubuntu
FROM ${SPARK_IMAGE}

ARG JAR=lib/shatter.jar
COPY ${JAR} /opt/shatter/lib/shatter.jar
COPY bin /opt/shatter/bin
COPY conf /opt/shatter/conf
