package spbm.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import spbm.common.place.Place;
import spbm.common.place.Projection;
import spbm.position.fix.Decoder;
import spbm.position.fix.Fix;
import spbm.position.nmea.NmeaDecoder;
import spbm.position.source.GpsdDecoder;

/**
 * The Jazzer target for what receivers say: NMEA as it comes, NMEA with its checksums put right so
 * that mutations reach the fields, and gpsd's reports. Every fix must be a real time and place.
 */
public final class NmeaFuzzer {
  private static final Projection AREA = new Projection(new Place(49.48, 8.46), 16_000);
  private static final List<String> SEEDS =
      List.of(
          "GPGGA,123519.50,4929.038,N,00827.600,E,1,08,0.9,545.4,M,46.9,M,,",
          "GNRMC,235960,A,4929.038,S,17959.999,W,022.4,084.4,230394,003.1,W,A",
          "GPGLL,4929.45,N,00827.12,E,225444,A,A\nGNGNS,014035.00,4929.1,N,00827.4,E,RR,13,0.9,,,,",
          "{\"class\":\"TPV\",\"device\":\"a\",\"mode\":3,\"time\":\"2024-01-01T10:00:00.000Z\","
              + "\"lat\":49.5,\"lon\":8.5}\n");

  private NmeaFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    feed(new NmeaDecoder(NmeaFuzzer::check), input);
    feed(new NmeaDecoder(NmeaFuzzer::check), withChecksums(input));
    feed(new GpsdDecoder(NmeaFuzzer::check, () -> 0), input);
  }

  /** Writes a first corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    for (int i = 0; i < SEEDS.size(); i++) {
      byte[] seed = SEEDS.get(i).getBytes(StandardCharsets.ISO_8859_1);
      Files.write(Path.of(arguments[0], "seed-" + i), seed);
      Files.write(Path.of(arguments[0], "seed-whole-" + i), withChecksums(seed));
    }
  }

  private static void feed(Decoder decoder, byte[] bytes) {
    decoder.accept(bytes, bytes.length);
    decoder.finish();
  }

  private static byte[] withChecksums(byte[] input) {
    StringBuilder sentences = new StringBuilder();
    for (String line : new String(input, StandardCharsets.ISO_8859_1).split("\n", -1)) {
      byte sum = (byte) line.chars().reduce(0, (a, b) -> a ^ b);
      sentences.append('$').append(line).append('*').append(HexFormat.of().toHexDigits(sum));
      sentences.append("\r\n");
    }
    return sentences.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private static void check(Fix fix) {
    // A leap second makes a day one second longer.
    assertThat(fix.timeMillis()).isBetween(Fix.NO_TIME, Fix.DAY_MILLIS + 999);
    if (fix.place() != null) {
      assertThat(fix.place().latitude()).isBetween(-90.0, 90.0);
      assertThat(fix.place().longitude()).isBetween(-180.0, 180.0);
      AREA.project(fix.place());
    }
  }
}
