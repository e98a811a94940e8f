package dev.throughline.spring.internal.errors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.MissingNames;
import dev.throughline.internal.foreign.Part;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

class OwnErrorPagesTest {
  @Test
  void withoutOneOfBootsNamesTheApplicationKeepsItsFailures() {
    var beans = new DefaultListableBeanFactory();
    assertThat(new OwnErrorPages(beans).answers(404)).isFalse();
    assertThat(new OwnErrorPages(beans).answers(new IllegalStateException())).isFalse();

    for (Part part : List.of(StarterNames.ERROR_CONTROLLERS, StarterNames.ERROR_PAGES)) {
      MissingNames.withoutEach(
          part,
          () -> {
            assertThat(new OwnErrorPages(beans).answers(404)).isTrue();
            assertThat(new OwnErrorPages(beans).answers(new IllegalStateException())).isTrue();
          });
    }
  }
}
