package dev.throughline.sqs;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.SdkBytes;

/** One service's class of message attribute. SQS's and SNS's are alike, but share no interface. */
record AttributeType<V>(
    Function<V, @Nullable String> dataType,
    Function<V, @Nullable String> text,
    Function<V, @Nullable SdkBytes> bytes,
    Function<String, V> ofText) {

  /** Text, bytes or null. */
  @Nullable Object contentOf(V attribute) {
    SdkBytes binary = bytes.apply(attribute);
    return binary == null ? text.apply(attribute) : binary.asByteArrayUnsafe();
  }

  /** The bytes that an attribute adds to a message, as both services count them. */
  long sizeOf(String name, @Nullable V attribute) {
    if (attribute == null) {
      return 0;
    }
    SdkBytes binary = bytes.apply(attribute);
    return sizeOf(name)
        + sizeOf(dataType.apply(attribute))
        + sizeOf(text.apply(attribute))
        + (binary == null ? 0 : binary.asByteArrayUnsafe().length);
  }

  /** The length in UTF-8, without a copy of what may be a megabyte. */
  static long sizeOf(@Nullable String text) {
    long size = 0;
    for (int i = 0; text != null && i < text.length(); i++) {
      char c = text.charAt(i);
      size += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return size;
  }
}
