<included>
  <appender name="CONSOLE" class="ch.qos.logback.core.ConsoleAppender">
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <layout class="dev.throughline.logging.ConsoleLayout">
        <format>
          <service>${SERVICE_NAME:-app}</service>
          <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
          <maskWith>${LOG_MASK_WITH:-***}</maskWith>
          <maskRule>${LOG_MASK_RULE:-none}</maskRule>
        </format>
      </layout>
    </encoder>
  </appender>
  <root level="${LOG_LEVEL:-INFO}">
    <appender-ref ref="CONSOLE"/>
  </root>
</included>
