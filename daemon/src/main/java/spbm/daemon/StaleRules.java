package spbm.daemon;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.SealRules;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.tap.TapSetup;
import spbm.routing.settings.Settings;

/**
 * What a killed daemon on the same radio left in the kernel under other settings. Whatever the
 * present settings need too is replaced as it is installed.
 */
final class StaleRules {
  private StaleRules() {}

  static void clear(Settings settings, boolean sealed) {
    String radio = settings.get(DaemonSettings.INTERFACE);
    boolean tap = DaemonSettings.usesTap(settings);
    List<Runnable> steps = new ArrayList<>();
    steps.add(() -> TapSetup.clearUnused(settings));
    if (tap) {
      KernelSetup netfilter = KernelSetup.forNetfilter(radio, settings, false, false);
      steps.add(netfilter.byName().and(netfilter.routes())::remove);
      steps.add(netfilter.onRadio()::remove);
    }
    if (!tap || !sealed) {
      steps.add(new SealRules(radio, settings)::remove);
    }
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (FailureException e) {
        // A command is missing, so no daemon can have left anything with it.
      }
    }
  }
}
