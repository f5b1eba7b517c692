package spbm.daemon.state;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the user should put right. Each warning is logged when it appears and when it goes. */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.class);

  private final List<Supplier<List<String>>> sources = new ArrayList<>();
  private Set<String> logged = Set.of();

  public void addSource(Supplier<List<String>> source) {
    sources.add(source);
  }

  List<String> current() {
    List<String> all = new ArrayList<>();
    for (Supplier<List<String>> source : sources) {
      all.addAll(source.get());
    }
    return all;
  }

  public void logChanges() {
    Set<String> current = new LinkedHashSet<>(current());
    for (String warning : logged) {
      if (!current.contains(warning)) {
        LOG.info("resolved: {}", warning.split(";", 2)[0]);
      }
    }
    for (String warning : current) {
      if (!logged.contains(warning)) {
        LOG.warn(warning);
      }
    }
    logged = current;
  }
}
