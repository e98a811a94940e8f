package dev.throughline.store.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.MissingNames;
import org.junit.jupiter.api.Test;

class RegisterTest {
  @Test
  void everyNameResolvesOnThisJdkAndAMissCostsOneWarning() {
    assertThat(MissingNames.resolve(StoreNames.REGISTER)).containsExactly(StoreNames.HOOKS);
    MissingNames.withoutEach(
        StoreNames.HOOKS,
        () -> assertThat(new OtherHooks().running()).doesNotContain(Thread.currentThread()));
  }
}
