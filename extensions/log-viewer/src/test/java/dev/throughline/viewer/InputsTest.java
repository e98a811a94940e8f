package dev.throughline.viewer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class InputsTest extends ViewerTest {
  private static final String FIRST = line(1, "A", "Zoë 東京 🙂") + "\n";
  private static final String REST =
      line(2, "B", "other") + "\n2026-12-01T10:00:03Z ERROR [A] plain\n\tat a.B.c(B.java:1)\n";
  private static final String CLEAN = FIRST + REST;

  static Stream<Arguments> likeAClean() throws IOException {
    ByteArrayOutputStream twoMembers = new ByteArrayOutputStream();
    twoMembers.writeBytes(gzip(FIRST.getBytes(UTF_8)));
    twoMembers.writeBytes(gzip(REST.getBytes(UTF_8)));
    return Stream.of(
        Arguments.of("BOM", ("\ufeff" + FIRST + "\ufeff" + REST).getBytes(UTF_8)),
        Arguments.of("UTF-16LE", ("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_16LE)),
        Arguments.of("UTF-16BE", ("\ufeff" + CLEAN).getBytes(UTF_16BE)),
        Arguments.of("UTF-16LE unmarked", CLEAN.getBytes(UTF_16LE)),
        Arguments.of("UTF-16BE unmarked", CLEAN.getBytes(UTF_16BE)),
        Arguments.of("CRLF", CLEAN.replace("\n", "\r\n").getBytes(UTF_8)),
        Arguments.of("CR", CLEAN.replace("\n", "\r").getBytes(UTF_8)),
        Arguments.of(
            "banner and blanks",
            ("  /\\ shop\n===\n" + CLEAN.replace("\n", "\n \n")).getBytes(UTF_8)),
        Arguments.of("no last line end", CLEAN.strip().getBytes(UTF_8)),
        Arguments.of("a hole of zeros", ("\0".repeat(2_000_000) + CLEAN).getBytes(UTF_8)),
        Arguments.of("gzip of UTF-16", gzip(("\ufeff" + CLEAN).getBytes(UTF_16LE))),
        Arguments.of("gzip in two members", twoMembers.toByteArray()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource
  void likeAClean(String kind, byte[] bytes) throws IOException {
    Run clean = Run.withInput(CLEAN.getBytes(UTF_8), "show", "A", "-");
    assertThat(clean.out()).contains("Zoë 東京 🙂", "B.java:1");
    assertThat(Run.withInput(bytes, "show", "A", "-")).as(kind).isEqualTo(clean);
    assertThat(Run.of("show", "A", Files.write(folder.resolve("stdin"), bytes))).isEqualTo(clean);
  }

  @Test
  void whatCannotBeReadIsCountedAndNamedAndTheRestIsShown() throws IOException {
    Path log =
        write(
            "a.log",
            line(1, "A", "first"),
            "{\"msg\":\"another request's\",oops}",
            line(2, "A", "x".repeat(1 << 20)),
            "y".repeat(5 << 20),
            "{\"rid\":\"A\",\"deep\":" + "[".repeat(10_000) + "]".repeat(10_000) + "}",
            line(3, "A", "last"),
            line(4, "A", "cut off").substring(0, 60));
    Run run = Run.show("A", log);
    assertThat(run.exitCode()).isZero();
    assertThat(run.column("message")).containsExactly("first", "last");
    assertThat(run.err().lines())
        .containsExactly(
            "throughline: " + log + ": 2 lines skipped, being over 1 MiB (line 3, 4)",
            "throughline: "
                + log
                + ": 3 lines skipped, being cut off or not valid JSON (line 2, 5, 7)");
  }

  @Test
  void aLineOfExactly1MibIsRead() throws IOException {
    String message = "x".repeat((1 << 20) - line(1, "A", "").length());
    Run run = Run.show("A", write("a.log", "z".repeat(500_000), line(1, "A", message) + "\r"));
    assertThat(run.err()).isEmpty();
    assertThat(run.column("message")).containsExactly(message);
  }

  @Test
  void aCutOffGzipFileGivesWhatItHasAndSaysSo() throws IOException {
    byte[] whole =
        gzip(
            (FIRST
                    + IntStream.range(0, 5000)
                        .mapToObj(i -> line(i, "B", "b") + "\n")
                        .collect(Collectors.joining()))
                .getBytes(UTF_8));
    Run run = Run.withInput(Arrays.copyOf(whole, whole.length / 2), "show", "--json", "A", "-");
    assertThat(run.json()).hasSize(1);
    assertThat(run.err()).contains("the gzip data is cut off");
  }

  @Test
  void anotherCodePageIsShownAndNamed() {
    Run run = Run.withInput(line(1, "A", "Zoë").getBytes(ISO_8859_1), "show", "--json", "A", "-");
    assertThat(run.column("message")).containsExactly("Zo\ufffd");
    assertThat(run.err()).contains("1 line not valid UTF-8");
  }

  @Test
  void aFolderIsSearchedAtAnyDepthAndEachFileOnce() throws IOException {
    Path web = write("web.log.1", line(2, "A", "second"));
    Files.write(write("pods/orders/0.log.gz"), gzip(line(1, "A", "first").getBytes(UTF_8)));
    Files.createSymbolicLink(folder.resolve("zlink.log"), web);
    Files.write(
        folder.resolve("photo.png"),
        new byte[] {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0, 0, 0, 13});

    Run run = Run.show("A", folder, web);
    assertThat(run.column("service", "message")).containsExactly("orders first", "web second");
    assertThat(run.err().lines()).singleElement().asString().contains("photo.png: it is not text");
    assertThat(Run.show("A", folder.resolve("photo.png")).exitCode()).isEqualTo(2);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
