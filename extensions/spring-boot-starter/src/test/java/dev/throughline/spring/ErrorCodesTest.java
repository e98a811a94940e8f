package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.errors.CodedException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Error codes answer only what the application, Spring and the server have left unanswered. */
class ErrorCodesTest {
  private static final String ON = "throughline.error-codes.enabled=true";

  @ResponseStatus(HttpStatus.GONE)
  @SuppressWarnings("serial")
  static class SoldOut extends RuntimeException {}

  @RestController
  static class Declared {
    @GetMapping("/sold-out")
    String soldOut() {
      throw new SoldOut();
    }
  }

  @RestController
  static class Shop {
    @GetMapping("/find")
    String find(@RequestParam("q") String text) {
      throw text.equals("coded") ? CodedException.conflict("taken") : new NoSuchElementException();
    }

    @GetMapping("/basket")
    void basket(HttpServletResponse response) throws IOException {
      response.addCookie(new Cookie("basket", "7"));
      response.addCookie(new Cookie("theme", "dark"));
      response.setHeader("Cache-Control", "private");
      response.sendError(404);
    }

    @GetMapping("/sorry")
    String sorry() {
      return "our own page";
    }

    // Boot 3 and 4 keep ErrorPage in different packages.
    @Bean
    static WebServerFactoryCustomizer<ConfigurableWebServerFactory> ownPage() throws Exception {
      String moved = "org.springframework.boot.web.error.ErrorPage";
      Class<?> type =
          Class.forName(
              ClassUtils.isPresent(moved, null)
                  ? moved
                  : "org.springframework.boot.web.server.ErrorPage");
      Object page =
          type.getConstructor(Class.class, String.class)
              .newInstance(NoSuchElementException.class, "/sorry");
      return server -> {
        var pages = new BeanWrapperImpl(server);
        pages.setPropertyValue("errorPages", new LinkedHashSet<>(List.of(page)));
      };
    }
  }

  @Test
  void onMvcStatusesHeadersAndOwnPagesStay() throws Exception {
    List<Class<?>> sources = List.of(MvcApp.class, Declared.class, Shop.class);
    List<String> without;
    try (App app = App.start("servlet", sources)) {
      without = replies(app);
    }
    try (App app = App.start("servlet", sources, ON)) {
      assertThat(replies(app)).isEqualTo(without);
      assertThat(app.get("/find?q=x", "A").body()).isEqualTo("our own page");
      assertThat(app.get("/basket", "A").body()).contains("\"errorCode\":4000402");
      assertThat(app.get("/fails", "A").body()).contains("\"errorCode\":5009901");
      assertThat(app.get("/find?q=coded", "A").statusCode()).isEqualTo(409);
    }
  }

  private static List<String> replies(App app) throws Exception {
    List<String> replies = new ArrayList<>();
    for (String path : List.of("/sold-out", "/find?q=%E9", "/find", "/find?q=x", "/basket")) {
      HttpResponse<String> reply = app.get(path, "A");
      replies.add(
          List.of(
                  path,
                  reply.statusCode(),
                  reply.headers().allValues("set-cookie"),
                  reply.headers().allValues("cache-control"))
              .toString());
    }
    return replies;
  }
}
