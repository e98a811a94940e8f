package dev.throughline.internal.jmx;

import java.util.Map;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ReflectionException;

/** One read-only attribute for each count that there is at the moment. */
final class CountsBean implements DynamicMBean {
  private final Supplier<Map<String, Long>> counts;

  CountsBean(Supplier<Map<String, Long>> counts) {
    this.counts = counts;
  }

  @Override
  public Object getAttribute(String key) throws AttributeNotFoundException {
    Long count = counts.get().get(key);
    if (count == null) {
      throw new AttributeNotFoundException(key);
    }
    return count;
  }

  @Override
  public AttributeList getAttributes(String[] keys) {
    Map<String, Long> now = counts.get();
    AttributeList found = new AttributeList();
    for (String key : keys) {
      if (now.containsKey(key)) {
        found.add(new Attribute(key, now.get(key)));
      }
    }
    return found;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " cannot be written");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String operation, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(operation));
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanAttributeInfo[] attributes =
        counts.get().keySet().stream()
            .map(key -> new MBeanAttributeInfo(key, "long", key, true, false, false))
            .toArray(MBeanAttributeInfo[]::new);
    return new MBeanInfo(
        CountsBean.class.getName(), "Throughline's counts", attributes, null, null, null);
  }
}
