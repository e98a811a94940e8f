<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.throughline</groupId>
  <artifactId>throughline-parent</artifactId>
  <version>0.3.0</version>
  <packaging>pom</packaging>

  <name>Throughline</name>
  <description>One id follows a request through calls, messages and threads, and is on every log line.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <!-- What the demo needs. The "full" profile adds the rest. -->
  <modules>
    <module>context-core</module>
    <module>grpc-interceptors</module>
    <module>kafka-propagation</module>
    <module>rabbitmq-propagation</module>
    <module>extensions/http-propagation</module>
    <module>extensions/request-logging</module>
    <module>extensions/error-codes</module>
    <module>extensions/log-store</module>
    <module>extensions/log-viewer</module>
    <module>testing/test-kit</module>
    <module>testing/fixtures</module>
    <module>testing/local-brokers</module>
    <module>examples</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-21T00:00:00Z</project.build.outputTimestamp>

    <slf4j.version>2.0.20</slf4j.version>
    <grpc.version>1.85.1</grpc.version>
    <kafka.version>4.4.0</kafka.version>
    <spring-kafka.version>4.2.0</spring-kafka.version>
    <camel.version>4.22.3</camel.version>
    <amqp-client.version>5.38.0</amqp-client.version>
    <amqp10-client.version>1.7.0</amqp10-client.version>
    <stream-client.version>1.13.1</stream-client.version>
    <logback.version>1.6.8</logback.version>
    <log4j.version>2.26.1</log4j.version>
    <disruptor.version>4.0.0</disruptor.version>
    <junit.version>6.1.3</junit.version>
    <awaitility.version>4.4.0</awaitility.version>
    <!-- The last Error Prone that runs on Java 17. -->
    <error-prone.version>2.42.0</error-prone.version>

    <!-- False in a module that has a module-info.java. -->
    <module.automatic>true</module.automatic>

    <!-- Seconds for one module's tests. A property, so that the soak can ask for more. -->
    <surefire.timeout>900</surefire.timeout>

    <!-- Tests are short, and the optimizing compiler would take a core from them. -->
    <argLine>-XX:TieredStopAtLevel=1</argLine>

    <error-prone.args>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/generated-(test-)?sources/.*</error-prone.args>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>${junit.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.grpc</groupId>
        <artifactId>grpc-bom</artifactId>
        <version>${grpc.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>slf4j-api</artifactId>
        <version>${slf4j.version}</version>
      </dependency>
      <dependency>
        <groupId>ch.qos.logback</groupId>
        <artifactId>logback-classic</artifactId>
        <version>${logback.version}</version>
      </dependency>
      <dependency>
        <groupId>org.apache.kafka</groupId>
        <artifactId>kafka-clients</artifactId>
        <version>${kafka.version}</version>
      </dependency>
      <dependency>
        <groupId>com.rabbitmq</groupId>
        <artifactId>amqp-client</artifactId>
        <version>${amqp-client.version}</version>
      </dependency>
      <dependency>
        <groupId>com.rabbitmq.client</groupId>
        <artifactId>amqp-client</artifactId>
        <version>${amqp10-client.version}</version>
      </dependency>
      <dependency>
        <groupId>com.rabbitmq</groupId>
        <artifactId>stream-client</artifactId>
        <version>${stream-client.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <!-- Annotations for the compiler: "provided" keeps them off users' class paths. -->
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>${error-prone.version}</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>${awaitility.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.6.1</version>
          <configuration>
            <!-- The module path has its own tests, in testing/compatibility. -->
            <useModulePath>false</useModulePath>
            <systemPropertyVariables>
              <!-- Puts every test under the test kit's leak check. -->
              <junit.jupiter.extensions.autodetection.enabled>true</junit.jupiter.extensions.autodetection.enabled>
              <dev.throughline.testing.grace-seconds>30</dev.throughline.testing.grace-seconds>
              <junit.jupiter.execution.timeout.default>3m</junit.jupiter.execution.timeout.default>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
          <configuration>
            <archive>
              <manifest>
                <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
              </manifest>
              <manifestEntries>
                <Automatic-Module-Name>${module.name}</Automatic-Module-Name>
              </manifestEntries>
            </archive>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.4.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.12.0</version>
          <configuration>
            <doclint>all,-missing</doclint>
            <quiet>true</quiet>
            <excludePackageNames>*.internal:*.internal.*:*.internal.*.*</excludePackageNames>
            <legacyMode>${module.automatic}</legacyMode>
            <detectOfflineLinks>false</detectOfflineLinks>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-site-plugin</artifactId>
          <version>3.22.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>build-helper-maven-plugin</artifactId>
          <version>3.6.2</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <!-- Later ones demand, on Java 25, a formatter that does not run on Java 17. -->
          <version>3.0.0</version>
          <configuration>
            <java>
              <googleJavaFormat>
                <version>1.28.0</version>
              </googleJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- The whole build, with its checks. Naming "demo" turns it off, which keeps the demo quick. -->
    <profile>
      <id>full</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>extensions/bom</module>
        <module>extensions/resilience4j-propagation</module>
        <module>extensions/jms-propagation</module>
        <module>extensions/spring-boot-starter</module>
        <module>extensions/kotlin-coroutines</module>
        <module>extensions/sqs-propagation</module>
        <module>extensions/agent</module>
        <module>examples/spring-boot</module>
        <module>testing/compatibility</module>
        <module>testing/doc-tests</module>
        <module>testing/fuzz</module>
        <module>testing/neighbours</module>
        <module>testing/benchmarks</module>
        <module>testing/agent-benchmarks</module>
        <!-- After the others, because it reads their classes. -->
        <module>testing/architecture</module>
        <!-- Last, because it reports on all the others. -->
        <module>testing/skip-report</module>
      </modules>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <failOnWarning>true</failOnWarning>
              <compilerArgs>
                <!-- "try" would flag every scope, which is opened for its effect alone. -->
                <arg>-Xlint:all,-try,-processing,-classfile,-path</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>${error-prone.args} -Xep:NullAway:OFF -XepOpt:NullAway:OnlyNullMarked=true</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${error-prone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs>
                    <!-- "exports" would have users require our annotations, and Kafka Streams. -->
                    <arg>-Xlint:all,-try,-processing,-classfile,-path,-exports</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>${error-prone.args} -Xep:NullAway:ERROR -Xep:RequireExplicitNullMarking:ERROR -XepOpt:NullAway:OnlyNullMarked=true</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- mvn -q -Pdemo: compiles the modules above; the examples module then runs the demo. -->
    <profile>
      <id>demo</id>
      <build>
        <defaultGoal>process-classes</defaultGoal>
        <!-- Apart from the full build, which would take unchecked classes for up to date. -->
        <directory>${project.basedir}/target/demo</directory>
      </build>
    </profile>

    <!-- mvn -q -Pbench: the same, with the benchmarks in place of the demo. -->
    <profile>
      <id>bench</id>
      <modules>
        <module>extensions/jms-propagation</module>
        <module>testing/benchmarks</module>
      </modules>
      <build>
        <defaultGoal>process-classes</defaultGoal>
        <directory>${project.basedir}/target/bench</directory>
      </build>
    </profile>

    <!-- For testing/frameworks/run, which names "full" too, for its linters. -->
    <profile>
      <id>frameworks</id>
      <modules>
        <module>testing/frameworks</module>
      </modules>
    </profile>

    <!-- For testing/matrix/run: tests run against each module's jar, not its classes folder. -->
    <profile>
      <id>matrix</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <configuration>
              <skipIfEmpty>true</skipIfEmpty>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <classesDirectory>${project.build.directory}/${project.build.finalName}.jar</classesDirectory>
              <reportsDirectory>${project.build.directory}/matrix/${matrix.row}</reportsDirectory>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Runs tests on Log4j2, with Logback off the class path. -->
    <profile>
      <id>log4j2</id>
      <properties>
        <maven.test.dependency.excludes>ch.qos.logback:*</maven.test.dependency.excludes>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.logging.log4j</groupId>
          <artifactId>log4j-slf4j2-impl</artifactId>
          <version>${log4j.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.lmax</groupId>
          <artifactId>disruptor</artifactId>
          <version>${disruptor.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
