<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ribwatch</groupId>
    <artifactId>ribwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>ribwatch-alerting</artifactId>
  <description>Evaluates rules, keeps alert state and delivers notifications</description>

  <dependencies>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-alert-file</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-rib-postgres</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-store</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-mail-client</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ribwatch</groupId>
      <artifactId>ribwatch-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
        <extensions>true</extensions>
      </plugin>
    </plugins>
  </build>
</project>
