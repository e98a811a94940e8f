package dev.throughline.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Runs the {@link Shop} and the {@link ReactiveShop} without us and with us. Only the id may
 * differ.
 */
class TransparencyTest {
  private static final String ID = "the-id";
  private static final List<String> PATHS =
      List.of(
          "/here",
          "/callable",
          "/async",
          "/reactor",
          "/later",
          "/rest-client",
          "/web-client",
          "/kafka",
          "/rabbit",
          "/job",
          "/number?n=x",
          "/taken",
          "/handled",
          "/fails",
          "/missing",
          "/admin",
          "/actuator/health/ping");

  private static final List<String> REACTIVE_PATHS =
      List.of(
          "/here",
          "/later",
          "/stream",
          "/empty",
          "/web-client",
          "/number?n=x",
          "/taken",
          "/handled",
          "/fails",
          "/missing",
          "/admin",
          "/actuator/health/ping");

  private record Observed(Map<String, String> replies, Map<String, String> beans, int withId) {}

  @Test
  void theStarterChangesNothingButTheId() throws Exception {
    Observed without = observe("servlet", Shop.class, PATHS, false);
    Observed with = observe("servlet", Shop.class, PATHS, true);

    assertThat(without.replies().get("alice /callable"))
        .startsWith("200")
        .contains("alice on task-");
    assertThat(without.replies().get("alice /reactor")).startsWith("200").contains("nobody on");
    assertThat(without.replies().get("alice /kafka")).startsWith("200").contains("nobody on");
    assertThat(without.replies().get("alice /rabbit")).startsWith("200").contains("nobody on");
    assertThat(without.replies().get("alice /handled")).startsWith("418").contains("basket=kept");
    assertThat(without.replies().get("stranger /here")).startsWith("401");
    assertOnlyTheIdDiffers(without, with);
  }

  @Test
  void theStarterChangesNothingButTheIdUnderWebFlux() throws Exception {
    Observed without = observe("reactive", ReactiveShop.class, REACTIVE_PATHS, false);
    Observed with = observe("reactive", ReactiveShop.class, REACTIVE_PATHS, true);

    assertThat(without.replies().get("bob /later")).startsWith("200").endsWith("bob on parallel-");
    assertThat(without.replies().get("alice /web-client")).startsWith("200").endsWith("alice");
    assertThat(without.replies().get("alice /handled")).startsWith("418").contains("basket=kept");
    assertThat(without.replies().get("stranger /here")).startsWith("401");
    // The one bean that we wrap. Boot declares it by its interface, which the wrapper has.
    assertThat(without.beans().remove("httpHandler")).endsWith("HttpWebHandlerAdapter");
    assertOnlyTheIdDiffers(without, with);
  }

  private static void assertOnlyTheIdDiffers(Observed without, Observed with) {
    assertThat(without.withId()).isZero();

    assertThat(with.withId()).isEqualTo(with.replies().size());
    assertThat(with.replies()).containsExactlyInAnyOrderEntriesOf(without.replies());
    // JMS has no hooks, so these two become subclasses of what they were.
    for (String name : List.of("jmsConnectionFactory", "jmsListenerContainerFactory")) {
      assertThat(with.beans().get(name)).startsWith(without.beans().remove(name) + "$$");
    }
    assertThat(with.beans()).containsAllEntriesOf(without.beans());
  }

  private static Observed observe(String webType, Class<?> shop, List<String> paths, boolean on)
      throws Exception {
    String[] properties =
        App.withBrokers(
            "throughline.enabled=" + on, "management.endpoint.health.show-components=always");
    try (App app = App.start(webType, List.of(shop), properties)) {
      HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
      Map<String, String> replies = new TreeMap<>();
      int withId = 0;
      for (String user : List.of("alice", "bob", "stranger")) {
        String login = Base64.getEncoder().encodeToString((user + ":secret").getBytes(UTF_8));
        for (String path : paths) {
          HttpRequest request =
              HttpRequest.newBuilder(URI.create(app.url(path)))
                  .header("authorization", "Basic " + login)
                  .header("accept", "application/json, */*")
                  .header("x-request-id", ID)
                  .build();
          HttpResponse<String> reply = client.send(request, HttpResponse.BodyHandlers.ofString());
          withId += reply.headers().allValues("x-request-id").equals(List.of(ID)) ? 1 : 0;
          replies.put(user + " " + path, apartFromTheId(reply));
        }
      }
      return new Observed(replies, typesOfBeans(app), withId);
    }
  }

  private static String apartFromTheId(HttpResponse<String> reply) {
    Map<String, List<String>> headers = new TreeMap<>(reply.headers().map());
    headers.keySet().removeAll(List.of("x-request-id", "date"));
    // WebFlux's error body has a requestId of its own, which ours replaces.
    String body = reply.body().replaceAll(",\"requestId\":\"[^\"]*\"", "");
    int idLength = reply.body().length() - body.length();
    headers.computeIfPresent(
        "content-length",
        (name, values) -> List.of("" + (Integer.parseInt(values.get(0)) - idLength)));
    return reply.statusCode()
        + " "
        + headers
        + " "
        + body.replaceAll("\"timestamp\":\"[^\"]*\"", "");
  }

  private static Map<String, String> typesOfBeans(App app) {
    Map<String, String> types = new TreeMap<>();
    for (String name : app.context().getBeanDefinitionNames()) {
      if (app.context().isSingleton(name) || app.context().isPrototype(name)) {
        // The numbers of generated classes differ from run to run.
        types.put(
            name,
            app.context()
                .getBean(name)
                .getClass()
                .getName()
                .replaceAll("(\\$\\$Lambda|\\$Proxy|CGLIB).*", "$1"));
      }
    }
    return types;
  }
}
