package dev.throughline.spring.internal.messaging;

import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.kafka.KafkaTrace;
import java.util.List;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.NativeDetector;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;

/**
 * Gives a record's context to the code that Spring Kafka calls with no record interceptor around
 * it. A native image cannot make the proxies, and goes without.
 */
enum KafkaAdvice implements MethodInterceptor {
  /** Around a share container's listener. */
  SHARED_RECORD {
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
      if (!(argument(call, 0) instanceof ConsumerRecord<?, ?> record)) {
        return call.proceed();
      }
      Hop hop = KafkaTrace.receive(record);
      try (Scope scope = hop.open()) {
        try {
          Object result = call.proceed();
          hop.end(Hop.Outcome.OK, null, null);
          return result;
        } catch (Throwable e) {
          hop.end(Hop.Outcome.FAILED, null, e);
          throw e;
        }
      }
    }
  },

  /** Around a replying template, which takes a batch of replies: it now gets one at a time. */
  REPLIES {
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
      if (call.getArguments().length != 1
          || !(argument(call, 0) instanceof List<?> replies)
          || !call.getMethod().getName().equals("onMessage")) {
        return call.proceed();
      }
      for (Object reply : replies) {
        TraceContext context = contextOf((ConsumerRecord<?, ?>) reply);
        // A new id would not be the caller's.
        boolean hasId = context.origin() == TraceContext.Origin.RECEIVED;
        try (Scope scope = (hasId ? context : TraceContext.empty()).open()) {
          ((ProxyMethodInvocation) call).invocableClone(List.of(reply)).proceed();
        }
      }
      return null;
    }
  },

  /** Around an error handler, which hears of a failed future between two polls. */
  LATE_FAILURE {
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
      Object failed = argument(call, 1);
      if (failed instanceof List<?> records && records.size() == 1) {
        failed = records.get(0);
      }
      if (Trace.currentId() != null || !(failed instanceof ConsumerRecord<?, ?> record)) {
        return call.proceed();
      }
      try (Scope scope = contextOf(record).open()) {
        return call.proceed();
      }
    }
  };

  /** First in the listener's advice chain, so that the application's advice has the id too. */
  void addTo(ContainerProperties properties) {
    List<Advice> own = Stream.ofNullable(properties.getAdviceChain()).flatMap(Stream::of).toList();
    if (!own.contains(this) && !NativeDetector.inNativeImage()) {
      properties.setAdviceChain(
          Stream.concat(Stream.of(this), own.stream()).toArray(Advice[]::new));
    }
  }

  static void addToReplies(MessageListenerContainer container) {
    if (container instanceof AbstractMessageListenerContainer<?, ?>) {
      REPLIES.addTo(container.getContainerProperties());
    }
  }

  @SuppressWarnings({"deprecation", "removal"}) // The container still asks for both managers.
  static void addToErrorHandler(AbstractMessageListenerContainer<?, ?> container) {
    ContainerProperties properties = container.getContainerProperties();
    CommonErrorHandler own = container.getCommonErrorHandler();
    if (own == null
        && properties.getKafkaAwareTransactionManager() == null
        && properties.getTransactionManager() == null) {
      own = new DefaultErrorHandler(); // What the container would make for itself.
    }
    if (own == null
        || NativeDetector.inNativeImage()
        || (own instanceof Advised advised && advised.indexOf(LATE_FAILURE) >= 0)) {
      return;
    }
    ProxyFactory proxy = new ProxyFactory(CommonErrorHandler.class, LATE_FAILURE);
    proxy.setTarget(own);
    container.setCommonErrorHandler((CommonErrorHandler) proxy.getProxy());
  }

  static TraceContext contextOf(ConsumerRecord<?, ?> record) {
    return Traffic.uncounted(() -> KafkaTrace.receive(record)).context();
  }

  private static @Nullable Object argument(MethodInvocation call, int index) {
    return call.getArguments().length > index ? call.getArguments()[index] : null;
  }
}
