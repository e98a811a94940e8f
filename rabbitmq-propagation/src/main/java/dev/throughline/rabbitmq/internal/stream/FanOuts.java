package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Message;
import dev.throughline.Trace;
import dev.throughline.internal.foreign.Stacks;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the copies of one send to a super stream, so that they count as one, and outside a request
 * share one new id. No hook sees the send itself. Its copies are one object that one thread gives
 * to one partition after another, so a partition that comes again begins a new send.
 */
final class FanOuts {
  /** A thread's latest send, which only that thread uses. */
  static final class Send {
    private final WeakReference<Message> message;
    private final Set<String> partitions = new HashSet<>();
    private final @Nullable String request = Trace.currentId();
    @Nullable String id;

    /** The stream or partition that the message is on its way to. */
    String stream;

    private Send(Message message, String partition) {
      this.message = new WeakReference<>(message);
      stream = partition;
      partitions.add(partition);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isOf(Message other) {
      return message.get() == other && Objects.equals(request, Trace.currentId());
    }
  }

  // Not a ThreadLocal, since nothing would ever take it off the thread.
  private final Map<Thread, Send> latest = Collections.synchronizedMap(new WeakHashMap<>());

  void publishing(String stream, Message message) {
    Send send = sendOf(message);
    if (send == null || !send.partitions.add(stream) || !isInSuperStream()) {
      latest.put(Thread.currentThread(), new Send(message, stream));
    } else {
      send.stream = stream;
    }
  }

  @Nullable Send sendOf(Message message) {
    Send send = latest.get(Thread.currentThread());
    return send != null && send.isOf(message) ? send : null;
  }

  private static boolean isInSuperStream() {
    return RabbitNames.FAN_OUTS.works()
        && Stacks.has(
            frame -> frame.getClassName().equals(RabbitNames.SUPER_PRODUCER.text()), false);
  }
}
