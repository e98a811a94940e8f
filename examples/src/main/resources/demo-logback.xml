<!-- What the demo's services use: logback.xml, and the store. -->
<configuration>
  <property name="LOG_LEVEL" value="${LIBRARY_LOG_LEVEL:-WARN}"/>
  <include resource="dev/throughline/logging/json-console.xml"/>
  <include resource="dev/throughline/store/sqlite.xml"/>
  <logger name="dev.throughline" level="INFO"/>
</configuration>
