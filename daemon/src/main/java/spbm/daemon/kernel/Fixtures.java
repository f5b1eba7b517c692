package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import spbm.common.Background;

/** Fixtures that are installed and removed together. Each waits for a command, so all at once. */
public record Fixtures(List<Fixture> all) {
  public void install() {
    inParallel(Fixture::install);
  }

  public void remove() {
    inParallel(Fixture::remove);
  }

  public Fixtures and(Fixtures others) {
    List<Fixture> both = new ArrayList<>(all);
    both.addAll(others.all);
    return new Fixtures(both);
  }

  /** Those that someone has removed or damaged. */
  public Fixtures broken() {
    List<Fixture> broken = new ArrayList<>(all);
    broken.removeIf(Fixture::isIntact);
    return new Fixtures(broken);
  }

  public String names() {
    return String.join(", ", all.stream().map(Fixture::name).toList());
  }

  /** Lets every action end before it throws the first failure. */
  private void inParallel(Consumer<Fixture> action) {
    List<Background<Fixture>> tasks = new ArrayList<>();
    for (Fixture fixture : all) {
      tasks.add(
          Background.start(
              "spbm-setup",
              () -> {
                action.accept(fixture);
                return fixture;
              }));
    }
    RuntimeException failure = null;
    for (Background<Fixture> task : tasks) {
      try {
        task.await();
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
