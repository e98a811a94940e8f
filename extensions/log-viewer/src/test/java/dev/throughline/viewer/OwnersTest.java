package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.throughline.viewer.internal.reading.Sources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whose a line is, and that the list and a request's own view agree on it. */
class OwnersTest extends ViewerTest {
  private static final String TIME = "2026-12-01T10:00:00.100Z";
  private static final String BOOT = TIME + " ERROR 7 --- [till] [nio-8080-exec-1] [b-2] a.Till : ";
  private static final String JSON = "{\"level\":50,\"msg\":\"no\",\"reqId\":\"b-2\"}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        BOOT + "got Reply[requestId=a-1]",
        "Dec 01 10:00:00 host java[7]: " + BOOT + "same as a-1",
        "   2026-12-01T10:00:00.10+0000 [APP/PROC/WEB/1] ERR " + BOOT + "same as a-1",
        "ERROR requestId=b-2 duplicate of a-1",
        "ERROR [traceId=b-2] got requestId=a-1",
        TIME + " ERROR a.Till {requestId=b-2} - after a-1",
        "[2026-12-01 10:00:00] local.ERROR: same as a-1 {\"request_id\":\"b-2\"} []",
        "{\"level\":50,\"sent\":{\"requestId\":\"a-1\"},\"requestId\":\"b-2\"}"
      })
  void aMentionIsShownApartAndDecidesNothing(String theirs) throws IOException {
    Path log = write("a.log", line(0, "a-1", "fine", "'level':'info'"), theirs);
    assertThat(Run.of("list", "--json", log).column("requestId", "outcome"))
        .containsExactlyInAnyOrder("a-1 OK", "b-2 FAILED");
    assertThat(Run.show("a-1", log).column("level", "mention"))
        .containsExactlyInAnyOrder("INFO false", "ERROR true");
    assertThat(Run.of("show", "a-1", log).out())
        .doesNotContain("FAILED")
        .containsSubsequence("fine", "only mention", "ERROR");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3|till  | ", TIME + " till/web/0f3a ", "web.1 > "})
  void jsonIsReadBehindAnyPrefix(String prefix) throws IOException {
    assertThat(Run.show("b-2", write("a.log", prefix + JSON)).column("level", "message"))
        .containsExactly("ERROR no");
  }

  @Test
  void neitherAnAbsentIdNorAWordInAPathIsARequest() throws IOException {
    Path log =
        write(
            "a.log",
            "INFO requestId=null idle",
            "10.0.0.1 - - [01/Dec/2026:10:00:00 +0000] \"GET /shop/harp HTTP/1.1\" 200 5");
    assertThat(Run.of("list", "--json", log).out()).isEmpty();
    assertThat(Run.of("show", "harp", log).out()).startsWith("Mentions of harp");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"b-2\"", "[b-2]", "'b-2',"})
  void anIdIsFoundWithWhatWasCopiedAroundIt(String typed) throws IOException {
    assertThat(Run.show(typed, write("a.log", JSON)).column("requestId")).containsExactly("b-2");
  }

  @Test
  void aFileThatIsGoneLeavesTheOthersReadable() throws IOException {
    List<String> notes = new ArrayList<>();
    List<String> paths = List.of(folder + "/gone.log", write("a.log", JSON).toString());
    assertThat(Sources.findAgain(paths, notes::add)).hasSize(1);
    assertThat(notes).singleElement().asString().contains("gone.log");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theListAndTheRequestAgreeOverMixedSources(int seed) throws IOException {
    Random random = new Random(seed);
    int requests = 12;
    List<List<String>> files = List.of(new ArrayList<>(), new ArrayList<>());
    boolean[] failed = new boolean[requests];
    for (int i = 0; i < requests; i++) {
      String id = "r-" + i;
      if (i % 4 == 0) {
        storeHop("till", id, log -> log.info("stored"));
      } else {
        files.get(random.nextInt(2)).add(line(i, id, "begun", "'level':'info'"));
      }
      for (int n = 0; n < 3; n++) {
        boolean bad = random.nextInt(5) == 0;
        failed[i] |= bad;
        String head = TIME + (bad ? " ERROR " : " INFO ");
        String other = "r-" + random.nextInt(requests);
        List<String> forms =
            List.of(
                head + "[" + id + "] came after " + other,
                head + "requestId=" + id + " same as " + other,
                line(n, id, "x", bad ? "'level':50" : "'level':30", "'in':{'rid':'" + other + "'}"),
                line(
                    n,
                    id,
                    "done",
                    "'level':'INFO','logger':'dev.throughline.access','service':'till'",
                    "'latencyMs':5,'operation':'pay'",
                    bad ? "'outcome':'FAILED'" : "'outcome':'OK'"));
        List<String> file = files.get(random.nextInt(2));
        file.add(random.nextInt(file.size() + 1), forms.get(random.nextInt(forms.size())));
      }
    }
    write("a.log", files.get(0).toArray(String[]::new));
    write("z.log", files.get(1).toArray(String[]::new));

    List<JsonNode> rows = Run.of("list", "--json", folder).json();
    assertThat(rows).hasSize(requests);
    for (JsonNode row : rows) {
      String id = row.get("requestId").asText();
      String heading = Run.of("show", id, folder).out().lines().findFirst().orElseThrow();
      assertThat(row.get("failed").asBoolean())
          .as(id)
          .isEqualTo(failed[Integer.parseInt(id.substring(2))])
          .isEqualTo(heading.endsWith("FAILED"));
    }
  }
}
