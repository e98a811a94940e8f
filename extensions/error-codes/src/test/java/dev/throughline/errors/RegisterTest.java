package dev.throughline.errors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.errors.internal.foreign.ContainerNames;
import dev.throughline.fixtures.LocalTomcat;
import dev.throughline.fixtures.MissingNames;
import dev.throughline.internal.foreign.Part;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegisterTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void everyNameIsInTheseVersionsOfTomcatAndJetty() {
    assertThat(MissingNames.resolve(ContainerNames.REGISTER)).hasSize(2);
  }

  @Test
  @SuppressWarnings("serial")
  void withoutANameTheContainerAnswersWhateverHasNoCode(@TempDir Path folder) throws Exception {
    HttpServlet fails =
        new HttpServlet() {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response) {
            throw request.getRequestURI().equals("/coded")
                ? CodedException.conflict("taken")
                : new ArithmeticException();
          }
        };
    Consumer<ServletContext> setUp =
        context -> {
          context
              .addFilter("problems", new ProblemServletFilter())
              .addMappingForUrlPatterns(null, true, "/*");
          context.addServlet("fails", fails).addMapping("/");
        };
    try (LocalTomcat tomcat = LocalTomcat.start(folder, setUp)) {
      assertThat(replyTo(tomcat, "/other")).isEqualTo("500 " + Problem.CONTENT_TYPE);
      for (Part part : MissingNames.resolve(ContainerNames.REGISTER)) {
        MissingNames.withoutEach(
            part,
            () -> {
              assertThat(replyTo(tomcat, "/other"))
                  .startsWith("500")
                  .doesNotContain(Problem.CONTENT_TYPE);
              assertThat(replyTo(tomcat, "/coded")).isEqualTo("409 " + Problem.CONTENT_TYPE);
            });
      }
    }
  }

  private String replyTo(LocalTomcat tomcat, String path) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + tomcat.port() + path);
    HttpResponse<Void> reply =
        client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding());
    return reply.statusCode() + " " + reply.headers().firstValue("content-type").orElse("");
  }
}
