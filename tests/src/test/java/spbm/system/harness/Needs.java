package spbm.system.harness;

import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import spbm.lab.testbed.DistPrograms;

/** What a test cannot run without. It is then skipped, except under CI, where it fails. */
public final class Needs {
  private Needs() {}

  public static void that(boolean present, String what) {
    if ("true".equalsIgnoreCase(System.getenv("CI"))) {
      Assertions.assertTrue(present, "this test needs " + what);
    }
    Assumptions.assumeTrue(present, "this test needs " + what);
  }

  public static void programs(String... names) {
    for (String name : names) {
      that(DistPrograms.isOnPath(name), "the program " + name + ", which 'make test' installs");
    }
  }
}
