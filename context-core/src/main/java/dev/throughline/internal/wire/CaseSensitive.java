package dev.throughline.internal.wire;

/**
 * Marks a carrier whose transport's readers look headers up by their exact spelling. Under {@code
 * throughline.header-case=as-given} it is handed the names to write as they were configured.
 */
public interface CaseSensitive {}
