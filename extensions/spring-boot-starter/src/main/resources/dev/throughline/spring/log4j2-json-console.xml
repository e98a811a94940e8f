<Configuration>
  <Properties>
    <Property name="SERVICE_NAME">${spring:spring.application.name:-app}</Property>
  </Properties>
  <Appenders>
    <Console name="JSON_CONSOLE" follow="true">
      <JsonTemplateLayout eventTemplateUri="classpath:dev/throughline/logging/log4j2-line.json"
                          charset="UTF-8" maxStringLength="262144"/>
    </Console>
  </Appenders>
  <Loggers>
    <Root level="${sys:LOG_LEVEL:-${env:LOG_LEVEL:-INFO}}">
      <AppenderRef ref="JSON_CONSOLE"/>
    </Root>
  </Loggers>
</Configuration>
