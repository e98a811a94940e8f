<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <!-- %X reads the MDC, where Throughline keeps the id and the fields. -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSSSSX,UTC} %-5level [%X{requestId}] [%X{tenant}] %msg%n</pattern>
    </encoder>
  </appender>

  <logger name="dev.throughline" level="INFO"/>
  <root level="${LIBRARY_LOG_LEVEL:-WARN}">
    <appender-ref ref="console"/>
  </root>
</configuration>
