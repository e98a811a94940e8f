package dev.throughline.frameworks.stored;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.frameworks.stored.Shop.Tally;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.batch.core.JobParameters;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.launch.support.TaskExecutorJobLauncher;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JobRepositoryFactoryBean;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.item.ItemProcessor;
import org.springframework.batch.item.ItemWriter;
import org.springframework.batch.item.database.builder.JdbcCursorItemReaderBuilder;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** A request launches a job on a pool, and the job reads the outbox in chunks of five. */
class SpringBatchTrial {
  private final Shop shop = new Shop();
  private final ExecutorService pool = Executors.newSingleThreadExecutor();
  private final TaskExecutorJobLauncher launcher = new TaskExecutorJobLauncher();

  record Row(String payload, String trace) {}

  SpringBatchTrial() throws Exception {
    shop.execute("RUNSCRIPT FROM 'classpath:org/springframework/batch/core/schema-h2.sql'");
    shop.takeOrders(shop::addToOutbox);
    launcher.setTaskExecutor(Trace.wrap(pool)::execute);
  }

  @AfterEach
  void stop() throws Exception {
    pool.shutdown();
    shop.close();
  }

  @Test
  void aProcessorHasEachItemsId() throws Exception {
    ItemProcessor<Row, Row> processor =
        row -> {
          try (Scope scope = Trace.resume(row.trace())) {
            return new Row(price(row.payload()), row.trace());
          }
        };

    assertThat(run(processor, chunk -> {})).isEqualTo(Shop.ALL_RIGHT);
  }

  @Test
  void aWriterHasEachItemsId() throws Exception {
    ItemWriter<Row> writer =
        chunk -> {
          for (Row row : chunk) {
            try (Scope scope = Trace.resume(row.trace())) {
              shop.ship(row.payload());
            }
          }
        };

    assertThat(run(row -> row, writer)).isEqualTo(Shop.ALL_RIGHT);
  }

  @Test
  void withoutTheRecipeAllItemsHaveTheIdOfTheRequestThatLaunchedTheJob() throws Exception {
    assertThat(runPlainly()).isEqualTo(new Tally(0, 0, Shop.ORDERS));
    assertThat(Set.copyOf(shop.ids.values())).containsExactly("launch");
  }

  @Test
  void onAPoolThatIsNotWrappedAJobHasNoId() throws Exception {
    launcher.setTaskExecutor(pool::execute);

    assertThat(runPlainly()).isEqualTo(new Tally(0, Shop.ORDERS, 0));
  }

  private String price(String order) {
    shop.note(order, Trace.currentId());
    return order + " at 5";
  }

  private Tally runPlainly() throws Exception {
    return run(row -> row, chunk -> chunk.forEach(row -> shop.ship(row.payload())));
  }

  private Tally run(ItemProcessor<Row, Row> processor, ItemWriter<Row> writer) throws Exception {
    var transactions = new JdbcTransactionManager(shop.database);
    var factory = new JobRepositoryFactoryBean();
    factory.setDataSource(shop.database);
    factory.setTransactionManager(transactions);
    factory.afterPropertiesSet();
    JobRepository repository = Objects.requireNonNull(factory.getObject());
    var reader =
        new JdbcCursorItemReaderBuilder<Row>()
            .name("outbox")
            .dataSource(shop.database)
            .sql("SELECT payload, trace FROM outbox ORDER BY id")
            .rowMapper((rows, number) -> new Row(rows.getString(1), rows.getString(2)))
            .build();
    var step =
        new StepBuilder("ship", repository)
            .<Row, Row>chunk(5, transactions)
            .reader(reader)
            .processor(processor)
            .writer(writer)
            .build();
    launcher.setJobRepository(repository);
    try (Scope scope = Trace.open("launch")) {
      launcher.run(new JobBuilder("orders", repository).start(step).build(), new JobParameters());
    }
    pool.shutdown();
    assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    return shop.tally();
  }
}
