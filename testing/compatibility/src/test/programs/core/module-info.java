module app {
  requires dev.throughline;
}
