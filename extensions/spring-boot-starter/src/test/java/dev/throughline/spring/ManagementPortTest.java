package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManagementPortTest {
  @Test
  void theActuatorsOwnServletContainerHasTheId() throws Exception {
    try (App app =
        App.start(
            "servlet",
            List.of(MvcApp.class),
            "management.server.port=0",
            "management.server.address=127.0.0.1")) {
      assertHasTheId(app);
    }
  }

  static void assertHasTheId(App app) throws Exception {
    assertThat(get(app, "/actuator").headers().allValues("x-request-id")).containsExactly("M");
    assertThat(get(app, "/missing").body()).contains("\"requestId\":\"M\"");
    Class<?> attributes = app.context().getBean("errorAttributes").getClass();
    assertThat(attributes.getSimpleName()).isEqualTo("DefaultErrorAttributes");
  }

  private static HttpResponse<String> get(App app, String path) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + app.property("local.management.port") + path);
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(
            HttpRequest.newBuilder(uri)
                .header("x-request-id", "M")
                .header("accept", "application/json")
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
