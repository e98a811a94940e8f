package dev.throughline.agent.internal.installers;

import dev.throughline.http.TraceServletFilter;
import org.apache.catalina.Context;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;

/** Puts the filter before all others of a web application. */
final class TomcatInstaller {
  private TomcatInstaller() {}

  static void context(Context context) {
    for (FilterDef filter : context.findFilterDefs()) {
      if (TraceServletFilter.class.getName().equals(filter.getFilterClass())) {
        return;
      }
    }
    FilterMap[] others = context.findFilterMaps();
    new TraceServletFilter().register(context.getServletContext());
    // The servlet API can only put it behind those that were registered in code.
    for (FilterMap other : others) {
      context.removeFilterMap(other);
      context.addFilterMap(other);
    }
  }
}
