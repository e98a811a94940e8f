package dev.throughline.jms;

class ClassicTest extends JmsContract {
  ClassicTest() {
    super(Provider.CLASSIC);
  }
}
