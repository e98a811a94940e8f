package dev.throughline.errors.internal.foreign;

import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.List;

/** This module's register: the packages in which servlet containers keep their exceptions. */
public final class ContainerNames {
  public static final Register REGISTER = new Register(ContainerNames.class);

  private static final String LOSS =
      "an exception without an error code gets the container's error page, and not a problem";
  private static final Part TOMCAT =
      REGISTER.part("Tomcat", "org.apache.catalina.startup.Tomcat", LOSS);
  private static final Part JETTY = REGISTER.part("Jetty", "org.eclipse.jetty.server.Server", LOSS);
  private static final Part UNDERTOW = REGISTER.part("Undertow", "io.undertow.Undertow", LOSS);

  public static final List<String> PACKAGES =
      List.of(
          shownBy(TOMCAT, "org.apache.catalina.", "connector.ClientAbortException"),
          shownBy(TOMCAT, "org.apache.coyote.", "CloseNowException"),
          shownBy(TOMCAT, "org.apache.tomcat.util.http.", "fileupload.FileUploadException"),
          shownBy(JETTY, "org.eclipse.jetty.http.", "BadMessageException"),
          shownBy(JETTY, "org.eclipse.jetty.io.", "EofException"),
          shownBy(UNDERTOW, "io.undertow.", "server.RequestTooBigException"));

  private ContainerNames() {}

  /** A package cannot be looked up, so one of its exceptions stands for it. */
  private static String shownBy(Part container, String prefix, String exception) {
    container.type(prefix + exception);
    return prefix;
  }
}
