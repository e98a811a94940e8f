<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.throughline</groupId>
    <artifactId>frameworks</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>frameworks-armeria</artifactId>
  <description>Trials under Armeria's server and client. Not published.</description>

  <dependencies>
    <dependency>
      <groupId>dev.throughline</groupId>
      <artifactId>grpc-interceptors</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.linecorp.armeria</groupId>
      <artifactId>armeria-grpc</artifactId>
      <version>1.35.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
