package dev.throughline.jms;

import org.junit.jupiter.api.Test;

class ArtemisTest extends JmsContract {
  ArtemisTest() {
    super(Provider.ARTEMIS);
  }

  @Test
  void aCompletionListenerHasItsSendersId() throws Exception {
    checkCompletionListeners();
  }
}
