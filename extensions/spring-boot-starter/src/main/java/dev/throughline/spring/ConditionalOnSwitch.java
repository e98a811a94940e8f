package dev.throughline.spring;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if a switch is on. Boot's own condition takes any word but "false" for true. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Conditional(ConditionalOnSwitch.IsOn.class)
@interface ConditionalOnSwitch {
  Switch value();

  /** Reads the switch, and says so in Boot's report of conditions. */
  final class IsOn extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata part) {
      Switch which =
          part.getAnnotations().get(ConditionalOnSwitch.class).getEnum("value", Switch.class);
      boolean on = which.isOn(context.getEnvironment());
      return new ConditionOutcome(on, which.key() + (on ? " is on" : " is off"));
    }
  }
}
