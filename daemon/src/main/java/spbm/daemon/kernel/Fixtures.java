package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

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
    List<FutureTask<Void>> tasks = new ArrayList<>();
    for (Fixture fixture : all) {
      FutureTask<Void> task = new FutureTask<>(() -> action.accept(fixture), null);
      tasks.add(task);
      new Thread(task, "spbm-setup").start();
    }
    RuntimeException failure = null;
    for (FutureTask<Void> task : tasks) {
      try {
        task.get();
      } catch (ExecutionException e) {
        if (failure == null) {
          failure =
              e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
