package spbm.lab.cbf;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spbm.routing.protocols.cbf.Scheme;

class HopAnalysisTest {
  @Test
  void basicSuppressionGivesUpToThreeNextHops() {
    HopAnalysis.Outcome outcome = HopAnalysis.run(Scheme.BASIC, 64, 0, 2000, 1);
    assertThat(outcome.mostNextHops()).isEqualTo(3);
    assertThat(outcome.duplicated()).isGreaterThan(0.5);
  }

  @Test
  void theAreaSchemeDuplicatesOnlyThroughTheSuppressionDelay() {
    assertThat(HopAnalysis.run(Scheme.AREA, 16, 0, 2000, 1).duplicated()).isZero();
    assertThat(HopAnalysis.run(Scheme.AREA, 16, 0.1, 2000, 1).duplicated()).isPositive();
  }

  @Test
  void aLoneNeighbourGivesProgressAboutHalfTheTime() {
    assertThat(HopAnalysis.run(Scheme.SELECT, 1, 0, 4000, 1).none()).isBetween(0.49, 0.55);
  }
}
