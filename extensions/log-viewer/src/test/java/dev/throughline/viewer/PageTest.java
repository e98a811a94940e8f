package dev.throughline.viewer;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.fixtures.Includes;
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
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.slf4j.Logger;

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
            IntStream.range(0, 1500)
                .mapToObj(
                    i ->
                        i == 1400
                            ? line(i * 0.02, "A", "broke", "'level':'ERROR'")
                            : line(i * 0.02, "A", "line"))
                .toArray(String[]::new)));
    open(home + "?id=A");
    assertThat(all(".message")).hasSize(1000);
    assertThat(texts("[role=status]")).containsExactly("1000 of 1500 lines");
    assertThat(texts(".lines tr:nth-child(602) .number")).containsExactly("+12.020 s");
    all(".lines + button").get(0).click();
    assertThat(all(".message")).hasSize(1500);
    assertThat(texts("[role=status]")).containsExactly("1500 of 1500 lines");

    open(home + "?id=A&level=WARN");
    all(".failure a").get(0).click();
    assertThat(browser.switchTo().activeElement().getText()).contains("broke");
    assertThat(isInSight("#failed-line")).isTrue();
    String link = browser.getCurrentUrl();
    open(home);
    open(link);
    assertThat(isInSight("#failed-line")).isTrue();
  }

  @Test
  void aFailureShowsItsCauseAndEachLineItsSourceInANarrowWindow() throws Exception {
    String id = "4bf92f3577b34da6a3ce929d0e0e4736";
    write(
        "eu/app.log",
        line(0.1, id, "cache is cold", "'service':'gateway','level':'ERROR'"),
        line(0.2, id, "x".repeat(60_000), "'service':'gateway','order':1234567890123456789"),
        access(3, id, "gateway", 3000, "FAILED"));
    write(
        "us/app.log",
        line(1.5, id, "charge failed", "'service':'billing','level':'ERROR','error':'no funds'"),
        access(2, id, "billing", 1000, "FAILED"),
        access(1.9, id, "stock", 500, "OK"),
        access(1.7, id, "stock", 600, "OK"),
        line(1.2, id, "of the first", "'service':'stock'"),
        line(1.6, id, "of either", "'service':'stock'"));
    browser.manage().window().setSize(new Dimension(800, 900));
    serve(folder);
    assertThat(texts(".blamed")).containsExactly("in billing");
    assertThat(overflows()).isFalse();
    screenshot("narrow-list");

    open(home + "?id=" + id);
    screenshot("narrow-request");
    assertThat(overflows()).isFalse();
    assertThat(texts(".failure").get(0))
        .contains("billing", "charge failed", "no funds")
        .doesNotContain("cache is cold");
    assertThat(texts(".source")).containsOnly("eu/app.log", "us/app.log");
    assertThat(texts(".lines .fields")).anyMatch(text -> text.contains("=1234567890123456789"));
    assertThat(texts(".message").get(1)).hasSizeLessThan(1100);
    all(".message .fold").get(0).click();
    assertThat(texts(".message").get(1)).contains("x".repeat(60_000));

    browser.manage().window().setSize(new Dimension(1200, 900));
    open(home + "?id=" + id + "&hop=3");
    screenshot("wide-request");
    assertThat(texts(".message")).containsExactly("of the first", "stock ended");
    assertThat(texts(".notice")).singleElement().asString().startsWith("Left out: 1 line");
  }

  @Test
  void theListHasPagesAndBackKeepsThePlaceThoughRequestsWereAdded() throws Exception {
    serve(
        write(
            "a.log",
            IntStream.range(0, 250).mapToObj(i -> line(i, "r" + i, "hi")).toArray(String[]::new)));
    open(home + "?text=hi");
    all("[rel=next]").get(0).click();
    awaitTexts(".requests tr:first-child .id", "r49");
    assertThat(browser.getCurrentUrl()).endsWith("?text=hi&page=2");
    assertThat(all(".requests .id")).hasSize(50);
    assertThat(all("[rel=next]")).isEmpty();
    all("[rel=prev]").get(0).click();
    awaitTexts(".requests tr:first-child .id", "r249");

    all("a[title=r150]").get(0).click();
    awaitTexts("h1 code", "r150");
    write(
        "a.log",
        IntStream.range(0, 300).mapToObj(i -> line(i, "r" + i, "hi")).toArray(String[]::new));
    browser.navigate().back();
    await().pollInSameThread().ignoreExceptions().until(() -> isInSight("a[title=r150]"));
  }

  @Test
  void aLinkToAHopKeepsItsMeaningWhileTheApplicationGoesOnLogging() throws Exception {
    Path store = folder.resolve("logs.sqlite");
    LoggerContext application =
        Includes.newContext(List.of("store/sqlite"), "SERVICE_NAME=shop", "LOG_STORE=" + store);
    Logger log = application.getLogger("shop");
    var jobs = Propagator.of("job", Carrier.forMap());
    Map<String, String> headers = Map.of("x-request-id", "A");
    try {
      jobs.receive(headers, "outer")
          .call(
              () -> {
                log.info("outer began");
                jobs.receive(headers, "inner").run(() -> log.info("inner worked"));
                await().until(() -> Files.exists(store));
                serve(folder);
                reloadUntil(home + "?id=A", ".hops summary", "job inner");
                open(home + "?id=A&hop=1");
                assertThat(texts(".message")).containsExactly("inner worked");
                log.info("outer went on");
                return true;
              });
      reloadUntil(browser.getCurrentUrl(), ".hops summary", "job outer", "job inner");
      assertThat(texts(".message")).containsExactly("inner worked");
      all(".bar").get(0).click();
      awaitTexts(".message", "outer began", "outer went on");
    } finally {
      application.stop();
    }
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

  private static String access(double end, String id, String service, int millis, String outcome) {
    return line(
        end,
        id,
        service + " ended",
        "'logger':'dev.throughline.access','level':'INFO','operation':'POST /orders'",
        "'service':'%s','latencyMs':%s,'outcome':'%s'".formatted(service, millis, outcome));
  }

  private boolean isInSight(String selector) {
    return Boolean.TRUE.equals(
        browser.executeScript(
            "const box = arguments[0].getBoundingClientRect();"
                + " return box.bottom > 0 && box.top < innerHeight",
            all(selector).get(0)));
  }

  private boolean overflows() {
    return Boolean.TRUE.equals(
        browser.executeScript(
            "return [...document.querySelectorAll('html, main')]"
                + ".some(part => part.scrollWidth > part.clientWidth)"));
  }

  private void reloadUntil(String url, String selector, String... expected) {
    await()
        .pollInSameThread()
        .untilAsserted(
            () -> {
              open(url);
              assertThat(texts(selector)).containsExactly(expected);
            });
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
