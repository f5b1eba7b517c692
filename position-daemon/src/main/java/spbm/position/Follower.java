package spbm.position;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import spbm.position.fix.Source;

/** The daemon's main loop. The source reads on a thread of its own, where it may block. */
final class Follower {
  private static final long TURN_MILLIS = 200;

  private final Source source;
  private final Tracker tracker;
  private final Publisher publisher;
  private final SystemdNotifier supervisor;

  Follower(Source source, Tracker tracker, Publisher publisher, SystemdNotifier supervisor) {
    this.source = source;
    this.tracker = tracker;
    this.publisher = publisher;
    this.supervisor = supervisor;
  }

  /** Returns once the source has ended and its last fix has lapsed. */
  void run() throws InterruptedException, ExecutionException {
    while (source.waitsForSpbmd() && !publisher.isConnected()) {
      turn();
    }
    FutureTask<Boolean> reading =
        new FutureTask<>(
            () -> {
              source.follow(tracker::accept);
              return true;
            });
    Thread thread = new Thread(reading, "source");
    thread.setDaemon(true);
    thread.start();
    try {
      while (!(reading.isDone() && reading.get() && tracker.belief().place() == null)) {
        turn();
      }
      publisher.publish(tracker.belief());
    } finally {
      thread.interrupt();
    }
  }

  private void turn() throws InterruptedException {
    Thread.sleep(TURN_MILLIS);
    source.tick();
    publisher.publish(tracker.belief());
    supervisor.beat();
  }
}
