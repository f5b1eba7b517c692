package spbm.daemon;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;

/**
 * How other threads reach the packet thread. It works before that thread waits for the first time,
 * since every turn of the loop starts by looking here.
 */
final class Mailbox {
  /** Far above the few tasks that the packet thread itself posts, before its loop runs. */
  static final int CAPACITY = 256;

  /** Not a blocking queue, whose lock every turn of the loop would have to take. */
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  private final Semaphore room = new Semaphore(CAPACITY);
  private volatile Runnable bell = () -> {};
  private volatile boolean closed;

  /** From now on {@link #ring} runs this, which must end the packet thread's wait. */
  void setBell(Runnable bell) {
    this.bell = bell;
  }

  void ring() {
    bell.run();
  }

  /** Waits while the mailbox is full, since a lost task would be a lost change of state. */
  void post(Runnable task) {
    room.acquireUninterruptibly();
    if (closed) {
      room.release();
      return;
    }
    tasks.add(task);
    ring();
  }

  /** Later tasks are dropped, and those who wait for room go on. */
  void close() {
    closed = true;
    room.release();
    ring();
  }

  boolean isClosed() {
    return closed;
  }

  void runTasks() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      room.release();
      task.run();
    }
  }
}
