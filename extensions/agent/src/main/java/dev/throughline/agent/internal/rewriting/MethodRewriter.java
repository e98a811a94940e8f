package dev.throughline.agent.internal.rewriting;

import dev.throughline.agent.internal.rewriting.Site.Kind;
import dev.throughline.agent.internal.runtime.Contexts;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AdviceAdapter;

/** Writes the calls into one method. */
final class MethodRewriter extends AdviceAdapter {
  private static final Type OBJECT = Type.getType(Object.class);

  /**
   * What to do.
   *
   * @param fields the descriptors of the owner's fields, by name
   * @param done where each site that was found is noted
   */
  record Job(String owner, Map<String, String> fields, List<Site> sites, Set<Site> done) {}

  private final Job job;
  private final Label guarded = new Label();

  /** The local variable with what {@code AROUND} opened, or -1. */
  private int scopes = -1;

  MethodRewriter(MethodVisitor next, int access, String name, String descriptor, Job job) {
    super(ASM9, next, access, name, descriptor);
    this.job = job;
  }

  @Override
  protected void onMethodEnter() {
    for (Site site : job.sites()) {
      if (site.kind() == Kind.ENTRY) {
        call(site);
      } else if (site.kind() == Kind.ARGUMENT) {
        int index = ((Value.Argument) site.values().get(0)).index();
        call(site);
        checkCast(getArgumentTypes()[index]);
        storeArg(index);
      } else if (site.kind() == Kind.AROUND) {
        call(site);
        scopes = newLocal(OBJECT);
        storeLocal(scopes);
        visitLabel(guarded);
      }
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String type, String name, String descriptor, boolean isInterface) {
    List<Site> here = new ArrayList<>();
    for (Site site : job.sites()) {
      if (!site.call().isEmpty() && name.concat(descriptor).startsWith(site.call())) {
        here.add(site);
      }
    }
    for (Site site : here) {
      if (site.kind() != Kind.AFTER_NEW) {
        call(site);
      }
      if (site.kind() == Kind.INSTEAD_OF_CALL) {
        return;
      }
    }
    super.visitMethodInsn(opcode, type, name, descriptor, isInterface);
    for (Site site : here) {
      if (site.kind() == Kind.AFTER_NEW) {
        dup();
        call(site);
      }
    }
  }

  @Override
  protected void onMethodExit(int opcode) {
    if (opcode == ATHROW) {
      return;
    }
    for (Site site : job.sites()) {
      if (site.kind() == Kind.EXIT) {
        call(site);
      } else if (site.kind() == Kind.RESULT && opcode == ARETURN) {
        call(site);
        checkCast(getReturnType());
      } else if (site.kind() == Kind.RESULT && opcode == IRETURN) {
        call(site);
      }
    }
    closeScopes();
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    if (scopes >= 0) {
      Label handler = mark();
      // Added last, so that the method's own handlers come first.
      visitTryCatchBlock(guarded, handler, handler, null);
      visitFrame(F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
      closeScopes();
      throwException();
    }
    super.visitMaxs(maxStack, maxLocals);
  }

  private void closeScopes() {
    if (scopes >= 0) {
      loadLocal(scopes);
      mv.visitMethodInsn(
          INVOKESTATIC,
          Type.getInternalName(Contexts.class),
          "exit",
          "(Ljava/lang/Object;)V",
          false);
    }
  }

  private void call(Site site) {
    for (Value value : site.values()) {
      load(value);
    }
    Method callee = Objects.requireNonNull(site.callee());
    mv.visitMethodInsn(
        INVOKESTATIC,
        Type.getInternalName(callee.getDeclaringClass()),
        callee.getName(),
        Type.getMethodDescriptor(callee),
        false);
    job.done().add(site);
  }

  private void load(Value value) {
    if (value instanceof Value.Argument argument) {
      loadArg(argument.index());
    } else if (value instanceof Value.Text constant) {
      push(constant.text());
    } else if (value instanceof Value.Owner) {
      push(Type.getObjectType(job.owner()));
    } else {
      loadThis();
      if (value instanceof Value.OwnField field) {
        String descriptor = job.fields().get(field.name());
        if (descriptor == null) {
          throw new IllegalStateException(job.owner() + " has no field " + field.name());
        }
        mv.visitFieldInsn(GETFIELD, job.owner(), field.name(), descriptor);
      }
    }
  }
}
