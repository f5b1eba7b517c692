package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import spbm.common.Background;

/** Fixtures that are installed and removed together. Each waits for a command, so all at once. */
public record KernelResources(List<KernelResource> all) {
  public void install() {
    inParallel(KernelResource::install);
  }

  public void remove() {
    inParallel(KernelResource::remove);
  }

  public KernelResources and(KernelResources others) {
    List<KernelResource> both = new ArrayList<>(all);
    both.addAll(others.all);
    return new KernelResources(both);
  }

  /** Those that someone has removed or damaged. */
  public KernelResources broken() {
    List<KernelResource> broken = new ArrayList<>(all);
    broken.removeIf(KernelResource::isIntact);
    return new KernelResources(broken);
  }

  public String names() {
    return String.join(", ", all.stream().map(KernelResource::name).toList());
  }

  /** Lets every action end before it throws the first failure. */
  private void inParallel(Consumer<KernelResource> action) {
    List<Background<KernelResource>> tasks = new ArrayList<>();
    for (KernelResource fixture : all) {
      tasks.add(
          Background.start(
              "spbm-setup",
              () -> {
                action.accept(fixture);
                return fixture;
              }));
    }
    RuntimeException failure = null;
    for (Background<KernelResource> task : tasks) {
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
