<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this must not bring in the parent's versions of gRPC, Kafka or SLF4J. -->
  <groupId>dev.throughline</groupId>
  <artifactId>throughline-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <description>One version for all of Throughline's artifacts.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>context-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>grpc-interceptors</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>kafka-propagation</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>rabbitmq-propagation</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>test-kit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>http-propagation</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>throughline-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>request-logging</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>kotlin-coroutines</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>error-codes</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.throughline</groupId>
        <artifactId>log-store</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
