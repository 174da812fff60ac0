<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>shatter</groupId>
    <artifactId>shatter</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>shatter-driver</artifactId>
  <description>The eigensolver: shatter, split, deflate, refine and verify.</description>

  <dependencies>
    <dependency>
      <groupId>shatter</groupId>
      <artifactId>shatter-blockmatrix</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Compiles the Scala example of docs/library.md. Its version is that of Spark's Scala. -->
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-compiler</artifactId>
      <version>2.12.18</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
