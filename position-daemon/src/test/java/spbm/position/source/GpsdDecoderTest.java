package spbm.position.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.common.place.Place;
import spbm.position.fix.Fix;

class GpsdDecoderTest {
  private final List<Fix> fixes = new ArrayList<>();
  private long nowNanos;
  private final GpsdDecoder decoder = new GpsdDecoder(fixes::add, () -> nowNanos);

  @Test
  void takesOnlyReportsWithAFix() {
    send("{'class':'TPV','mode':1,'lat':1,'lon':2}");
    send("{'class':'TPV','mode':3}");
    send("{'class':'GST','mode':3,'lat':1,'lon':2}");
    send("{'class':'TPV','mode':3,'lat':91,'lon':2}");
    send("{'class':'TPV','mode':3,'lat':1,");
    send("{'class':'TPV','mode':3,'lat':1,'lon':2}" + " ".repeat(1 << 20));
    send("{'class':'TPV','mode':2,'time':'2024-12-31T00:00:01.250Z','lat':-1.5,'lon':-2}");
    assertThat(fixes).containsExactly(Fix.VOID, new Fix(1250, new Place(-1.5, -2)));
  }

  @Test
  void keepsToOneReceiverUntilThatFails() {
    send("{'class':'TPV','device':'a','mode':3,'lat':1,'lon':1}");
    send("{'class':'TPV','device':'b','mode':1}");
    send("{'class':'TPV','device':'b','mode':3,'lat':2,'lon':2}");
    nowNanos += 4_000_000_000L;
    send("{'class':'TPV','device':'b','mode':3,'lat':3,'lon':3}");
    assertThat(fixes).extracting(Fix::place).containsExactly(new Place(1, 1), new Place(3, 3));
  }

  private void send(String line) {
    byte[] bytes = (line.replace('\'', '"') + "\r\n").getBytes(StandardCharsets.UTF_8);
    decoder.accept(bytes, bytes.length);
  }
}
