package dev.throughline.testing;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test, or each test of a class, as a request with the given id, its {@code @BeforeEach} and
 * {@code @AfterEach} methods included. It also turns on {@link TraceExtension}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
@ExtendWith(TraceExtension.class)
public @interface WithId {
  /** Returns the id; blank means a new one for each test. */
  String value() default "";
}
