<included>
  <appender name="JSON_CONSOLE" class="ch.qos.logback.core.ConsoleAppender">
    <encoder class="dev.throughline.logging.JsonLineEncoder">
      <format>
        <service>${SERVICE_NAME:-app}</service>
        <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
        <maskWith>${LOG_MASK_WITH:-***}</maskWith>
        <maskRule>${LOG_MASK_RULE:-none}</maskRule>
      </format>
    </encoder>
  </appender>
  <root level="${LOG_LEVEL:-INFO}">
    <appender-ref ref="JSON_CONSOLE"/>
  </root>
</included>
