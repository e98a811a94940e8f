package dev.throughline.logging.internal.log4j;

import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.config.plugins.Plugin;
import org.apache.logging.log4j.core.config.plugins.PluginFactory;
import org.apache.logging.log4j.layout.template.json.resolver.EventResolverContext;
import org.apache.logging.log4j.layout.template.json.resolver.EventResolverFactory;
import org.apache.logging.log4j.layout.template.json.resolver.TemplateResolver;
import org.apache.logging.log4j.layout.template.json.resolver.TemplateResolverConfig;
import org.apache.logging.log4j.layout.template.json.resolver.TemplateResolverFactory;

/** Gives {@code JsonTemplateLayout} the resolver {@code throughline}. */
@Plugin(name = "ThroughlineResolverFactory", category = TemplateResolverFactory.CATEGORY)
public final class LineResolverFactory implements EventResolverFactory {
  private LineResolverFactory() {}

  /** Log4j2 calls this. */
  @PluginFactory
  public static LineResolverFactory newFactory() {
    return new LineResolverFactory();
  }

  @Override
  public String getName() {
    return "throughline";
  }

  @Override
  public TemplateResolver<LogEvent> create(
      EventResolverContext context, TemplateResolverConfig config) {
    return new LineResolver(FormatSettings.of(context.getConfiguration()));
  }
}
