<configuration>
  <!-- Libraries log only their warnings. -->
  <property name="LOG_LEVEL" value="${LIBRARY_LOG_LEVEL:-WARN}"/>
  <include resource="dev/throughline/logging/json-console.xml"/>
  <logger name="dev.throughline" level="INFO"/>
</configuration>
