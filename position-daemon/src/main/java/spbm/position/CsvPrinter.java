package spbm.position;

import java.io.IOException;
import java.io.Writer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.place.Place;
import spbm.common.place.Projection;
import spbm.position.fix.Fix;

/** Writes one row of CSV for each epoch with a fix. */
public final class CsvPrinter implements Consumer<Fix> {
  private static final long NANODEGREES = 1_000_000_000;

  private final Writer out;
  private final @Nullable Projection projection;
  private final boolean repeatsEpochs;
  private final StringBuilder row = new StringBuilder();
  private int lastTimeMillis = Fix.NO_TIME;
  private boolean started;
  private boolean sawVoid;
  private boolean sawInside;

  public CsvPrinter(Writer out, @Nullable Projection projection, boolean repeatsEpochs) {
    this.repeatsEpochs = repeatsEpochs;
    this.out = out;
    this.projection = projection;
  }

  void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** An input with no fix still gives the header. The log is told why rows or columns are empty. */
  void finish(Consumer<String> log) {
    if (!started && sawVoid) {
      log.accept("the receiver never had a fix, so there are no rows; give it a view of the sky");
    } else if (started && projection != null && !sawInside) {
      log.accept("no fix is inside the area, so x and y are empty; check --origin and --size");
    }
    write("");
    flush();
  }

  @Override
  public void accept(Fix fix) {
    Place place = fix.place();
    sawVoid |= place == null;
    if (place == null
        || (repeatsEpochs && fix.timeMillis() == lastTimeMillis && lastTimeMillis != Fix.NO_TIME)) {
      return;
    }
    lastTimeMillis = fix.timeMillis();
    row.setLength(0);
    if (lastTimeMillis != Fix.NO_TIME) {
      appendTime(lastTimeMillis);
    }
    appendDegrees(place.latitude());
    appendDegrees(place.longitude());
    Projection.Point point = projection == null ? null : projection.project(place);
    sawInside |= point != null;
    write(row.append(',').append(point == null ? "," : point.format(',')).append('\n'));
  }

  /** The header waits for the first row, so that a refused input prints nothing. */
  private void write(CharSequence text) {
    try {
      if (!started) {
        started = true;
        out.write("time_of_day,lat,lon,x,y\n");
      }
      out.append(text);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  private static FailureException cannotWrite(IOException e) {
    return new FailureException(
        "cannot write the rows: " + Errors.reason(e) + "; check where they go", e);
  }

  private void appendTime(int millis) {
    // A leap second is 23:59:60.
    int minutes = Math.min(millis, Fix.DAY_MILLIS - 1) / 60_000;
    appendPadded(minutes / 60, 2).append(':');
    appendPadded(minutes % 60, 2).append(':');
    appendPadded(millis / 1000 - minutes * 60L, 2).append('.');
    appendPadded(millis % 1000, 3);
  }

  private void appendDegrees(double degrees) {
    long nano = Math.round(Math.abs(degrees) * NANODEGREES);
    row.append(degrees < 0 && nano > 0 ? ",-" : ",").append(nano / NANODEGREES).append('.');
    appendPadded(nano % NANODEGREES, 9);
  }

  private StringBuilder appendPadded(long value, int width) {
    String digits = Long.toString(value);
    return row.append("0".repeat(width - digits.length())).append(digits);
  }
}
