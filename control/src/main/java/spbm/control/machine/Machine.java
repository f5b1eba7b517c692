package spbm.control.machine;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The computer that {@code doctor} looks at and {@code radio up} changes. */
public interface Machine {
  /** The exit code of a program that is not installed, as shells give it. */
  int NOT_FOUND = 127;

  /** A program's exit code, and both its outputs. */
  record Output(int exitCode, String text) {
    public boolean succeeded() {
      return exitCode == 0;
    }

    /** The first group of the first match. ^ and $ match at each line. */
    public Optional<String> find(String regex) {
      Matcher matcher = Pattern.compile("(?m)" + regex).matcher(text);
      return succeeded() && matcher.find() ? Optional.of(matcher.group(1)) : Optional.empty();
    }
  }

  /** Runs a program, with no shell. */
  Output run(String... words);

  /** A file's text without the space round it; empty if it cannot be read. */
  String read(String path);

  /** The names in a folder; none if it cannot be read. */
  List<String> list(String folder);
}
