package dev.throughline.agent.internal.settings;

import java.util.Locale;

/** What can be left out, by its name in lower case. */
public enum Part {
  THREADS,
  GRPC,
  KAFKA,
  RABBITMQ,
  SERVLET,
  HTTP_CLIENT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
