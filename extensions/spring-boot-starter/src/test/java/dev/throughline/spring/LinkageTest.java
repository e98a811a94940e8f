package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;

/**
 * One jar serves Boot 3 and 4, but the compiler binds each call to Boot 4's signature. Run on Boot
 * 3, this finds a call that would fail there, however rare its path.
 */
class LinkageTest {
  private record Call(String owner, String name, String descriptor) {
    /** A class that is absent belongs to a part that does not turn on. */
    boolean isBroken() {
      String type = owner.replace('/', '.');
      return ClassUtils.isPresent(type, null) && !isIn(ClassUtils.resolveClassName(type, null));
    }

    private boolean isIn(Class<?> type) {
      if (name.equals("<init>")) {
        return Arrays.stream(type.getDeclaredConstructors()).anyMatch(this::is);
      }
      Class<?> parent = type.isInterface() ? Object.class : type.getSuperclass();
      return Arrays.stream(type.getDeclaredMethods()).anyMatch(this::is)
          || Stream.concat(Stream.ofNullable(parent), Arrays.stream(type.getInterfaces()))
              .anyMatch(this::isIn);
    }

    private boolean is(Constructor<?> constructor) {
      return has(void.class, constructor.getParameterTypes());
    }

    private boolean is(Method method) {
      return method.getName().equals(name)
          && has(method.getReturnType(), method.getParameterTypes());
    }

    private boolean has(Class<?> result, Class<?>[] parameters) {
      return MethodType.methodType(result, parameters).descriptorString().equals(descriptor);
    }
  }

  private final Set<Call> calls = new HashSet<>();

  @Test
  void everyMethodThatWeCallIsInThisSpring() throws IOException {
    for (Resource file :
        new PathMatchingResourcePatternResolver()
            .getResources("classpath*:dev/throughline/**/*.class")) {
      if (!file.getURL().getPath().contains("/test-classes/")) {
        try (InputStream in = file.getInputStream()) {
          new ClassReader(in).accept(new Callers(), 0);
        }
      }
    }

    assertThat(calls).hasSizeGreaterThan(100).filteredOn(Call::isBroken).isEmpty();
  }

  private void note(String owner, String name, String descriptor) {
    if (owner.startsWith("org/springframework/") || owner.startsWith("reactor/")) {
      calls.add(new Call(owner, name, descriptor));
    }
  }

  private final class Callers extends ClassVisitor {
    Callers() {
      super(SpringAsmInfo.ASM_VERSION);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String caller, String type, String signature, String[] thrown) {
      return new MethodVisitor(api) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          note(owner, name, descriptor);
        }

        @Override
        public void visitInvokeDynamicInsn(
            String name, String descriptor, Handle bootstrap, Object... arguments) {
          for (Object argument : arguments) {
            if (argument instanceof Handle target) {
              note(target.getOwner(), target.getName(), target.getDesc());
            }
          }
        }
      };
    }
  }
}
