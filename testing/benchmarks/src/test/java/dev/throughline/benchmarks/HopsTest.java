package dev.throughline.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.TraceConfig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each hop's set-up sends one message, and fails unless the id and the fields arrive. */
class HopsTest {
  @AfterEach
  void forgetSettings() {
    TraceConfig.setDefaults(TraceConfig.builder().build());
  }

  @ParameterizedTest
  @EnumSource
  void everyLibraryCarriesTheIdAndThreeFields(Library library) {
    RabbitBenchmark rabbit = new RabbitBenchmark();
    rabbit.library = library;
    rabbit.fields = 3;
    assertThatCode(() -> new GrpcHop(library.withFields(3)).stop()).doesNotThrowAnyException();
    assertThatCode(() -> new KafkaHop(library.withFields(3), 0)).doesNotThrowAnyException();
    assertThatCode(rabbit::setUp).doesNotThrowAnyException();

    if (library != Library.FLOOR) {
      RabbitAmqp10Benchmark amqp = new RabbitAmqp10Benchmark();
      amqp.library = library;
      amqp.fields = rabbit.fields;
      assertThatCode(amqp::setUp).doesNotThrowAnyException();
      RabbitStreamBenchmark stream = new RabbitStreamBenchmark();
      stream.library = library;
      stream.fields = rabbit.fields;
      assertThatCode(stream::setUp).doesNotThrowAnyException();
    }
  }

  @Test
  void theServletStandInsHaveEveryMethodThatOurFilterCalls() throws Exception {
    ServletBenchmark servlet = new ServletBenchmark();
    servlet.library = Library.THROUGHLINE;
    servlet.setUp();

    String seen = servlet.hop();

    assertThat(servlet.echoed()).isNotNull().isEqualTo(seen);
  }

  @Test
  void anSqsMessageCarriesTheIdAndThreeFields() throws Exception {
    SqsBenchmark sqs = new SqsBenchmark();
    sqs.library = Library.THROUGHLINE;
    sqs.fields = 3;
    sqs.setUp();

    assertThat(sqs.hop()).isNotNull();
  }

  @Test
  void aLibraryThatLosesAFieldFailsTheRun() {
    assertThatThrownBy(() -> new KafkaHop(new Propagation(Field.first(1)), 0))
        .hasMessageContaining("arrived as null");
  }
}
