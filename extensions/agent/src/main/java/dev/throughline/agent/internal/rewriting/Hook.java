package dev.throughline.agent.internal.rewriting;

import java.util.List;

/**
 * The changes that together cover one thing.
 *
 * @param covers that thing, as a user would name it
 * @param sites the changes
 */
public record Hook(String covers, List<Site> sites) {
  /** As the canonical constructor. */
  public Hook(String covers, Site... sites) {
    this(covers, List.of(sites));
  }
}
