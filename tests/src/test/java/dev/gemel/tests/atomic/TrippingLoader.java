package dev.gemel.tests.atomic;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Loads a second copy of Gemel, which calls the {@link Tripwire} at each allocation and each method's start. */
final class TrippingLoader extends ClassLoader {
    /** Methods of the JDK that allocate every time. */
    private static final Set<String> ALLOCATING = Set.of(
            "copyOf", "copyOfRange", "clone", "iterator", "toArray", "toString", "subList", "allocate", "wrap", "of");

    TrippingLoader() {
        super(TrippingLoader.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.gemel.") || name.startsWith(Tripwire.class.getName())) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = name.startsWith("dev.gemel.tests.") ? in.readAllBytes() : instrument(in, name);
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] instrument(InputStream in, String name) throws IOException {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String method, String type, String generic, String[] thrown) {
                MethodVisitor next = super.visitMethod(access, method, type, generic, thrown);
                return method.equals("<clinit>") ? next : new Wiring(next, name + "." + method);
            }
        };
        new ClassReader(in).accept(visitor, 0);
        return writer.toByteArray();
    }

    private static final class Wiring extends MethodVisitor {
        private final String method;
        private int line;

        Wiring(MethodVisitor next, String method) {
            super(Opcodes.ASM9, next);
            this.method = method;
        }

        private void wire(String hook) {
            super.visitLdcInsn(method + ":" + line);
            super.visitMethodInsn(
                    Opcodes.INVOKESTATIC, Type.getInternalName(Tripwire.class), hook, "(Ljava/lang/String;)V", false);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            wire("calling");
        }

        @Override
        public void visitLineNumber(int number, Label start) {
            line = number;
            super.visitLineNumber(number, start);
        }

        /** After the instruction, since stack frames refer to it by its offset. */
        @Override
        public void visitTypeInsn(int opcode, String type) {
            super.visitTypeInsn(opcode, type);
            if (opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY) {
                wire("allocating");
            }
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            super.visitIntInsn(opcode, operand);
            if (opcode == Opcodes.NEWARRAY) {
                wire("allocating");
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
            wire("allocating");
            super.visitInvokeDynamicInsn(name, type, bootstrap, arguments);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            if (!owner.startsWith("dev/gemel/") && ALLOCATING.contains(name)) {
                wire("allocating");
            }
            super.visitMethodInsn(opcode, owner, name, type, isInterface);
        }
    }
}
