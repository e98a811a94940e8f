package dev.throughline.skips;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkipReportTest {
  @TempDir private Path root;

  @BeforeEach
  void writeReport() throws Exception {
    Path reports = Files.createDirectories(root.resolve("extensions/a/target/surefire-reports"));
    Files.writeString(
        reports.resolve("TEST-a.xml"),
        """
        <testsuite>
          <testcase classname="dev.throughline.a.ATest" name="runs"/>
          <testcase classname="dev.throughline.a.ATest" name="each(int)[1]">
            <skipped>org.opentest4j.TestAbortedException: Assumption failed: Install kcat
              at somewhere</skipped>
          </testcase>
          <testcase classname="dev.throughline.a.ATest" name="each(int)[2]">
            <skipped message="Assumption failed: Install kcat"/>
          </testcase>
          <testcase classname="dev.throughline.a.ATest" name="off">
            <skipped message="Disabled on this system ==> Run on Linux"/>
          </testcase>
        </testsuite>
        """);
  }

  @Test
  void skippedTestsStandUnderWhatWouldLetThemRun() throws Exception {
    assertThat(SkipReport.of(root, Instant.EPOCH).lines().filter(line -> !line.isEmpty()))
        .containsExactly(
            "Skipped tests: 3. To run them:",
            "  Install kcat",
            "    a.ATest.each (2 cases)",
            "  Run on Linux",
            "    a.ATest.off");
  }

  @Test
  void anEarlierBuildsReportsDoNotCount() throws Exception {
    assertThat(SkipReport.of(root, Instant.MAX)).contains("No test was skipped.");
  }
}
