package spbm.control.doctor;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import spbm.common.Errors;

/** The outcome of one check. The names of checks are promised to users. */
public record Finding(String check, Result result, String detail, String remedy) {
  /** Only a problem makes {@code doctor} fail. */
  public enum Result {
    OK,
    /** Worth knowing, and perhaps meant. */
    NOTE,
    PROBLEM,
    /** The check could not be made. */
    SKIPPED
  }

  static Finding ok(String check, String detail) {
    return new Finding(check, Result.OK, detail, "");
  }

  static Finding note(String check, String detail, String remedy) {
    return new Finding(check, Result.NOTE, detail, remedy);
  }

  static Finding problem(String check, String detail, String remedy) {
    return new Finding(check, Result.PROBLEM, detail, remedy);
  }

  static Finding skipped(String check, String detail, String remedy) {
    return new Finding(check, Result.SKIPPED, detail, remedy);
  }

  /** From a message of the form "cause; remedy". */
  static Finding problem(String check, String message) {
    String[] parts = message.split("; ", 2);
    return problem(check, parts[0], parts.length > 1 ? parts[1] : "see the daemon's log");
  }

  boolean isProblem() {
    return result == Result.PROBLEM;
  }

  /** For a problem that another check explains, or shows to be harmless. */
  Finding asNote(String reason) {
    return note(check, detail + reason, remedy);
  }

  public String text() {
    String line = "%-8s %-16s %s".formatted(word(), check, Errors.oneLine(detail));
    return remedy.isEmpty()
        ? line
        : line + "\n" + " ".repeat(26) + "remedy: " + Errors.oneLine(remedy);
  }

  public Map<String, String> fields() {
    return new TreeMap<>(
        Map.of("check", check, "result", word(), "detail", detail, "remedy", remedy));
  }

  private String word() {
    return result.name().toLowerCase(Locale.ROOT);
  }
}
