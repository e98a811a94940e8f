module app {
  requires dev.throughline.kafka;
  requires kafka.streams;
}
