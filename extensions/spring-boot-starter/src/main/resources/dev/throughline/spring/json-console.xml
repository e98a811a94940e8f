<configuration>
  <springProperty name="SERVICE_NAME" source="spring.application.name" defaultValue="app"/>
  <include resource="dev/throughline/logging/json-console.xml"/>
</configuration>
