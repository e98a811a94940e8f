package dev.throughline.examples.boot;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Takes an order over HTTP and mails a receipt on another thread. Both log lines have one id. */
@SpringBootApplication
@EnableAsync
@RestController
public class Shop {
  private static final Logger log = LoggerFactory.getLogger(Shop.class);

  private final Mailer mailer;

  Shop(Mailer mailer) {
    this.mailer = mailer;
  }

  /** Serves {@code /checkout} on port 8080. */
  public static void main(String[] args) {
    SpringApplication.run(Shop.class, args);
  }

  @GetMapping("/checkout")
  String checkout() {
    log.info("checking out");
    mailer.sendReceipt();
    return "thank you\n";
  }

  @Component
  static class Mailer {
    @Async
    public void sendReceipt() {
      log.info("mailing the receipt");
    }
  }
}
