package dev.throughline.viewer;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.viewer.internal.formats.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** The page in real Chromium. Screenshots go to {@code target/screenshots}. */
class PageTest extends ViewerTest {
  private static final String ID = "q1+/Zw==#{x}";
  private static final String MARKUP =
      "<img src=x onerror=document.title=1><script>document.title=1</script>";

  private ChromeDriver browser;
  private Jar server;
  private String home;

  @BeforeEach
  void startBrowser() throws IOException {
    // Not a @TempDir: Chromium's children may still be writing when the test has ended.
    browser =
        Chromium.start(Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium"));
  }

  @AfterEach
  void stop() {
    if (browser != null) {
      browser.quit();
    }
    if (server != null) {
      server.close();
    }
  }

  @Test
  void aRequestIsFoundFilteredAndSharedByKeyboardAlone() throws Exception {
    storeHop("gateway", ID, log -> log.debug("checking out"));
    storeHop("billing", ID, log -> log.error("declined", new IOException("no funds")));
    write(
        "web.log",
        "{\"time\":\""
            + Instant.now()
            + "\",\"rid\":\""
            + ID
            + "\",\"level\":40,\"msg\":\"sorry\"}",
        line(1, "other", "fine"));
    serve(folder);
    assertThat(texts(".requests .id")).containsExactly(ID, "other");

    type("/", ID, Keys.ENTER);
    awaitTexts(".message", "checking out", "declined", "sorry");
    assertThat(texts(".hops .name")).containsExactly("gateway", "billing", "web");
    assertThat(all(".bar").stream().map(bar -> bar.getRect().x).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(all(".hops").get(0).getRect().y).isLessThan(all(".lines").get(0).getRect().y);

    tabTo("#level");
    type(Keys.DOWN, Keys.DOWN, Keys.DOWN);
    awaitTexts(".message", "declined", "sorry");
    tabTo(".lines summary");
    type(Keys.ENTER);
    assertThat(texts(".lines pre").get(0)).contains("no funds", "PageTest");

    String link = all("#link").get(0).getDomProperty("href");
    assertThat(browser.getCurrentUrl()).isEqualTo(link);
    open(home);
    tabTo("[name=failed]");
    type(Keys.SPACE, Keys.TAB, Keys.ENTER);
    awaitTexts(".requests .id", ID);
    tabTo(".requests a");
    type(Keys.ENTER);
    awaitTexts(".message", "checking out", "declined", "sorry");
    open(link);
    assertThat(texts(".message")).containsExactly("declined", "sorry");

    String light = background("light");
    assertThat(light).isEqualTo("rgba(255, 255, 255, 1)").isNotEqualTo(background("dark"));
    assertThat(
            (List<?>)
                browser.executeScript(
                    "return performance.getEntriesByType('resource').map(r => r.name)"))
        .isNotEmpty()
        .allMatch(url -> url.toString().startsWith(home));
    assertThat(browser.manage().logs().get("browser").getAll())
        .extracting(LogEntry::getMessage)
        .isEmpty();
  }

  @Test
  void aHopWithoutAnIdIsMarkedAndCanBeListed() throws Exception {
    storeHop("gateway", "A", log -> log.info("checking out"));
    serve(storeHop("billing", Map.of(), log -> log.info("billing")));
    assertThat(texts(".requests .name")).containsExactly("billing", "gateway");
    assertThat(texts(".requests .origin")).containsExactly("id missing");

    all("option[value='missing,refused']").get(0).click();
    all(".filters button").get(0).click();
    awaitTexts(".requests .name", "billing");
    assertThat(texts("option:checked")).containsExactly("missing or refused");
    screenshot("origin-list");
    all(".requests a").get(0).click();
    awaitTexts(".hops .origin", "id missing");
    screenshot("origin-hop");
  }

  @Test
  void logTextStaysTextAndWhatIsMissingIsSaid() throws Exception {
    Path store =
        storeHop(
            "orders",
            "A",
            log -> log.atInfo().addKeyValue(MARKUP, MARKUP).log(MARKUP + "\033[2J\u202e"));
    markLost(store, "A");
    write(
        "<b>.log",
        "{\"rid\":[%1$s,\"A\"],\"service\":%1$s,\"level\":%1$s,\"stack\":%1$s,\"msg\":%1$s}"
            .formatted(Json.of(MARKUP)),
        "{\"cut");
    serve(folder);
    assertThat(texts(".requests .id")).contains(MARKUP);
    assertThat(all("main img, main script, main b")).isEmpty();

    open(home + "?id=A");
    assertThat(texts(".message")).containsExactly(MARKUP + "\\u001b[2J\\u202e", MARKUP);
    assertThat(texts(".notice")).singleElement().asString().contains("Lines may be missing");
    assertThat(texts(".notes li")).singleElement().asString().contains("<b>.log: 1 line skipped");
    assertThat(all("main img, main script, main b")).isEmpty();

    type("/", MARKUP + "?", Keys.ENTER);
    awaitTexts("h1 code", MARKUP + "?");
    assertThat(texts("main p")).startsWith("No line has this id.");
    assertThat(all("main img, main script")).isEmpty();
  }

  @Test
  void aFailureIsFoundByAPartOfWhatIsKnownAndNarrowedToAHop() throws Exception {
    storeHop("gateway", "order-17", log -> log.info("checking out"));
    storeHop(
        "billing",
        "order-17",
        log -> {
          log.error("card declined", new IOException("no funds"));
          log.error("giving up");
        });
    write("web.log", line(1, "other", "no level", "'userId':'u1'"));
    serve(folder);
    assertThat(texts(".outcome")).containsExactlyInAnyOrder("FAILED", "unknown");
    all("[name=service]").get(0).sendKeys("web", Keys.ENTER);
    awaitTexts(".requests .id", "other");
    for (List<String> search :
        List.of(
            List.of("order-", "order-17"),
            List.of("userId=u1", "other"),
            List.of("DECLINED", "order-17"))) {
      open(home);
      type("/", search.get(0), Keys.ENTER);
      awaitTexts(".requests .id", search.get(1));
    }

    all(".requests a").get(0).click();
    awaitTexts("h1 .outcome", "FAILED");
    assertThat(texts(".failure").get(0))
        .contains("billing", "card declined", "no funds")
        .doesNotContain("giving up");
    assertThat(texts(".tick")).hasSizeGreaterThan(1).startsWith("0");
    assertThat(all(".tick").stream().map(tick -> tick.getRect().x).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(texts(".sources li"))
        .satisfiesExactly(
            first -> assertThat(first).contains("logs.sqlite store, 3 lines"),
            second -> assertThat(second).contains("web.log log, 0 lines"));

    all(".bar").get(1).click();
    awaitTexts(".message", "card declined", "giving up");
    open(browser.getCurrentUrl());
    assertThat(texts(".message")).containsExactly("card declined", "giving up");
    tabTo(".hops button");
    type(Keys.ENTER);
    awaitTexts(".message", "checking out");
    all("#every-hop").get(0).click();
    assertThat(all(".message")).hasSize(3);
  }

  @Test
  void aWordInPlainTextLeadsToTheRequestsThatHaveIt() throws Exception {
    serve(write("a.log", "10:00:01 ERROR declined rid=A", "10:00:02 INFO paid rid=B"));
    open(home + "?id=declined");
    assertThat(texts("h1")).containsExactly("Search for declined");
    assertThat(texts(".requests .id")).containsExactly("A");
  }

  @Test
  void aLongRequestIsShownAPartAtATime() throws Exception {
    serve(
        write(
            "a.log",
            IntStream.range(0, 1500).mapToObj(i -> line(i, "A", "line")).toArray(String[]::new)));
    open(home + "?id=A");
    assertThat(all(".message")).hasSize(1000);
    all(".lines + button").get(0).click();
    assertThat(all(".message")).hasSize(1500);
  }

  @Test
  void aTabShowsAnotherToolAndSaysWhenItIsDownOrRefusesFrames() throws Exception {
    HttpServer tool =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    tool.createContext(
        "/",
        exchange -> {
          try (exchange) {
            if (exchange.getRequestURI().getPath().equals("/strict")) {
              exchange.getResponseHeaders().set("X-Frame-Options", "DENY");
            }
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("<h1>The tool</h1>".getBytes(UTF_8));
          }
        });
    tool.start();
    try {
      String url = "http://127.0.0.1:" + tool.getAddress().getPort();
      serve(folder, "--tab", "API & docs=" + url + "/?a=b", "--tab", "Strict=" + url + "/strict");
      open(home + "?tab=Strict");
      assertThat(texts(".notice").get(0)).contains("Strict does not allow");
      browser.findElement(By.linkText("API & docs")).click();
      browser
          .switchTo()
          .frame(
              await()
                  .pollInSameThread()
                  .until(() -> all("iframe"), frames -> !frames.isEmpty())
                  .get(0));
      awaitTexts("h1", "The tool");
    } finally {
      tool.stop(0);
    }
    browser.switchTo().defaultContent();
    open(browser.getCurrentUrl());
    assertThat(texts(".notice").get(0)).startsWith("API & docs is down");
  }

  private void serve(Object... args) throws IOException {
    server = Jar.serve(args);
    home = server.address().toString();
    open(home);
  }

  private void open(String url) {
    browser.get(url);
    await().pollInSameThread().until(() -> !all("main[aria-busy=false]").isEmpty());
  }

  private void type(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  private void tabTo(String selector) {
    WebElement wanted = all(selector).get(0);
    for (int presses = 0;
        presses < 20 && !browser.switchTo().activeElement().equals(wanted);
        presses++) {
      type(Keys.TAB);
    }
    assertThat(browser.switchTo().activeElement()).as("reached by Tab").isEqualTo(wanted);
  }

  private String background(String scheme) throws IOException {
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    screenshot(scheme);
    return all("body").get(0).getCssValue("background-color");
  }

  private void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  private List<WebElement> all(String selector) {
    return browser.findElements(By.cssSelector(selector));
  }

  private List<String> texts(String selector) {
    return all(selector).stream().map(WebElement::getText).toList();
  }

  private void awaitTexts(String selector, String... expected) {
    await()
        .pollInSameThread()
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(texts(selector)).containsExactly(expected));
  }
}
