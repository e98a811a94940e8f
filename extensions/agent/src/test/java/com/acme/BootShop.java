package com.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The chain in Spring Boot, with its Tomcat and a listener of Spring's. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class BootShop {
  private static final Shop SHOP = new Shop();

  public static void main(String[] args) throws Exception {
    SHOP.start();
    var context =
        SpringApplication.run(
            BootShop.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.mvc.servlet.path=/unused",
            "--spring.rabbitmq.addresses=" + System.getenv("AMQP_URI"),
            "--queue=" + Shop.NAME);
    SHOP.order(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
  }

  @Bean
  ServletRegistrationBean<HttpServlet> gateway() {
    return new ServletRegistrationBean<>(SHOP.gateway(), "/");
  }

  @Bean
  Filter first() {
    return Shop.firstFilter();
  }

  @RabbitListener(queues = "${queue}")
  void notifier(byte[] order) {
    SHOP.tell(new String(order, UTF_8));
  }
}
