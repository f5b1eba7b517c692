package spbm.lab.sim.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.field.Field;
import spbm.lab.sim.time.EventQueue;

class ReceiverTest {
  /** At 100 and 200 m two frames differ by 12 dB over ground, and by 6 dB in free space. */
  @ParameterizedTest
  @CsvSource({
    "two-ray,100,true",
    "two-ray,120,false",
    "free-space,100,false",
    "free-space,60,true"
  })
  void aFrameSurvivesOneThatIsTenDecibelsWeaker(String propagation, double metres, boolean read) {
    CarrierSense carrier = receiver("radio.propagation=" + propagation);

    carrier.notice(1, metres * metres, 0, 0, 1_000_000);
    carrier.notice(2, 200 * 200, 0, 500_000, 1_500_000);

    assertThat(carrier.finish(1)).isEqualTo(read);
    assertThat(carrier.finish(2)).isFalse();
  }

  private static CarrierSense receiver(String... keys) {
    Layout layout = Scenario.of(keys).with("nodes.count=3").layout(1);
    EventQueue agenda = new EventQueue();
    Channel channel = new Channel(layout, new Field(layout, agenda));
    return new Spectrum(layout.scenario(), 1, agenda, channel, new AirtimeTotals()).newReceiver(0);
  }
}
