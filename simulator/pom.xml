<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ribwatch</groupId>
    <artifactId>ribwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>ribwatch-simulator</artifactId>
  <description>The demo's simulated network, and the benchmark</description>

  <dependencies>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-command</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-enrichment</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-rpki</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
