package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import dev.throughline.internal.ownership.OwnCode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;

class ApplicationPackagesTest {
  private static final String LINE = "the application's package dev.throughline.spring";

  @AutoConfigurationPackage(basePackages = "org.slf4j")
  static class Library {}

  @Test
  void theCoreKnowsTheApplicationsPackageAndNoLibrarys() {
    try (App app = App.start("none", List.of(Library.class), "throughline.own-packages=a.b")) {
      assertThat(OwnCode.describe(TraceConfig.defaults().ownPackages()))
          .contains(LINE, "the package " + app.property("throughline.own-packages"))
          .noneMatch(line -> line.contains("org.slf4j"));
    }
  }
}
