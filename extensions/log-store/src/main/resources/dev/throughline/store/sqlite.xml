<included>
  <appender name="STORE" class="dev.throughline.store.StoreAppender">
    <file>${LOG_STORE:-logs.sqlite}</file>
    <maxAge>${LOG_STORE_AGE:-7 days}</maxAge>
    <maxSize>${LOG_STORE_SIZE:-512MB}</maxSize>
    <queueSize>${LOG_STORE_QUEUE:-100000}</queueSize>
    <ignore>${LOG_STORE_IGNORE:-none}</ignore>
    <format>
      <service>${SERVICE_NAME:-app}</service>
      <maskNames>${LOG_MASK_NAMES:-default}</maskNames>
      <maskWith>${LOG_MASK_WITH:-***}</maskWith>
      <maskRule>${LOG_MASK_RULE:-none}</maskRule>
    </format>
  </appender>
  <root>
    <appender-ref ref="STORE"/>
  </root>
</included>
