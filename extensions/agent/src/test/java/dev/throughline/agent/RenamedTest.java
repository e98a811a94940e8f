package dev.throughline.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.commons.SimpleRemapper;

/** An application runs on a copy of gRPC in which something has another name. */
class RenamedTest {
  private static final String BUILDER = "io/grpc/internal/ServerImplBuilder";

  @TempDir private Path folder;

  @Test
  void aRenamedClassCostsOneLineThatIsAlsoInTheDiagnostics() throws Exception {
    Jvm.Run run = onGrpcWith(BUILDER, BUILDER + "2");

    assertThat(run.results()).containsExactly("built", run.fromAgent().get(0));
    assertThat(run.fromAgent())
        .containsExactly(
            "Throughline agent: not covered: gRPC servers (there is no"
                + " io.grpc.internal.ServerImplBuilder, so handlers have no id)");
  }

  @Test
  void aRenamedFieldIsInTheDiagnostics() throws Exception {
    Jvm.Run run = onGrpcWith(BUILDER + ".registryBuilder", "renamed");

    assertThat(run.results())
        .containsExactly(
            "built",
            "gRPC lacks io.grpc.internal.ServerImplBuilder.registryBuilder, so the agent gives"
                + " handlers no id");
    assertThat(run.fromAgent()).isEmpty();
  }

  private Jvm.Run onGrpcWith(String name, String renamed) throws Exception {
    List<Path> libraries = new ArrayList<>(List.of(folder));
    libraries.addAll(
        Jvm.libraries("context-core|slf4j-api|logback|guava|perfmark|grpc-(api|util)"));
    for (Path jar : Jvm.libraries("grpc-core|grpc-netty")) {
      copy(jar, new SimpleRemapper(Opcodes.ASM9, name, renamed));
    }
    libraries.addAll(Jvm.libraries("grpc-netty"));
    return new Jvm(Jvm.AGENT).run(libraries, "Builds");
  }

  /** Copies gRPC's own classes, without the Netty that it carries. */
  private void copy(Path from, Remapper names) throws IOException {
    try (JarFile jar = new JarFile(from.toFile())) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().endsWith(".class") && !entry.getName().contains("/io/netty/")) {
          ClassReader original = new ClassReader(jar.getInputStream(entry));
          ClassWriter changed = new ClassWriter(0);
          original.accept(new ClassRemapper(changed, names), 0);
          Path file = folder.resolve(names.mapType(original.getClassName()) + ".class");
          Files.createDirectories(file.getParent());
          Files.write(file, changed.toByteArray());
        }
      }
    }
  }
}
