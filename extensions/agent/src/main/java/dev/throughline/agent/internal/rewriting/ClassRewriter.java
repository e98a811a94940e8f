package dev.throughline.agent.internal.rewriting;

import dev.throughline.agent.internal.runtime.Tasks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Makes all the changes to one class, or none. */
final class ClassRewriter extends ClassVisitor {
  private final List<Site> sites;
  private final boolean addsFields;
  private final Set<Site> done = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<String, String> fields = new HashMap<>();
  private String owner = "";

  private ClassRewriter(@Nullable ClassVisitor next, List<Site> sites, boolean addsFields) {
    super(Opcodes.ASM9, next);
    this.sites = sites;
    this.addsFields = addsFields;
  }

  /**
   * Returns the changed class.
   *
   * @throws RuntimeException if a change does not fit, or the class is too new to read
   */
  static byte[] rewrite(byte[] original, List<Site> sites, boolean addsFields) {
    ClassReader reader = new ClassReader(original);
    // Computing frames would load classes. The originals are kept, and AROUND writes its own.
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new ClassRewriter(writer, sites, addsFields), ClassReader.EXPAND_FRAMES);
    return writer.toByteArray();
  }

  /** As {@link #rewrite}, but makes nothing. */
  static void check(byte[] original, List<Site> sites) {
    new ClassReader(original)
        .accept(
            new ClassRewriter(null, sites, false),
            ClassReader.SKIP_FRAMES | ClassReader.SKIP_DEBUG);
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      @Nullable String parent,
      String @Nullable [] interfaces) {
    owner = name;
    if ((version & 0xFFFF) < Opcodes.V1_6) {
      throw new IllegalStateException(name + " was compiled for Java 5 or older");
    }
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      @Nullable Object value) {
    fields.put(name, descriptor);
    return super.visitField(access, name, descriptor, signature, value);
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] thrown) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
    if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_BRIDGE)) != 0) {
      return next;
    }
    String whole = name.concat(descriptor);
    List<Site> here = new ArrayList<>();
    for (Site site : sites) {
      boolean lacksSelf = site.isPattern() && (access & Opcodes.ACC_STATIC) != 0;
      if (site.kind() != Site.Kind.FIELD && !lacksSelf && whole.startsWith(site.method())) {
        here.add(site);
      }
    }
    if (here.isEmpty()) {
      return next;
    }
    MethodVisitor sink = next != null ? next : new MethodVisitor(Opcodes.ASM9) {};
    return new MethodRewriter(
        sink, access, name, descriptor, new MethodRewriter.Job(owner, fields, here, done));
  }

  @Override
  public void visitEnd() {
    for (Site site : sites) {
      if (site.kind() == Site.Kind.FIELD) {
        if (addsFields) {
          int access = Opcodes.ACC_TRANSIENT | Opcodes.ACC_SYNTHETIC;
          super.visitField(access, Tasks.FIELD, "Ljava/lang/Object;", null, null);
        }
      } else if (!done.contains(site) && !site.isPattern()) {
        throw new IllegalStateException(
            (site.owner() + " has no " + site.method() + " " + site.call()).strip());
      }
    }
    super.visitEnd();
  }
}
