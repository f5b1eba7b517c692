package spbm.position.source;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import spbm.common.FailureException;
import spbm.common.place.Place;
import spbm.control.client.Fields;
import spbm.control.client.Json;
import spbm.position.fix.Decoder;
import spbm.position.fix.Fix;

/** Reads gpsd's JSON reports, one a line, and takes the fixes from those of class TPV. */
public final class GpsdDecoder implements Decoder {
  /** Longer lines are dropped. A TPV report has about 500 bytes. */
  static final int MAX_LINE_BYTES = 16_384;

  private static final int MODE_NO_FIX = 1;
  private static final int MODE_2D = 2;
  private static final long DEVICE_NANOS = 3_000_000_000L;

  private final Consumer<Fix> fixes;
  private final LongSupplier clockNanos;
  private final byte[] line = new byte[MAX_LINE_BYTES];
  private int length;
  private long messages;
  private String device = "";
  private long deviceFixNanos;

  public GpsdDecoder(Consumer<Fix> fixes) {
    this(fixes, System::nanoTime);
  }

  public GpsdDecoder(Consumer<Fix> fixes, LongSupplier clockNanos) {
    this.fixes = fixes;
    this.clockNanos = clockNanos;
    deviceFixNanos = clockNanos.getAsLong() - DEVICE_NANOS;
  }

  @Override
  public long messages() {
    return messages;
  }

  @Override
  public void accept(byte[] bytes, int count) {
    for (int i = 0; i < count; i++) {
      if (bytes[i] == '\n') {
        if (length < line.length) {
          acceptLine(new String(line, 0, length, StandardCharsets.UTF_8));
        }
        length = 0;
      } else if (length < line.length) {
        line[length++] = bytes[i];
      }
    }
  }

  private void acceptLine(String text) {
    Fields report;
    try {
      report = Json.parse(text);
    } catch (FailureException notJson) {
      return;
    }
    messages += report.has("class") ? 1 : 0;
    if (report.text("class").equals("TPV")) {
      acceptPosition(report);
    }
  }

  private void acceptPosition(Fields report) {
    long nowNanos = clockNanos.getAsLong();
    // Of several receivers, keep to the one that has a fix: the others would contradict it.
    if (!report.text("device").equals(device) && nowNanos - deviceFixNanos < DEVICE_NANOS) {
      return;
    }
    double latitude = report.number("lat");
    double longitude = report.number("lon");
    double mode = report.number("mode");
    if (mode >= MODE_2D && Place.exists(latitude, longitude)) {
      device = report.text("device");
      deviceFixNanos = nowNanos;
      fixes.accept(Fix.reported(timeMillis(report.text("time")), latitude, longitude));
    } else if (mode == MODE_NO_FIX) {
      fixes.accept(Fix.VOID);
    }
  }

  private static int timeMillis(String text) {
    try {
      return Fix.timeOfDay(Instant.parse(text).toEpochMilli());
    } catch (DateTimeParseException | ArithmeticException e) {
      return Fix.NO_TIME;
    }
  }
}
