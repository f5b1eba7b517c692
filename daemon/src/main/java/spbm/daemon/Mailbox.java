package spbm.daemon;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * How other threads reach the packet thread. It works before that thread waits for the first time,
 * since every turn of the loop starts by looking here.
 */
final class Mailbox {
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private volatile Runnable bell = () -> {};
  private volatile boolean closed;

  /** From now on {@link #ring} runs this, which must end the packet thread's wait. */
  void setBell(Runnable bell) {
    this.bell = bell;
  }

  void ring() {
    bell.run();
  }

  /** For the keeper, whose few tasks a second need no bound. */
  void post(Runnable task) {
    tasks.add(task);
    ring();
  }

  void close() {
    closed = true;
    ring();
  }

  boolean isClosed() {
    return closed;
  }

  void runTasks() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }
}
