package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Trace;
import dev.throughline.fixtures.LocalTomcat;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.management.AttributeNotFoundException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.catalina.Container;
import org.apache.catalina.Context;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.DirResourceSet;
import org.apache.catalina.webresources.FileResourceSet;
import org.apache.catalina.webresources.StandardRoot;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;

/** Web applications in one Tomcat, each with its own copy of our jars. */
class UndeployTest {
  private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();

  private LocalTomcat tomcat;
  private Container host;
  private Set<ObjectName> ofTheContainer;

  private record Deployed(String path, ObjectName bean, WeakReference<ClassLoader> loader) {}

  /** Sets up a transport without the filter. */
  public static final class Page extends HttpServlet {
    private static final long serialVersionUID = 1;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
      response.setHeader("x-made", new TraceHttpServerFilter().description());
    }
  }

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    tomcat =
        LocalTomcat.start(
            folder, root -> host = root.getParent(), new TraceServletFilter()::register);
    await().until(() -> !beans().isEmpty());
    ofTheContainer = beans();
  }

  @AfterEach
  void stop() throws Exception {
    tomcat.close();
    assertThat(beans()).as("a shared core outlives a filter").isEqualTo(ofTheContainer);
  }

  @Test
  void eachApplicationHasItsOwnCountsUntilItsFilterIsDestroyed() throws Exception {
    Deployed shop = deploy("/shop", true);
    Deployed bank = deploy("/bank", true);
    call("/bank");

    assertThat(SERVER.getAttribute(shop.bean(), "http.received.with-id")).isEqualTo(1L);
    assertThat(SERVER.getAttribute(bank.bean(), "http.received.with-id")).isEqualTo(2L);
    assertThat(SERVER.getMBeanInfo(shop.bean()).getAttributes())
        .extracting(MBeanAttributeInfo::getName)
        .contains("http.read-from.x-request-id", "http.sent.outside-request");
    assertThatThrownBy(() -> SERVER.getAttribute(shop.bean(), "nothing"))
        .isInstanceOf(AttributeNotFoundException.class);

    undeploy(shop);
    assertThat(beans()).contains(bank.bean()).doesNotContain(shop.bean());
    undeploy(bank);
    assertThat(beans()).isEqualTo(ofTheContainer);
    awaitCollected(shop);
    awaitCollected(bank);
  }

  @Test
  void withoutTheFilterTheBeanGoesWithTheClassLoader() throws Exception {
    Deployed shop = deploy("/shop", false);
    System.gc();
    assertThat(SERVER.getAttribute(shop.bean(), "http.received.with-id")).isEqualTo(0L);

    undeploy(shop);

    awaitCollected(shop);
    await().until(() -> !SERVER.isRegistered(shop.bean()));
  }

  private Deployed deploy(String path, boolean withFilter) throws Exception {
    Set<ObjectName> before = beans();
    Context context = new StandardContext();
    context.setName(path);
    context.setPath(path);
    context.addLifecycleListener(new Tomcat.FixContextListener());
    StandardRoot files = new StandardRoot(context);
    context.setResources(files);
    for (Class<?> type : List.of(Trace.class, TraceServletFilter.class, Page.class, MDC.class)) {
      Path place = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
      String mount = Files.isDirectory(place) ? "classes" : "lib/" + place.getFileName();
      files.addPreResources(
          Files.isDirectory(place)
              ? new DirResourceSet(files, "/WEB-INF/" + mount, place.toString(), "/")
              : new FileResourceSet(files, "/WEB-INF/" + mount, place.toString(), "/"));
    }
    Tomcat.addServlet(context, "page", Page.class.getName()).addMapping("/*");
    if (withFilter) {
      FilterDef filter = new FilterDef();
      filter.setFilterName("ids");
      filter.setFilterClass(TraceServletFilter.class.getName());
      context.addFilterDef(filter);
      FilterMap mapping = new FilterMap();
      mapping.setFilterName("ids");
      mapping.addURLPattern("/*");
      context.addFilterMap(mapping);
    }
    host.addChild(context);
    call(path);
    await().until(() -> beans().size() > before.size());
    Set<ObjectName> added = beans();
    added.removeAll(before);
    assertThat(added).hasSize(1);
    return new Deployed(
        path, added.iterator().next(), new WeakReference<>(context.getLoader().getClassLoader()));
  }

  private void undeploy(Deployed application) {
    host.removeChild(host.findChild(application.path()));
  }

  private void call(String path) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + tomcat.port() + path + "/");
    HttpRequest request = HttpRequest.newBuilder(uri).header("x-request-id", "A").build();
    var reply = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
  }

  private static Set<ObjectName> beans() throws Exception {
    return new HashSet<>(SERVER.queryNames(new ObjectName("dev.throughline:*"), null));
  }

  private static void awaitCollected(Deployed application) {
    await()
        .until(
            () -> {
              System.gc();
              return application.loader().refersTo(null);
            });
  }
}
