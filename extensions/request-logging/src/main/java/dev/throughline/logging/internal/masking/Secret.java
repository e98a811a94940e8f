package dev.throughline.logging.internal.masking;

/** A secret's place, and the quote to put around its placeholder. */
record Secret(int start, int end, String quote) {
  Secret(int start, int end) {
    this(start, end, "");
  }
}
