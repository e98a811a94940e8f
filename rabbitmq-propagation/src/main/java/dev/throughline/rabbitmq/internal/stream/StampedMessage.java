package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.Properties;
import dev.throughline.rabbitmq.internal.messages.Sections;
import java.util.Map;

/** The caller's message, seen with headers of its own. */
record StampedMessage(Message message, Sections sections) implements Message {
  @Override
  public Map<String, Object> getMessageAnnotations() {
    return sections.annotations();
  }

  @Override
  public Map<String, Object> getApplicationProperties() {
    return sections.properties();
  }

  @Override
  public Message copy() {
    return new StampedMessage(message, sections.copy());
  }

  @Override
  public boolean hasPublishingId() {
    return message.hasPublishingId();
  }

  @Override
  public long getPublishingId() {
    return message.getPublishingId();
  }

  @Override
  public byte[] getBodyAsBinary() {
    return message.getBodyAsBinary();
  }

  @Override
  public Object getBody() {
    return message.getBody();
  }

  @Override
  public Properties getProperties() {
    return message.getProperties();
  }
}
