<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ribwatch</groupId>
    <artifactId>ribwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>ribwatch-enrichment</artifactId>
  <description>Loads AS names, PeeringDB, IRR objects and locations</description>

  <dependencies>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-command</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-rpki</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>com.maxmind.db</groupId>
      <artifactId>maxmind-db</artifactId>
      <version>4.2.0</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <!-- The compiler reads the annotations on the driver's COPY interface. -->
      <groupId>org.checkerframework</groupId>
      <artifactId>checker-qual</artifactId>
      <version>3.52.1</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
