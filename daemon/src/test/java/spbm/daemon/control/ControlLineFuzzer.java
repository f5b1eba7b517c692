package spbm.daemon.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import spbm.daemon.requests.ControlRequest;
import spbm.routing.wire.GroupAddress;

/** The Jazzer target for lines on the control socket. A line is understood or refused, no more. */
public final class ControlLineFuzzer {
  private static final List<String> SEEDS =
      List.of(
          "list json",
          "watch",
          "read stats json",
          "write pos 1a2b 0x3c4d 2.5",
          "write pos none",
          "write join 239.2.3.1",
          "write leave ff15::1:2.3.4.5");

  private ControlLineFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      ControlRequest request = ControlRequest.parse(new String(input, StandardCharsets.UTF_8));
      if (request.entry().equals("pos")) {
        assertThat(ControlRequest.placement(request.values()).holdsNanos()).isPositive();
      } else {
        GroupAddress group = ControlRequest.group(request.values());
        assertThatCode(() -> assertThat(GroupAddress.parse(group.toString())).isEqualTo(group))
            .doesNotThrowAnyException();
      }
    } catch (IllegalArgumentException refusal) {
      // A subclass, such as NumberFormatException, would carry a message not meant for users.
      if (refusal.getClass() != IllegalArgumentException.class) {
        throw refusal;
      }
    }
  }

  /** Writes a first corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    for (int i = 0; i < SEEDS.size(); i++) {
      Files.writeString(Path.of(arguments[0], "seed-" + i), SEEDS.get(i));
    }
  }
}
