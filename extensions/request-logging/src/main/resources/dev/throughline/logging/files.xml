<included>
  <appender name="APP_FILE" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>${LOG_DIR:-logs}/app.log</file>
    <rollingPolicy class="ch.qos.logback.core.rolling.SizeAndTimeBasedRollingPolicy">
      <fileNamePattern>${LOG_DIR:-logs}/app.%d{yyyy-MM-dd}.%i.log.gz</fileNamePattern>
      <maxFileSize>${LOG_FILE_SIZE:-100MB}</maxFileSize>
      <maxHistory>${LOG_DAYS:-14}</maxHistory>
      <totalSizeCap>${LOG_TOTAL_SIZE:-1GB}</totalSizeCap>
      <cleanHistoryOnStart>true</cleanHistoryOnStart>
    </rollingPolicy>
    <encoder class="dev.throughline.logging.JsonLineEncoder">
      <format>
        <service>${SERVICE_NAME:-app}</service>
        <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
        <maskWith>${LOG_MASK_WITH:-***}</maskWith>
        <maskRule>${LOG_MASK_RULE:-none}</maskRule>
      </format>
    </encoder>
  </appender>
  <appender name="ERROR_FILE" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>${LOG_DIR:-logs}/error.log</file>
    <filter class="ch.qos.logback.classic.filter.ThresholdFilter">
      <level>ERROR</level>
    </filter>
    <rollingPolicy class="ch.qos.logback.core.rolling.SizeAndTimeBasedRollingPolicy">
      <fileNamePattern>${LOG_DIR:-logs}/error.%d{yyyy-MM-dd}.%i.log.gz</fileNamePattern>
      <maxFileSize>${LOG_FILE_SIZE:-100MB}</maxFileSize>
      <maxHistory>${LOG_DAYS:-14}</maxHistory>
      <totalSizeCap>${LOG_TOTAL_SIZE:-1GB}</totalSizeCap>
      <cleanHistoryOnStart>true</cleanHistoryOnStart>
    </rollingPolicy>
    <encoder class="dev.throughline.logging.JsonLineEncoder">
      <format>
        <service>${SERVICE_NAME:-app}</service>
        <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
        <maskWith>${LOG_MASK_WITH:-***}</maskWith>
        <maskRule>${LOG_MASK_RULE:-none}</maskRule>
      </format>
    </encoder>
  </appender>
  <appender name="ACCESS_FILE" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>${LOG_DIR:-logs}/access.log</file>
    <rollingPolicy class="ch.qos.logback.core.rolling.SizeAndTimeBasedRollingPolicy">
      <fileNamePattern>${LOG_DIR:-logs}/access.%d{yyyy-MM-dd}.%i.log.gz</fileNamePattern>
      <maxFileSize>${LOG_FILE_SIZE:-100MB}</maxFileSize>
      <maxHistory>${LOG_DAYS:-14}</maxHistory>
      <totalSizeCap>${LOG_TOTAL_SIZE:-1GB}</totalSizeCap>
      <cleanHistoryOnStart>true</cleanHistoryOnStart>
    </rollingPolicy>
    <encoder class="dev.throughline.logging.JsonLineEncoder">
      <format>
        <service>${SERVICE_NAME:-app}</service>
        <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
        <maskWith>${LOG_MASK_WITH:-***}</maskWith>
        <maskRule>${LOG_MASK_RULE:-none}</maskRule>
      </format>
    </encoder>
  </appender>
  <logger name="dev.throughline.access">
    <appender-ref ref="ACCESS_FILE"/>
  </logger>
  <root level="${LOG_LEVEL:-INFO}">
    <appender-ref ref="APP_FILE"/>
    <appender-ref ref="ERROR_FILE"/>
  </root>
</included>
