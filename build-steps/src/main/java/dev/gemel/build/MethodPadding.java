package dev.gemel.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives {@code @CompiledAlone} its effect. HotSpot inlines no method of over 325 bytes, so each marked one gets that
 * many bytes of unreachable code at its end. The mark is removed, which makes a second run harmless.
 */
public final class MethodPadding {
    static final int PADDING_BYTES = 326;

    private static final String MARK = "CompiledAlone;";

    private MethodPadding() {}

    /** Rewrites the classes under the folder that the one argument names. */
    public static void main(String[] arguments) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(arguments[0]))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                byte[] padded = pad(Files.readAllBytes(file));
                if (padded != null) {
                    Files.write(file, padded);
                }
            }
        }
    }

    /** Returns null if no method is marked. */
    static byte @Nullable [] pad(byte[] classFile) {
        ClassNode type = new ClassNode();
        new ClassReader(classFile).accept(type, ClassReader.EXPAND_FRAMES);
        boolean changed = false;
        for (MethodNode method : type.methods) {
            List<AnnotationNode> marks = method.invisibleAnnotations;
            if (marks != null && marks.removeIf(mark -> mark.desc.endsWith(MARK))) {
                pad(method);
                changed = true;
            }
        }
        if (!changed) {
            return null;
        }
        ClassWriter writer = new ClassWriter(0);
        type.accept(writer);
        return writer.toByteArray();
    }

    /** The verifier checks unreachable code too, and accepts it as the throwing of something on the stack. */
    private static void pad(MethodNode method) {
        method.visitFrame(Opcodes.F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
        for (int i = 1; i < PADDING_BYTES; i++) {
            method.visitInsn(Opcodes.NOP);
        }
        method.visitInsn(Opcodes.ATHROW);
        method.maxStack = Math.max(method.maxStack, 1);
    }
}
