<configuration>
  <include resource="dev/throughline/store/sqlite.xml"/>
</configuration>
