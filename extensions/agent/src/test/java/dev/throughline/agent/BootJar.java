package dev.throughline.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;

/** Packs the programs as Spring Boot's plug-in does: Boot's loader, with the rest nested inside. */
final class BootJar {
  private BootJar() {}

  static Path write(Path file, String main, List<Path> libraries) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue("Main-Class", "org.springframework.boot.loader.launch.JarLauncher");
    manifest.getMainAttributes().putValue("Start-Class", main);
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
        Stream<Path> programs = Files.walk(Jvm.PROGRAMS)) {
      store(jar, "BOOT-INF/", new byte[0]);
      for (Path each : programs.toList()) {
        String name = "BOOT-INF/classes/" + Jvm.PROGRAMS.relativize(each);
        if (Files.isRegularFile(each)) {
          store(jar, name, Files.readAllBytes(each));
        } else {
          store(jar, name.endsWith("/") ? name : name + "/", new byte[0]);
        }
      }
      for (Path library : libraries) {
        if (library.toString().contains("spring-boot-loader")) {
          unpack(library, jar);
        } else {
          store(jar, "BOOT-INF/lib/" + library.getFileName(), Files.readAllBytes(library));
        }
      }
    }
    return file;
  }

  private static void unpack(Path library, JarOutputStream jar) throws IOException {
    try (JarInputStream in = new JarInputStream(Files.newInputStream(library))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (!entry.isDirectory()) {
          store(jar, entry.getName(), in.readAllBytes());
        }
      }
    }
  }

  private static void store(JarOutputStream jar, String name, byte[] bytes) throws IOException {
    CRC32 sum = new CRC32();
    sum.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(sum.getValue());
    jar.putNextEntry(entry);
    jar.write(bytes);
  }
}
