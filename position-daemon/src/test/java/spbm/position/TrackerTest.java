package spbm.position;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spbm.common.place.Place;
import spbm.position.fix.Fix;

class TrackerTest {
  private static final Place HOME = new Place(49.5, 8.5);

  private long nowMillis;
  private final Tracker tracker = new Tracker(() -> nowMillis * 1_000_000, 5);

  @Test
  void aFixHoldsForAWhileAndAVoidOneEndsIt() {
    report(0);
    nowMillis += 2000;
    assertThat(tracker.belief()).isEqualTo(new Tracker.Belief(Tracker.State.FIX, east(0), 3));
    nowMillis += 3000;
    assertThat(tracker.belief()).isEqualTo(new Tracker.Belief(Tracker.State.SILENT, null, 0));
    report(0);
    tracker.accept(Fix.VOID);
    assertThat(tracker.belief()).isEqualTo(new Tracker.Belief(Tracker.State.NO_FIX, null, 0));
  }

  @Test
  void ignoresLoneJumps() {
    report(0);
    assertThat(report(3000)).isEqualTo(east(0));
    assertThat(report(30)).isEqualTo(east(30));
    assertThat(report(3000)).isEqualTo(east(30));
    assertThat(report(-9000)).isEqualTo(east(30));
  }

  @Test
  void aJumpThatIsReportedTwiceDoesNotConfirmItself() {
    report(0);
    report(3000);
    tracker.accept(new Fix((int) nowMillis, east(3000)));
    assertThat(tracker.belief().place()).isEqualTo(east(0));
  }

  @Test
  void followsALastingMove() {
    report(0);
    report(3000);
    assertThat(report(3010)).isEqualTo(east(3010));
  }

  @Test
  void followsAnAircraft() {
    for (int second = 0; second < 20; second++) {
      assertThat(report(250 * second).metresTo(east(250 * second))).isLessThan(251);
    }
  }

  /** Reports a fix a second after the last, and returns the place then believed. */
  private Place report(double eastMetres) {
    nowMillis += 1000;
    tracker.accept(new Fix((int) nowMillis, east(eastMetres)));
    return tracker.belief().place();
  }

  private static Place east(double metres) {
    return HOME.go(90, metres);
  }
}
