package spbm.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class MailboxTest {
  private final Mailbox mailbox = new Mailbox();
  private final List<Integer> ran = new ArrayList<>();

  @BeforeEach
  void fill() {
    IntStream.range(0, Mailbox.CAPACITY).forEach(this::post);
  }

  @Test
  void aPosterWaitsForRoomAndNothingIsLost() throws InterruptedException {
    Thread poster = waitingPoster();
    mailbox.runTasks();
    poster.join();
    mailbox.runTasks();
    assertThat(ran).isEqualTo(IntStream.rangeClosed(0, Mailbox.CAPACITY).boxed().toList());
  }

  @Test
  void closingLetsEveryPosterGo() throws InterruptedException {
    List<Thread> posters = List.of(waitingPoster(), waitingPoster());
    mailbox.close();
    for (Thread poster : posters) {
      poster.join();
    }
    mailbox.runTasks();
    assertThat(ran).hasSize(Mailbox.CAPACITY);
  }

  private Thread waitingPoster() {
    Thread poster = new Thread(() -> post(Mailbox.CAPACITY));
    poster.setDaemon(true);
    poster.start();
    await().until(() -> poster.getState() == Thread.State.WAITING);
    return poster;
  }

  private void post(int number) {
    mailbox.post(() -> ran.add(number));
  }
}
