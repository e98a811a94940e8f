package dev.throughline.agent.internal.rewriting;

/** Something that a rewritten method passes to the runtime. */
public sealed interface Value {
  /** The object whose method it is. */
  Value SELF = new Self();

  /** The rewritten class. */
  Value OWNER = new Owner();

  /** See {@link #SELF}. */
  record Self() implements Value {}

  /** See {@link #OWNER}. */
  record Owner() implements Value {}

  /** An argument of the method, from 0. */
  record Argument(int index) implements Value {}

  /** A field that the rewritten class declares. */
  record OwnField(String name) implements Value {}

  /** A constant. */
  record Text(String text) implements Value {}
}
