package spbm.control.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A command, and whether the radio is of use without it. */
record Step(List<String> words, boolean optional) {
  /** Splits at spaces, so users' free text must come through {@link #and}. */
  static Step of(String format, Object... values) {
    return new Step(List.of(String.format(Locale.ROOT, format, values).split(" ")), false);
  }

  Step and(String... more) {
    List<String> all = new ArrayList<>(words);
    all.addAll(List.of(more));
    return new Step(all, optional);
  }

  Step ifPossible() {
    return new Step(words, true);
  }

  String shellText() {
    return words.stream()
        .map(word -> word.matches("[\\w.:/=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
