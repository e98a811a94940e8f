package app;

public class Main {
  dev.throughline.internal.versions.Requirement internal;
}
