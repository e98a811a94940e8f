module app {
  requires dev.throughline;
  requires dev.throughline.errors;
  requires dev.throughline.http;
  requires dev.throughline.logging;
  requires dev.throughline.spring;
  requires dev.throughline.store;
  requires dev.throughline.testing;
  // What those need, and as automatic modules cannot say.
  requires ch.qos.logback.classic;
  requires com.fasterxml.jackson.databind;
  requires java.net.http;
  requires jdk.httpserver;
  requires org.slf4j;
  requires org.xerial.sqlitejdbc;
}
