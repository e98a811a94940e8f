package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.fixtures.Patience;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

class ActuatorTest {
  @ParameterizedTest
  @CsvSource({"servlet, ServletPart", "reactive, WebFluxPart"})
  void anExposedEndpointServesTheReportAndRequestsAreMetered(String webType, String part)
      throws Exception {
    try (App app =
        App.start(
            webType,
            List.of(webType.equals("servlet") ? MvcApp.class : WebFluxTest.Pages.class),
            "management.endpoints.web.exposure.include=throughline")) {
      HttpResponse<String> reply = app.get("/actuator/throughline", "A");

      assertThat(reply.statusCode()).isEqualTo(200);
      assertThat(reply.headers().firstValue("content-type").orElseThrow()).startsWith("text/plain");
      assertThat(reply.body())
          .startsWith("Settings\n")
          .contains("spring: " + part + " (throughline.web.enabled)");
      MeterRegistry registry = app.bean(MeterRegistry.class);
      FunctionCounter received = await(registry, "received", "http", "id", "with-id");
      double before = received.count();
      app.get("/actuator/throughline", "B");
      assertThat(received.count()).isEqualTo(before + 1);
      assertThat(await(registry, "read-from", "http", "header", "x-request-id").count())
          .isGreaterThan(1);
    }
  }

  @Test
  void aTransportThatIsSetUpLaterGetsItsMeters() {
    try (var context = new AnnotationConfigApplicationContext()) {
      MeterRegistry registry = new SimpleMeterRegistry();
      context.registerBean(MeterRegistry.class, () -> registry);
      context.register(ThroughlineAutoConfiguration.class);
      context.refresh();

      Propagator<Map<String, String>> pigeons = Propagator.of("pigeon.post", Carrier.forMap());
      pigeons.inject(new HashMap<>());

      assertThat(await(registry, "sent", "pigeon.post", "id", "outside-request").count()).isOne();
      assertThat(await(registry, "sent", "pigeon.post", "id", "in-request").count()).isZero();
      assertThat(registry.find("throughline.scopes.leaked").functionCounter()).isNotNull();
      assertThat(context.containsBean("throughlineEndpoint")).as("exposed unasked").isFalse();
    }
  }

  @Test
  void theActuatorAndMicrometerAreOptional() {
    ClassLoader without =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("io.micrometer.core.") || name.contains(".boot.actuate.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    try (var context = new AnnotationConfigApplicationContext()) {
      context.setClassLoader(without);
      Map<String, Object> exposed = Map.of("management.endpoints.web.exposure.include", "*");
      context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("all", exposed));
      context.register(ThroughlineAutoConfiguration.class);
      context.refresh();

      assertThat(context.getBeanDefinitionNames())
          .contains("throughlinePartsInUse")
          .doesNotContain("throughlineMeters", "throughlineEndpoint");
    }
  }

  private static FunctionCounter await(
      MeterRegistry registry, String name, String transport, String tag, String value) {
    var search = registry.find("throughline." + name).tags("transport", transport, tag, value);
    return Patience.await().until(search::functionCounter, Objects::nonNull);
  }
}
