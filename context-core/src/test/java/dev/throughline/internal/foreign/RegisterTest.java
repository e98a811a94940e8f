package dev.throughline.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.fixtures.LogLines;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RegisterTest {
  record Sealed(String value) {}

  static final class Box {
    private String value;

    Box(String value) {
      this.value = value;
    }

    String open() {
      if (value.isEmpty()) {
        throw new ArithmeticException();
      }
      return value;
    }
  }

  private final LogLines log = new LogLines();
  private final Register register = new Register(RegisterTest.class);
  private final Part part = register.part("Boxes", Box.class.getName(), "boxes have no id");
  private final Name box = part.type(Box.class.getName());

  @AfterEach
  void stopCapture() {
    log.close();
  }

  private List<LogLines.Line> warnings() {
    return log.containing("Throughline cannot use");
  }

  @Test
  void namesThatAreThereCanBeUsed() throws Exception {
    Name make = box.constructor(part.type("java.lang.String"));
    Name value = box.field("value");
    Name open = box.method("open");

    assertThat(part.works()).isTrue();
    Object made = make.call("one");
    assertThat(box.isClassOf(made)).isTrue();
    assertThat(value.get(made)).isEqualTo("one");
    value.set(made, "two");
    assertThat(open.call(made)).isEqualTo("two");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void missingNamesSwitchOffOnlyTheirPartAndWarnOnce() {
    Name gone = box.field("gone");
    box.frame("alsoGone");
    Part other = register.part("Boxes", Box.class.getName(), "something else is lost");
    other.type(Box.class.getName()).frame("open");

    assertThat(part.works()).isFalse();
    assertThatThrownBy(() -> gone.get(new Box(""))).isInstanceOf(Name.Missing.class);
    assertThat(other.works()).isTrue();
    assertThat(warnings())
        .hasSize(1)
        .isEqualTo(log.containing("Box.gone in this version of Boxes"));
    assertThat(log.containing("so boxes have no id")).hasSize(1);
  }

  @Test
  void anAbsentLibraryIsNotWarnedAbout() {
    Part absent = register.part("Crates", "crates.Crate", "crates have no id");
    absent.type("crates.Lid");

    assertThat(absent.isLibraryThere()).isFalse();
    assertThat(absent.works()).isTrue();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aRefusedWriteToAFinalFieldCountsAsAMissingName() {
    Name value = part.type(Sealed.class.getName()).field("value");
    Sealed sealed = new Sealed("kept");
    assertThat(part.works()).isTrue();

    assertThatThrownBy(() -> value.set(sealed, "changed")).isInstanceOf(Name.Missing.class);
    assertThatThrownBy(() -> value.set(sealed, "again")).isInstanceOf(Name.Missing.class);

    assertThat(sealed.value()).isEqualTo("kept");
    assertThat(part.works()).isFalse();
    assertThat(warnings()).hasSize(1);
  }

  @Test
  void aBrokenLinkCountsAsAMissingName() {
    part.name(
        "Lid",
        () -> {
          throw new NoClassDefFoundError("Lid");
        });

    assertThat(part.works()).isFalse();
    assertThat(warnings()).hasSize(1);
  }

  @Test
  void whatTheLibraryItselfThrowsLeavesThePartOn() {
    Name open = box.method("open");

    assertThatThrownBy(() -> open.call(new Box(""))).hasCauseInstanceOf(ArithmeticException.class);
    assertThat(part.works()).isTrue();
  }

  @Test
  void aNameCanBeTakenAwayAndPutBack() {
    assertThat(part.works()).isTrue();
    part.takeAway(box);
    assertThat(part.works()).isFalse();
    part.takeAway(null);
    assertThat(part.works()).isTrue();
  }

  @Test
  void aLookAtTheStackFindsAFrameOrGivesTheSafeAnswer() {
    Name test = part.type(RegisterTest.class.getName());

    assertThat(
            Stacks.has(test.frame("aLookAtTheStackFindsAFrameOrGivesTheSafeAnswer")::isAt, false))
        .isTrue();
    assertThat(Stacks.has(test.frame("stopCapture")::isAt, true)).isFalse();
    assertThat(
            Stacks.<String>look(
                frames -> {
                  throw new IllegalStateException();
                },
                "safe"))
        .isEqualTo("safe");
  }
}
