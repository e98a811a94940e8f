package dev.throughline.spring.internal.beans;

import java.lang.reflect.Method;
import java.util.regex.Pattern;
import org.springframework.util.ClassUtils;

/** Recognizes a test's mock beans. They have no state to add to, and they record every call. */
final class Mocks {
  private static final String MOCKITO = "org.mockito.Mockito";
  private static final boolean HAS_MOCKITO = ClassUtils.isPresent(MOCKITO, null);
  private static final Pattern MADE_BY_OTHERS = Pattern.compile("\\$SpockMock|\\$EasyMock");

  private Mocks() {}

  /** A spy is no mock: it does the real bean's work. */
  static boolean isMock(Object bean) {
    if (MADE_BY_OTHERS.matcher(bean.getClass().getName()).find()) {
      return true;
    }
    if (!HAS_MOCKITO) {
      return false;
    }
    try {
      // Mockito's mocks may have the very class of the real thing, so it has to be asked.
      Method ask = ClassUtils.forName(MOCKITO, null).getMethod("mockingDetails", Object.class);
      Object details = ask.invoke(null, bean);
      Class<?> answers = ask.getReturnType();
      return Boolean.TRUE.equals(answers.getMethod("isMock").invoke(details))
          && !Boolean.TRUE.equals(answers.getMethod("isSpy").invoke(details));
    } catch (ReflectiveOperationException | LinkageError cannotSay) {
      return false;
    }
  }
}
