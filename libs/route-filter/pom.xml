<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ribwatch</groupId>
    <artifactId>ribwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>ribwatch-route-filter</artifactId>
  <description>Reads the filters of the API and of custom alert rules</description>

  <dependencies>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-network</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-rib</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
