package dev.throughline.spring.internal.beans;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.StarterNames;

/** Recognizes a test's mock beans. They have no state to add to, and they record every call. */
final class Mocks {
  private static final boolean HAS_MOCKITO = StarterNames.MOCKITO.isLibraryThere();

  private Mocks() {}

  /** A spy is no mock: it does the real bean's work. */
  static boolean isMock(Object bean) {
    if (StarterNames.MOCK_CLASSES.stream().anyMatch(bean.getClass().getName()::contains)) {
      return true;
    }
    if (!HAS_MOCKITO || !StarterNames.MOCKITO.works()) {
      return false;
    }
    try {
      // Mockito's mocks may have the very class of the real thing, so it has to be asked.
      Object details = StarterNames.MOCKING_DETAILS.call(null, bean);
      return Boolean.TRUE.equals(StarterNames.IS_MOCK.call(details))
          && !Boolean.TRUE.equals(StarterNames.IS_SPY.call(details));
    } catch (Name.Missing | IllegalStateException cannotSay) {
      return false;
    }
  }
}
