<configuration>
  <include resource="dev/throughline/logging/json-console.xml"/>
  <include resource="dev/throughline/store/sqlite.xml"/>
</configuration>
