package dev.throughline.frameworks.stored;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.frameworks.stored.Shop.Tally;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.utils.ConnectionProvider;
import org.quartz.utils.DBConnectionManager;

/** One scheduler stores the triggers in the database, and another fires them. */
class QuartzTrial {
  private final Shop shop = new Shop();

  QuartzTrial() throws SQLException {
    shop.execute("RUNSCRIPT FROM 'classpath:org/quartz/impl/jdbcjobstore/tables_h2.sql'");
    DBConnectionManager.getInstance().addConnectionProvider("shop", new Connections());
  }

  @AfterEach
  void stop() throws SQLException {
    shop.close();
  }

  @Test
  void everyJobHasTheIdOfTheRequestThatScheduledIt() throws Exception {
    assertThat(fire(new ShipOrder())).isEqualTo(Shop.ALL_RIGHT);
  }

  @Test
  void withoutTheRecipeAJobHasNoId() throws Exception {
    assertThat(fire(context -> shop.ship(context.getMergedJobDataMap().getString("order"))))
        .isEqualTo(new Tally(0, Shop.ORDERS, 0));
  }

  private final class ShipOrder implements Job {
    @Override
    public void execute(JobExecutionContext context) {
      try (Scope scope = Trace.resume(context.getTrigger().getJobDataMap().getString("trace"))) {
        shop.ship(context.getMergedJobDataMap().getString("order"));
      }
    }
  }

  private static void schedule(Scheduler scheduler, String order) throws SchedulerException {
    Trigger trigger =
        TriggerBuilder.newTrigger()
            .forJob("ship")
            .usingJobData("order", order)
            .usingJobData("trace", Trace.export())
            .build();
    scheduler.scheduleJob(trigger);
  }

  private Tally fire(Job job) throws Exception {
    Scheduler storing = scheduler();
    try {
      storing.addJob(
          JobBuilder.newJob(ShipOrder.class).withIdentity("ship").storeDurably().build(), false);
      shop.takeOrders(order -> schedule(storing, order));
    } finally {
      storing.shutdown(true);
    }
    Scheduler firing = scheduler();
    try {
      firing.setJobFactory((bundle, owner) -> job);
      firing.start();
      return shop.tally();
    } finally {
      firing.shutdown(true);
    }
  }

  private static Scheduler scheduler() throws SchedulerException {
    Properties settings = new Properties();
    settings.setProperty("org.quartz.threadPool.threadCount", "2");
    settings.setProperty("org.quartz.jobStore.class", "org.quartz.impl.jdbcjobstore.JobStoreTX");
    settings.setProperty("org.quartz.jobStore.dataSource", "shop");
    settings.setProperty("org.quartz.jobStore.useProperties", "true");
    return new StdSchedulerFactory(settings).getScheduler();
  }

  private final class Connections implements ConnectionProvider {
    @Override
    public Connection getConnection() throws SQLException {
      return shop.database.getConnection();
    }

    @Override
    public void initialize() {}

    @Override
    public void shutdown() {}
  }
}
