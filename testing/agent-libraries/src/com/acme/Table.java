package com.acme;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Plays the groups that its arguments name, or all, and prints a line for each row. */
public final class Table {
  private interface Group {
    void play() throws Exception;
  }

  private Table() {}

  public static void main(String[] names) throws Exception {
    System.setProperty(
        "log4j2.contextSelector", "org.apache.logging.log4j.core.async.AsyncLoggerContextSelector");
    Map<String, Group> groups = new LinkedHashMap<>();
    // First, because its connections retire only after 30 seconds.
    groups.put("hikari", Databases::hikari);
    groups.put("tomcat-jdbc", Databases::tomcat);
    groups.put("caffeine", Executing::caffeine);
    groups.put("reactor", Reactive::reactor);
    groups.put("rxjava2", Reactive::rxJava2);
    groups.put("rxjava3", Reactive::rxJava3);
    groups.put("disruptor", Messaging::disruptor);
    groups.put("vertx", Executing::vertx);
    groups.put("guava", Messaging::eventBus);
    groups.put("kotlin", Executing::coroutines);
    groups.put("kafka", Messaging::kafka);
    groups.put("resilience4j", Executing::resilience4j);
    groups.put("quartz", Executing::quartz);
    groups.put("pekko", Messaging::pekko);
    groups.put("log4j2", Messaging::log4j2);
    groups.put("spring", Executing::spring);

    boolean holds = true;
    for (String name : names.length == 0 ? groups.keySet() : List.of(names)) {
      try {
        groups.get(name).play();
      } catch (Exception | LinkageError e) {
        new IllegalStateException("The group " + name + " failed", e).printStackTrace();
        holds = false;
      }
    }
    for (Row row : Row.ALL) {
      holds &= row.print();
    }
    System.exit(holds ? 0 : 1);
  }
}
