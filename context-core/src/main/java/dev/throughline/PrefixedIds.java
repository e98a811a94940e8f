package dev.throughline;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.text.LogText;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Another generator's ids, with a fixed text in front. */
record PrefixedIds(String prefix, IdGenerator generator) implements IdGenerator {
  PrefixedIds {
    if (!Ids.isValidPrefix(prefix)) {
      throw new IllegalArgumentException(
          "Invalid id prefix " + LogText.quote(prefix) + ". A prefix is " + Ids.PREFIX_RULE);
    }
  }

  @Override
  public String newId() {
    return prefix.concat(generator.newId());
  }

  @Override
  public String newId(Function<String, @Nullable String> headers) {
    return prefix.concat(generator.newId(headers));
  }
}
