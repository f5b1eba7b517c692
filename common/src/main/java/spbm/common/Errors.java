package spbm.common;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;

/** Turns whatever was thrown into one line and an exit code. */
public final class Errors {
  public static final int FAILURE = 1;
  public static final int USAGE = 2;

  private static final int MAX_LINE_CHARACTERS = 1000;

  private Errors() {}

  /**
   * Prints one line on standard error and returns the exit code. Exceptions of the {@code
   * usageErrors} classes count as a {@link UsageException}. SPBM_DEBUG=1 adds the stack trace.
   */
  public static int report(String program, Throwable thrown, Class<?>... usageErrors) {
    boolean usage = thrown instanceof UsageException || thrown instanceof InvalidPathException;
    for (Class<?> each : usageErrors) {
      usage |= each.isInstance(thrown);
    }
    System.err.println(program + ": " + oneLine(usage ? reason(thrown) : describe(thrown)));
    if (showsTraces()) {
      thrown.printStackTrace();
    }
    return usage ? USAGE : FAILURE;
  }

  /** Whether the user asked for stack traces, with SPBM_DEBUG=1. */
  public static boolean showsTraces() {
    return "1".equals(System.getenv("SPBM_DEBUG"));
  }

  /** Why an operation failed, in words and without the file's name. */
  public static String reason(Throwable thrown) {
    if (thrown instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (thrown instanceof AccessDeniedException) {
      return "permission denied";
    } else if (thrown instanceof FileAlreadyExistsException) {
      return "it exists already";
    }
    String message =
        thrown instanceof FileSystemException onFile ? onFile.getReason() : thrown.getMessage();
    return message == null ? thrown.getClass().getSimpleName() : message;
  }

  /** Text made safe for a terminal or a line protocol: no control characters, and not endless. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), MAX_LINE_CHARACTERS); i++) {
      line.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return line.toString().strip() + (text.length() > MAX_LINE_CHARACTERS ? "..." : "");
  }

  static String describe(Throwable thrown) {
    if (thrown instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      return describe(unchecked.getCause());
    } else if (thrown instanceof ExceptionInInitializerError && thrown.getCause() != null) {
      return describe(thrown.getCause());
    } else if (thrown instanceof FileSystemException onFile) {
      return onFile.getFile() + ": " + reason(thrown);
    } else if (thrown instanceof FailureException || thrown instanceof IOException) {
      return reason(thrown);
    } else if (thrown instanceof OutOfMemoryError) {
      return "out of memory; allow more, for example with SPBM_JAVA_OPTS=-Xmx1g";
    }
    return "internal error (" + thrown + "); run with SPBM_DEBUG=1 and report the output";
  }
}
