package dev.throughline.docs;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.grpc.ManagedChannelBuilder;
import io.grpc.ServerBuilder;
import jakarta.servlet.ServletContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The names that a snippet may use without declaring them: what the reader already has. */
public abstract class Given {
  protected final Logger log = LoggerFactory.getLogger("snippet");
  protected ServerBuilder<?> serverBuilder;
  protected ManagedChannelBuilder<?> channelBuilder;
  protected ConnectionFactory connectionFactory;
  protected ObservationCollector otherCollector;
  protected com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder amqpEnvironmentBuilder;
  protected com.rabbitmq.stream.EnvironmentBuilder streamEnvironmentBuilder;
  protected com.rabbitmq.stream.Producer streamProducer;
  protected Channel channel;
  protected Consumer<String, String> consumer;
  protected Producer<String, String> producer;
  protected Duration timeout;
  protected ExecutorService pool;
  protected CompletableFuture<String> future;
  protected Path file;
  protected ServletContext servletContext;
  protected HttpServer httpServer;
  protected HttpHandler handler;
  protected okhttp3.OkHttpClient okHttpClient;

  protected Given() {}

  protected final void callOrders() {}

  /** The snippet. */
  public abstract void run() throws Exception;
}
