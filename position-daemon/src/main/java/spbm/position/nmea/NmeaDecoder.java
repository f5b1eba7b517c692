package spbm.position.nmea;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.position.fix.Decoder;
import spbm.position.fix.Fix;

/**
 * Turns a receiver's bytes into one fix for each epoch.
 *
 * <p>An epoch is the sentences that carry one time. The last of them counts, as in gpsd. NMEA does
 * not mark the end of an epoch: it shows when the next begins, or when the receiver pauses.
 */
public final class NmeaDecoder implements Decoder {
  public static final String PROTOCOL = "NMEA 0183 sentences";

  /** Follows the name of a source whose sentences are all of other kinds. */
  public static final String NO_POSITIONS =
      " gave no position sentence (GGA, RMC, GLL or GNS); the receiver may be in binary mode, so"
          + " set it to NMEA, or read it through gpsd";

  private final Consumer<Fix> fixes;
  private final NmeaScanner scanner = new NmeaScanner(this::accept);
  private final Set<String> addresses = new HashSet<>();
  private @Nullable Fix epoch;
  private @Nullable Fix reported;

  public NmeaDecoder(Consumer<Fix> fixes) {
    this.fixes = fixes;
  }

  @Override
  public long messages() {
    return scanner.found();
  }

  @Override
  public void accept(byte[] bytes, int count) {
    scanner.accept(bytes, count);
  }

  /** Reports the epoch so far. Its later sentences cause a report only if they contradict it. */
  @Override
  public void pause() {
    if (epoch != null && (reported == null || isVoid(reported) != isVoid(epoch))) {
      reported = epoch;
      fixes.accept(epoch);
    }
  }

  @Override
  public void finish() {
    scanner.finish();
    pause();
  }

  private void accept(Sentence sentence) {
    Fix fix = sentence.fix();
    if (fix == null) {
      return;
    }
    String address = sentence.address();
    if (epoch == null || addresses.contains(address) || !belongsTo(epoch, fix)) {
      pause();
      addresses.clear();
      reported = null;
      epoch = fix;
    } else if (!isVoid(epoch) || !sentence.isUnmeasured()) {
      epoch = new Fix(epoch.timeMillis(), fix.place());
    }
    addresses.add(address);
  }

  /** An old GLL has no time, and nor has a receiver that lost both its fix and its clock. */
  private static boolean belongsTo(Fix epoch, Fix next) {
    return next.timeMillis() == epoch.timeMillis()
        || (next.timeMillis() == Fix.NO_TIME && !isVoid(next) && !isVoid(epoch));
  }

  private static boolean isVoid(Fix fix) {
    return fix.place() == null;
  }
}
