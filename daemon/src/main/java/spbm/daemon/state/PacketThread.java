package spbm.daemon.state;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import spbm.control.client.ControlException;

/** The bounded queue through which the servers get work done on the packet thread. */
public final class PacketThread {
  /** A connection has one request under way at most, so this is above what all can ask. */
  private static final int CAPACITY = 1024;

  /** Packets get their turn between these few. */
  private static final int TASKS_PER_TURN = 2;

  private final ArrayBlockingQueue<Runnable> tasks = new ArrayBlockingQueue<>(CAPACITY);
  private final Runnable wake;
  private volatile boolean waiting;

  public PacketThread(Runnable wake) {
    this.wake = wake;
  }

  /** Runs the work on the packet thread, and completes the result on the caller's own. */
  public <T> CompletableFuture<T> ask(Supplier<T> work, Executor caller) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Runnable task =
        () -> {
          try {
            T value = work.get();
            caller.execute(() -> result.complete(value));
          } catch (RuntimeException e) {
            caller.execute(() -> result.completeExceptionally(e));
          }
        };
    if (tasks.offer(task)) {
      announce();
    } else {
      result.completeExceptionally(
          new IllegalArgumentException(
              ControlException.UNAVAILABLE + "the daemon is busy; try again"));
    }
    return result;
  }

  public void runSome() {
    if (!waiting) {
      return;
    }
    waiting = false;
    for (int i = 0; i < TASKS_PER_TURN; i++) {
      Runnable task = tasks.poll();
      if (task == null) {
        return;
      }
      task.run();
    }
    if (!tasks.isEmpty()) {
      announce();
    }
  }

  private void announce() {
    waiting = true;
    wake.run();
  }
}
