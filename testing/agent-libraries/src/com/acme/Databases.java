package com.acme;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.sql.DataSource;
import org.apache.tomcat.jdbc.pool.PoolProperties;
import org.h2.jdbcx.JdbcDataSource;

/** Pools of connections to a database in memory. */
final class Databases {
  private static final String QUERY = "a pool task, after it waited for a connection";
  private static final String RETIRES = "closing old connections (no request's work)";

  private Databases() {}

  static void hikari() throws Exception {
    Row queries = new Row("HikariCP", HikariConfig.class, QUERY);
    Row closes = new Row("HikariCP", HikariConfig.class, RETIRES);
    HikariConfig config = new HikariConfig();
    config.setDataSource(database(closes));
    config.setMinimumIdle(1);
    config.setMaximumPoolSize(10);
    config.setMaxLifetime(30_000);
    HikariDataSource pool = Requests.another(() -> new HikariDataSource(config));
    query(pool, queries);
    closes.expect(pool.getHikariPoolMXBean().getTotalConnections());
  }

  static void tomcat() throws Exception {
    Row queries = new Row("Tomcat JDBC", PoolProperties.class, QUERY);
    Row closes = new Row("Tomcat JDBC", PoolProperties.class, RETIRES);
    var pool = new org.apache.tomcat.jdbc.pool.DataSource();
    pool.setDataSource(database(closes));
    pool.setInitialSize(10);
    pool.setMinIdle(0);
    pool.setMaxIdle(10);
    pool.setMaxActive(10);
    pool.setTimeBetweenEvictionRunsMillis(1_000);
    pool.setMinEvictableIdleTimeMillis(5_000);
    Requests.another(pool::createPool);
    query(pool, queries);
    closes.expect(10);
    closes.keep(pool);
  }

  private static void query(DataSource pool, Row row) throws Exception {
    ExecutorService tasks = Executors.newFixedThreadPool(50);
    Requests.overlap(id -> tasks.submit(() -> holdConnection(pool, row, id)).get());
  }

  private static Object holdConnection(DataSource pool, Row row, String id) throws Exception {
    try (Connection connection = pool.getConnection()) {
      row.worksFor(id);
      // Long enough that the pool must grow, and that others must wait.
      Thread.sleep(20);
      return connection.isValid(1);
    }
  }

  private static DataSource database(Row closes) {
    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:");
    return proxy(
        DataSource.class,
        (self, method, arguments) -> {
          Object result = method.invoke(h2, arguments);
          return result instanceof Connection connection ? watched(connection, closes) : result;
        });
  }

  private static Connection watched(Connection connection, Row closes) {
    return proxy(
        Connection.class,
        (self, method, arguments) -> {
          if (method.getName().equals("close")) {
            closes.worksFor(null);
          }
          return method.invoke(connection, arguments);
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(Databases.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
